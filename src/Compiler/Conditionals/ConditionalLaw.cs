using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>A law for each value of the inputs, with the probes at which samplers for it are checked.</summary>
internal sealed class ConditionalLaw
{
    private const double Brink = 1e-9;
    private const int MostLines = 7;

    private readonly Dictionary<EquatableArray<double>, Law?> laws = [];

    public ConditionalLaw(Declaration declaration, InputSpace space, double tolerance, Budget budget, IReadOnlyList<Probe>? probes = null)
    {
        (Declaration, Space, Tolerance, Budget) = (declaration, space, tolerance, budget);
        Axes = space.UsedBy(declaration);
        Chooser = new(space, declaration, budget);
        Probes = probes ?? Chooser.Over(Axes);
    }

    public Declaration Declaration { get; }

    public InputSpace Space { get; }

    /// <summary>The axes that matter to the law.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>The axes that are more than a list of points.</summary>
    public IEnumerable<Axis> Ranged => Axes.Where(axis => axis.Extents.Any(extent => !extent.IsPoint));

    public ulong SlotMask => Axes.Aggregate(0UL, (mask, axis) => mask | new Variable(axis.Slot).SlotMask);

    public double Tolerance { get; }

    public Budget Budget { get; }

    public Probes Chooser { get; private init; }

    public IReadOnlyList<Probe> Probes { get; }

    public IEnumerable<Probe> DrawnProbes => Probes.Where(probe => probe.Standing != Standing.Undrawn);

    /// <summary>With no continuous input, the tolerance is in proportion to the tail, as for an unconditional law.</summary>
    public bool KeepsTails => Space.Axes.All(axis => axis.IsDiscrete) && !Declaration.IsDerived;

    /// <summary>The inputs for which this law stands, when it is one case of another.</summary>
    public Expr Region { get; private init; } = 1;

    public Precision Precision => KeepsTails ? Precision.ForTails(Tolerance) with { Moments = false } : Precision.Absolute(Math.Min(Declaration.IsDerived ? 1e-10 : 1e-12, Tolerance / 500));

    /// <summary>The same law at other probes. It keeps the thresholds that were found for these.</summary>
    public ConditionalLaw ProbedAt(IReadOnlyList<Probe> probes) => new(Declaration, Space, Tolerance, Budget, probes) { Chooser = Chooser, Region = Region };

    /// <summary>A related law over all the same inputs, with a share of the tolerance.</summary>
    public ConditionalLaw Part(Declaration declaration, double share) => new(declaration, Space, Tolerance * share, Budget);

    /// <summary>A related law over the inputs where a condition holds.</summary>
    public ConditionalLaw Where(Expr condition, Declaration declaration, double share = 1) =>
        condition.Is(1) && share == 1 && declaration == Declaration ? this
        : new(declaration, Space, Tolerance * share, Budget, [.. Probes.Where(probe => Conditionals.Probes.Holds(condition, probe))]) { Region = Functions.And.Of(Region, condition) };

    public bool Contains(Probe probe) => Conditionals.Probes.Holds(Space.FeasibleAmong(Axes), probe)
        && Axes.All(axis => axis.Extents.Any(extent => probe.Values[axis.Input] >= extent.Low && probe.Values[axis.Input] <= extent.High));

    public bool IsDrawn(Probe probe) =>
        Axes.All(axis => axis.Drawn.Select(axis.Core).Any(core => probe.Values[axis.Input] >= core.Low && probe.Values[axis.Input] <= core.High));

    /// <summary>A point on each line along an axis that is worth a search: through the middle of the inputs, then along the edges where another is least or greatest.</summary>
    public IEnumerable<Probe> LinesAlong(Axis axis)
    {
        Probe[] drawn = [.. DrawnProbes.OrderBy(probe => probe.Standing)];
        IEnumerable<Probe> edges = Axes.Where(other => other != axis).SelectMany(other =>
            drawn.OrderBy(probe => probe.Values[other.Input]).Take(1).Concat(drawn.OrderByDescending(probe => probe.Values[other.Input]).Take(1)));
        return drawn.Take(1).Concat(edges).GroupBy(probe => new EquatableArray<double>(probe.With(axis.Input, 0).Values)).Select(same => same.First()).Take(MostLines);
    }

    /// <summary>The values that are probed on a line and can be drawn, in order.</summary>
    public double[] DrawnAlong(Axis axis, Probe start) =>
        [.. Chooser.ValuesOf(axis, start.Values).Where(each => each.Standing != Standing.Undrawn).Select(each => each.Value).OrderBy(value => value)];

    /// <summary>The law at a probe. Where no draw comes, a law that cannot be built is null and no fault.</summary>
    public Law? At(Probe probe)
    {
        if (laws.TryGetValue(probe.Values, out Law? law))
        {
            return law;
        }

        try
        {
            law = At(probe.Slots, Precision);
        }
        catch (FaultException) when (probe.Standing == Standing.Undrawn && Budget.Spent <= Budget.Limit)
        {
            law = null;
        }

        return laws[probe.Values] = law;
    }

    /// <summary>Builds the law at every probe. One that fails only at the brink of a parent's support is not wrong, but out of reach.</summary>
    public void CheckProbes()
    {
        bool AtBrink(Probe probe) => Axes.Any(axis => !axis.Closed && axis.Extents.Any(extent => !extent.IsPoint && !extent.Integers
            && new[] { extent.Low, extent.High }.Any(end => Math.Abs(probe.Values[axis.Input] - end) < Brink * Math.Min(1, extent.High - extent.Low))));
        foreach (Probe probe in Probes.OrderBy(AtBrink))
        {
            try
            {
                At(probe);
            }
            catch (FaultException fault) when (AtBrink(probe) && fault.Finding.Fault is Fault.Total or Fault.Undefined or Fault.Limit)
            {
                throw new FaultException(Fault.Limit, fault.Finding.Site, $"The law is too singular to compute next to an end of its parent's support. Keep the parent a little away from that end. {fault.Message}");
            }
        }
    }

    public Law At(Wide[] slots, Precision precision) => Explained(slots, bound => LawBuilder.Build(bound, precision, Budget));

    /// <summary>Works on the law at given inputs, and says in any fault what they were.</summary>
    public T Explained<T>(Wide[] slots, Func<Declaration, T> work)
    {
        try
        {
            Budget.Spend(20 * (Declaration.Atoms.Count + (20 * Declaration.Pieces.Count)));
            return work(Declaration.Bind(slots));
        }
        catch (FaultException fault) when (Axes.Count > 0 && Budget.Spent <= Budget.Limit)
        {
            string message = fault.Finding.Message, values = string.Join(", ", Axes.Select(axis => $"{axis.Name} = {slots[axis.Slot]}"));
            Remedy? remedy = fault.Finding.Remedy is AddAtomRemedy ? null : fault.Finding.Remedy;
            throw new FaultException(fault.Finding with { Message = $"When {values}: {char.ToLowerInvariant(message[0])}{message.Substring(1)}", Remedy = remedy });
        }
    }
}
