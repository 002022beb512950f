using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>A density or mass formula, integrated between its marks. This way serves every such term.</summary>
internal sealed unsafe class IntegratedLaw : TermLaw
{
    /// <summary>Where a density is 0 / 0, it is taken this share of x further inside.</summary>
    private const double Inward = 1.0 / (1L << 58);

    /// <summary>The same at x = 0, as a distance.</summary>
    private const double InwardFromZero = 1e-280;

    private readonly Integrand formula;
    private readonly PanelMeter meter;
    private readonly MarkFinder finder;
    private readonly AdaptiveQuadrature integrator;
    private readonly int integralAt;

    public IntegratedLaw(Term term, MemoryLayout layout, ErrorShares accuracy)
    {
        formula = IntegrandOf(term, layout, accuracy);
        meter = term.Kind == TermKind.Mass ? new CountMeter(formula, term.IsSmooth) : new PanelMeter(formula);
        finder = new(term, formula, layout, accuracy);
        integrator = new(meter, accuracy);
        integralAt = layout.Reserve<Integral>();
        layout.NeedsPanels = true;
    }

    /// <summary>The formula of a term, or the integral that stands in for it.</summary>
    public static Integrand IntegrandOf(Term term, MemoryLayout layout, ErrorShares accuracy) => term.Inner is { } inner
        ? new MarginalIntegrand(inner, layout, accuracy)
        : FormulaIntegrand.Of(term.Formula, layout, accuracy.OfValues);

    public override void Bind(SolverMemory memory, in TermBounds bounds) => formula.Bind(memory);

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds)
    {
        (Wide from, Wide to) = Ends(bounds);
        MarkList marks = finder.Find(memory, from, to);
        Integral integral = *memory.At<Integral>(integralAt) = integrator.Integrate(memory, from, to, marks);
        marks.Release();
        return integral.Total;
    }

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper) =>
        integrator.Tail(memory, *memory.At<Integral>(integralAt), x, upper);

    /// <summary>Each side is an integral of its own, and so keeps its digits however small it is.</summary>
    public override (Wide Below, Wide Above) Split(SolverMemory memory, in TermBounds bounds, double x)
    {
        (Wide from, Wide to) = Ends(bounds);
        MarkList marks = finder.Find(memory, from, to);
        Wide below = TotalOf(memory, from, meter.PositionOf(x), marks);
        Wide above = TotalOf(memory, meter.PositionOf(x), to, marks);
        marks.Release();
        return (below, above);
    }

    public override Wide Density(SolverMemory memory, in TermBounds bounds, double x)
    {
        if (meter.IsWhole)
        {
            return Wide.Zero;
        }

        // A double that is the nearest to a bound stands for that bound.
        Wide at = x == (double)bounds.From ? bounds.From : x == (double)bounds.To ? bounds.To : x;
        Wide density = formula.At(memory, at);
        if (density.IsNaN)
        {
            Wide inward = at.IsZero ? InwardFromZero : Wide.Abs(at) * Inward;
            density = formula.At(memory, at == bounds.To ? at - inward : at + inward);
        }

        return density.Sign < 0 ? Wide.Zero : density;
    }

    public override Wide MassAt(SolverMemory memory, in TermBounds bounds, double x) =>
        meter.IsWhole && Math.Floor(x) == x ? Wide.Max(formula.At(memory, x), 0) : Wide.Zero;

    public override double Knot(SolverMemory memory, in TermBounds bounds, double low, double high)
    {
        ref Integral integral = ref *memory.At<Integral>(integralAt);
        if (!meter.IsWhole)
        {
            return AdaptiveQuadrature.Edge(memory, integral, low, high);
        }

        // The panels of a count start halfway between two integers.
        double edge = Math.Floor(AdaptiveQuadrature.Edge(memory, integral, Math.Floor(low) + 1, Math.Ceiling(high)));
        double centre = double.IsInfinity(low) ? 2 * Math.Min(high, -1)
            : double.IsInfinity(high) ? 2 * Math.Max(low, 1)
            : (low / 2) + (high / 2);
        return edge > low && edge < high ? edge : IntegerBetween(low, high, bounds, Math.Floor(centre));
    }

    private (Wide From, Wide To) Ends(in TermBounds bounds) =>
        meter.IsWhole ? (bounds.From - 0.5, bounds.To + 0.5) : (bounds.From, bounds.To);

    private Wide TotalOf(SolverMemory memory, Wide from, Wide to, MarkList marks)
    {
        Integral integral = integrator.Integrate(memory, from, to, marks);
        memory.State.PanelsUsed = integral.First;
        return integral.Total;
    }
}

/// <summary>The density of a marginal: at each point, an integral over the next variable of a joint law.</summary>
internal sealed unsafe class MarginalIntegrand(InnerIntegral inner, MemoryLayout layout, ErrorShares accuracy) : Integrand
{
    private readonly IntegratedLaw law = new(inner.Term, layout, new(accuracy.OfValues, KeepsTails: false));
    private readonly Quantity from = new(inner.Term.From), to = new(inner.Term.To);

    public override void Bind(SolverMemory memory)
    {
    }

    public override Wide At(SolverMemory memory, in Origin origin, double offset, double allowance, out double error)
    {
        memory.Slots[inner.OuterSlot] = (double)(origin.Exact + offset);
        var bounds = new TermBounds(from.Exact(memory.Slots), to.Exact(memory.Slots));
        (int panels, Failure before) = (memory.State.PanelsUsed, memory.State.Failure);
        law.Bind(memory, bounds);
        Wide total = law.Tabulate(memory, bounds);
        memory.State.PanelsUsed = panels;

        // A point at which the integral diverges is a pole of the marginal, which the outer quadrature can work around.
        memory.State.Failure = memory.State.Failure == Failure.Unresolved ? before : memory.State.Failure;
        error = 0;
        return total;
    }
}
