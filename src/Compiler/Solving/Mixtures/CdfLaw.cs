using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// A density with a known antiderivative, whose differences are its tails. It declines where they cancel even in wide numbers.
/// </summary>
internal sealed unsafe class CdfLaw(Term term, IntegratedLaw integrated, MemoryLayout layout, ErrorShares accuracy) : TermLaw
{
    /// <summary>A difference below this share of its terms, or of 1, may be only the formula's own rounding in wide numbers.</summary>
    private const double Cancelled = 1e-14;

    /// <summary>The antiderivative is taken this many octaves out for its limit at infinity.</summary>
    private const int FarOctaves = 20_000;

    private readonly FormulaIntegrand cdf = FormulaIntegrand.Of(term.Companion!, layout, accuracy.OfValues);
    private readonly int endsAt = layout.Reserve<TermBounds>();

    public override void Bind(SolverMemory memory, in TermBounds bounds)
    {
        cdf.Bind(memory);
        integrated.Bind(memory, bounds);
    }

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds)
    {
        Wide At(Wide end) => cdf.Exact(memory, end.IsFinite ? end : Wide.Scale(end.Sign, FarOctaves));
        TermBounds ends = *memory.At<TermBounds>(endsAt) = new(At(bounds.From), At(bounds.To));
        return Trusted(ends.To - ends.From, ends);
    }

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper)
    {
        TermBounds ends = *memory.At<TermBounds>(endsAt);
        Ball quick = upper ? Ball.Of(ends.To) - cdf.Quick(memory, default, x) : cdf.Quick(memory, default, x) - Ball.Of(ends.From);
        Wide Exact() => upper ? ends.To - cdf.Exact(memory, x) : cdf.Exact(memory, x) - ends.From;
        Wide tail = quick.IsWithin(accuracy.OfValues) ? quick.Value : Exact();
        return tail.IsNaN ? tail : Wide.Max(0, tail);
    }

    public override (Wide Below, Wide Above) Split(SolverMemory memory, in TermBounds bounds, double x)
    {
        (Wide below, Wide above) = base.Split(memory, bounds, x);
        return (Trusted(below, *memory.At<TermBounds>(endsAt)), Trusted(above, *memory.At<TermBounds>(endsAt)));
    }

    public override Wide Density(SolverMemory memory, in TermBounds bounds, double x) => integrated.Density(memory, bounds, x);

    private static Wide Trusted(Wide difference, TermBounds ends)
    {
        Wide terms = Wide.Max(1, Wide.Max(Wide.Abs(ends.From), Wide.Abs(ends.To)));
        return difference.IsFinite && difference > Cancelled * terms ? difference : Wide.NaN;
    }
}
