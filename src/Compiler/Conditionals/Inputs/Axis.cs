using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// One input and the values it takes. The ends of a parameter's range are <paramref name="Closed"/>; those of a
/// continuous parent have probability zero, and a formula may be singular there.
/// </summary>
internal sealed record Axis(int Input, string Name, Support Support, bool Closed)
{
    /// <summary>
    /// How near, as a share of its range, a law is followed to a threshold at 0. Any nearer, a formula that is 0 / 0 at the threshold
    /// would have no digits left.
    /// </summary>
    public const double BesideZero = 1e-13;

    public int Slot => Input + 1;

    public IReadOnlyList<Extent> Extents => Support.Extents;

    /// <summary>Bounds that earlier inputs put on this one.</summary>
    public (Expr From, Expr To)? Bounds { get; init; }

    /// <summary>Set when the axis stands for a formula of several inputs.</summary>
    public Expr? Argument { get; init; }

    /// <summary>The values that the signature admits, when a required condition has narrowed <see cref="Support"/>.</summary>
    public Support? Declared { get; init; }

    /// <summary>
    /// Set for a parameter that was given no finite range, and for a parent that depends on one. Nobody has asked for its most
    /// extreme values, so a law that cannot be computed there, or that overflows there, is no fault of the model.
    /// </summary>
    public bool Unlimited { get; init; }

    /// <summary>For a chain that may start at any count: the few states that it never leaves from the simplest start.</summary>
    public double[]? ClosedStates { get; init; }

    /// <summary>Whether the draws keep to a finite range.</summary>
    public bool IsBounded => Drawn.All(extent => extent.GreatestDraw - extent.LeastDraw < double.MaxValue);

    /// <summary>The least extent that holds all the others.</summary>
    public Extent Hull => Extent.Between(Extents[0].Low, Extents[Extents.Count - 1].High, Extents.All(extent => extent.Integers));

    /// <summary>How many values the draws take: infinite for a continuous input.</summary>
    public double Count => Drawn.Sum(extent =>
        extent.IsPoint ? 1 : extent.Integers ? extent.GreatestDraw - extent.LeastDraw + 1 : double.PositiveInfinity);

    public bool IsDiscrete => Extents.All(extent => extent.IsPoint || extent.Integers);

    public IEnumerable<Extent> Drawn => Extents.Where(extent => extent.LeastDraw <= extent.GreatestDraw);

    /// <summary>The values of an input whose <see cref="Count"/> is finite.</summary>
    public IEnumerable<double> Values => Drawn.SelectMany(extent =>
        Enumerable.Range(0, (int)(extent.GreatestDraw - extent.LeastDraw) + 1).Select(i => extent.LeastDraw + i));

    /// <summary>The support cut down to what is drawn.</summary>
    public Support Reach =>
        Support with { Extents = Drawn.Select(extent => extent with { Low = extent.LeastDraw, High = extent.GreatestDraw }).ToArray() };

    /// <summary>The values that pass the check of this input's range. A table may reach only as far as a parent's draws.</summary>
    public Support Accepted(bool heldToDraws) => Declared ?? (heldToDraws ? Reach : Support);

    public bool Contains(double value) => Extents.Any(extent => value >= extent.Low && value <= extent.High);

    public bool Draws(double value) => Drawn.Select(Core).Any(core => value >= core.Low && value <= core.High);

    /// <summary>The next double up or down; next to 0, one whose reciprocal is still finite.</summary>
    public static double Next(double value, int direction) => value == 0
        ? direction * 1e-300
        : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) + (value > 0 ? direction : -direction));

    /// <summary>The least and greatest value of an extent at which a law must be valid, and which is drawn.</summary>
    public (double Low, double High) Core(Extent extent) => Closed || extent.IsPoint || extent.Integers
        ? (extent.LeastDraw, extent.GreatestDraw)
        : (Math.Max(extent.LeastDraw, Inside(extent.Low, 1)), Math.Min(extent.GreatestDraw, Inside(extent.High, -1)));

    public static double Inside(double end, int direction) => double.IsInfinity(end) ? end : Next(end, direction);
}
