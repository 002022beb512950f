namespace Variates.Compiler.Inversion;

/// <summary>
/// What a search for u finds: from <paramref name="First"/> on, a draw is Value + Slope * (u - Origin), or if there is a
/// <paramref name="Row"/>, that polynomial of it. An atom has no slope.
/// </summary>
internal readonly record struct Segment(double First, double Origin, double Value, double Slope, double[]? Row = null)
{
    public bool IsAtom => Slope == 0 && Row is null;

    public double Line(double u) => Value + (Slope * (u - Origin));

    /// <summary>
    /// The line that gives a polynomial its variable. A line among curves is value + slope * t in t = u - origin, which rounds
    /// as the line does.
    /// </summary>
    public double[] PlaceRow() => [Origin, 0, Row is null ? 1 : Slope];

    public double[] PolynomialRow() => Row ?? [Value, Slope, 0, 0, 0, 0, 0, 0];

    public double[] LineRow() => [Origin, Value, Slope];
}
