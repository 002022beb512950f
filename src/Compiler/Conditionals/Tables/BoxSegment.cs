using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>The law at one point of a box. <paramref name="T"/> is its place, from -1 to 1 along each polynomial axis.</summary>
internal sealed record Slice(double[] T, Wide[] Slots, Law Law)
{
    private readonly Dictionary<Expr, double> places = [];
    private readonly Dictionary<Expr, (double, double)> levels = [];

    public double Place(Expr cut) => cut is Number number ? (double)number.Value
        : places.TryGetValue(cut, out double known) ? known
        : places[cut] = (double)new Tape(cut).Evaluate(Slots);

    /// <summary>P(X &lt; cut), or P(X &lt;= cut).</summary>
    public double Below(Expr cut, bool inclusive)
    {
        if (!levels.TryGetValue(cut, out (double Before, double At) level))
        {
            double x = Place(cut), at = (double)Law.Tail(x, upper: false);
            levels[cut] = level = (at - Law.Probability(x), at);
        }

        return inclusive ? level.At : level.Before;
    }
}

/// <summary>
/// An atom, or the open interval between two cuts, followed across a box of inputs. A draw from it is held from
/// <see cref="Least"/> to <see cref="Greatest"/>.
/// </summary>
internal sealed class BoxSegment(Expr from, Expr to, bool isCount = false)
{
    public Expr From { get; } = from;

    public Expr To { get; } = to;

    public bool IsAtom => From == To;

    /// <summary>Whether the integers inside are drawn as the floor of a <see cref="CountCurve"/>.</summary>
    public bool IsCount { get; } = isCount;

    public Expr Least { get; set; } = isCount ? from + 1 : from;

    public Expr Greatest { get; set; } = isCount ? to - 1 : to;

    /// <summary>The polynomial for the probability below the segment.</summary>
    public double[] Start { get; set; } = [];

    public List<double[]> Cells { get; } = [];

    /// <summary>For each zone of the warped share, where its cells are among <see cref="Cells"/>. An atom has none.</summary>
    public ZoneEntry[] Guide { get; set; } = [];

    public (double Start, double End) Levels(Slice slice) => (slice.Below(From, !IsAtom), slice.Below(To, IsAtom));

    /// <summary>The draw at a level of u.</summary>
    public Wide Value(Slice slice, double u) =>
        IsCount ? CountCurve.Invert(slice.Law, u) : Wide.Max(slice.Place(From), Wide.Min(slice.Place(To), slice.Law.Invert(u)));

    public bool Inverts(Slice slice, double u, double x, double tolerance) => IsCount
        ? Math.Abs(CountCurve.Level(slice.Law, x) - u) <= tolerance
        : Accuracy.Inverts(slice.Law, u, Math.Max(slice.Place(Least), Math.Min(slice.Place(Greatest), x)), tolerance, ulps: 3);
}
