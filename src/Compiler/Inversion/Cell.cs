namespace Variates.Compiler.Inversion;

/// <summary>
/// The u that one polynomial serves, as distances v from the nearer end of the unit interval, from <paramref name="Near"/>
/// to <paramref name="Far"/>. The polynomial's variable is t = (v - Origin) * Scale - Shift, and it is fitted from 0 to
/// <paramref name="Span"/>.
/// </summary>
internal readonly record struct Cell(bool Upper, double Origin, double Scale, double Span, double Near, double Far)
{
    public double Shift { get; init; }

    /// <summary>True if the quantile function may be singular at the near end.</summary>
    public bool WatchNear { get; init; }

    public bool WatchFar { get; init; }

    public double Place(double tail) => ((tail - Origin) * Scale) - Shift;

    /// <summary>Returns the nearest tail that some u of the cell has. Above 1/2, those are multiples of 2^-53.</summary>
    public double Snap(double tail) => Math.Min(Math.Max(Upper ? 1 - (1 - tail) : tail, Near), Far);
}
