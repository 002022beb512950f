using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>The bounds of a term at given inputs. Those of a count are its least and greatest integers.</summary>
internal readonly record struct TermBounds(Wide From, Wide To);

/// <summary>
/// One way to compute with a term, before it is scaled to its weight. It keeps its state in the memory. Where it returns NaN
/// without failing, it declines, and the term is integrated instead.
/// </summary>
internal abstract class TermLaw
{
    /// <summary>Takes in the memory's inputs. It comes before all else.</summary>
    public virtual void Bind(SolverMemory memory, in TermBounds bounds)
    {
    }

    /// <summary>Returns the whole mass, and makes ready for <see cref="Tail"/> and <see cref="Knot"/>.</summary>
    public abstract Wide Tabulate(SolverMemory memory, in TermBounds bounds);

    /// <summary>The mass at or below x, or with <paramref name="upper"/> above it, for an x within the bounds.</summary>
    public abstract Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper);

    /// <summary>The masses on both sides of an x within the bounds, each right in proportion to itself.</summary>
    public virtual (Wide Below, Wide Above) Split(SolverMemory memory, in TermBounds bounds, double x) => Tabulate(memory, bounds).IsNaN
        ? (Wide.NaN, Wide.NaN)
        : (Tail(memory, bounds, x, upper: false), Tail(memory, bounds, x, upper: true));

    public virtual Wide Density(SolverMemory memory, in TermBounds bounds, double x) => Wide.Zero;

    public virtual Wide MassAt(SolverMemory memory, in TermBounds bounds, double x) => Wide.Zero;

    /// <summary>
    /// A point strictly inside a bracket at which the tail jumps or is cheap to compute, or NaN. Once there is none, the tail is
    /// continuous inside the bracket.
    /// </summary>
    public virtual double Knot(SolverMemory memory, in TermBounds bounds, double low, double high) => double.NaN;

    /// <summary>The quantile of the term alone, if that needs no search; or NaN.</summary>
    public virtual double Quantile(SolverMemory memory, in TermBounds bounds, double u) => double.NaN;

    /// <summary>
    /// An integer of a count that halves a bracket, or lies twice as far from a <paramref name="centre"/> outside it; or NaN.
    /// </summary>
    protected static double IntegerBetween(double low, double high, in TermBounds bounds, double centre)
    {
        double first = Math.Max(Math.Floor(low) + 1, (double)bounds.From), last = Math.Min(Math.Ceiling(high) - 1, (double)bounds.To);
        double middle = Math.Floor((first / 2) + (last / 2));
        double knot = centre < first ? Math.Min(middle, first + (first - centre - 1))
            : centre > last ? Math.Max(middle, last - (centre - last - 1))
            : centre;
        return first <= last && knot > low && knot < high ? knot : double.NaN;
    }
}

/// <summary>An atom, whose probability is the value of an integrand there.</summary>
internal sealed class AtomLaw(Integrand probability) : TermLaw
{
    /// <summary>0.9 - p may fall this far below 0 when the input is the double nearest to 0.9.</summary>
    public const double RoundingBelowZero = -2e-16;

    public override void Bind(SolverMemory memory, in TermBounds bounds) => probability.Bind(memory);

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds)
    {
        Wide mass = probability.At(memory, bounds.From);
        return mass >= RoundingBelowZero && mass.IsFinite ? Wide.Max(0, mass) : memory.Fail(Failure.Undefined);
    }

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper) =>
        upper ? Wide.Zero : Tabulate(memory, bounds);

    public override Wide MassAt(SolverMemory memory, in TermBounds bounds, double x) => Tabulate(memory, bounds);
}
