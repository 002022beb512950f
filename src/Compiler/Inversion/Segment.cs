namespace Variates.Compiler.Inversion;

/// <summary>
/// What a search for u finds: from <paramref name="First"/> on, a draw is Value + Slope * (u - Origin), or if there is a
/// <paramref name="Row"/>, that polynomial of it. An atom has no slope.
/// </summary>
internal readonly record struct Segment(double First, double Origin, double Value, double Slope, double[]? Row = null)
{
    public bool IsAtom => Slope == 0 && Row is null;

    public double Line(double u) => Value + (Slope * (u - Origin));
}
