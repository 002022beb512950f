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
    /// <summary>The combinations of discrete inputs that may be listed, each with a law and a table of its own.</summary>
    public const int MostCases = 4096;

    private const int MostLines = 7;

    /// <summary>The work allowed for a law at a remote probe: several times what an ordinary one takes.</summary>
    private const long RemoteWork = 2_000_000;

    /// <summary>
    /// The orders of magnitude that the inputs of a remote probe may span together, for a wrong total there to count as a fault.
    /// A formula may square their ratio in an exponent, and past 1e16 even a wide number loses that.
    /// </summary>
    private const double PlainSpan = 1e8;

    // Each law with the standing at which it was asked for, since a failure that was excused once may count at a firmer probe.
    private readonly Dictionary<EquatableArray<double>, (Law? Law, Standing Standing)> laws = [];

    public ConditionalLaw(
        Declaration declaration, InputSpace space, double tolerance, Budget budget, IReadOnlyList<Probe>? probes = null)
    {
        (Declaration, Space, Tolerance, Budget) = (declaration, space, tolerance, budget);
        Axes = space.UsedBy(declaration);
        Possible = space.PossibleAmong(Axes);
        Grid = new(space, declaration, budget);
        Probes = probes ?? Grid.Over(Axes);
        IEnumerable<Expr> whens = declaration.Atoms.Select(atom => atom.When).Concat(declaration.Pieces.Select(piece => piece.When));
        Conditions = [.. whens.Where(when => when is not Number).Distinct()];
    }

    public Declaration Declaration { get; }

    public InputSpace Space { get; }

    /// <summary>The axes that matter to the law.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>Holds of the values that the axes can take together.</summary>
    public Expr Possible { get; }

    /// <summary>The distinct When conditions.</summary>
    public IReadOnlyList<Expr> Conditions { get; }

    public double Tolerance { get; }

    public Budget Budget { get; }

    public GridProbes Grid { get; private init; }

    public IReadOnlyList<Probe> Probes { get; }

    /// <summary>The inputs for which this law stands, when it is one case of another.</summary>
    public Expr Region { get; private init; } = 1;

    /// <summary>Whether this is the law that the user wrote, and not one that a method made from it.</summary>
    public bool IsDeclared { get; private init; }

    /// <summary>The axes that are more than a list of points.</summary>
    public IEnumerable<Axis> Ranged => Axes.Where(axis => axis.Extents.Any(extent => !extent.IsPoint));

    public ulong SlotMask => Axes.Aggregate(0UL, (mask, axis) => mask | new Variable(axis.Slot).SlotMask);

    public IEnumerable<Probe> FirmProbes => Probes.Where(probe => probe.IsFirm);

    /// <summary>How many combinations of values the inputs have: infinite if one is continuous.</summary>
    public double CaseCount => Axes.Aggregate(1.0, (product, axis) => product * axis.Count);

    public bool HasUnlimitedInput => Axes.Any(axis => axis.Unlimited);

    public bool IsProbedAtEveryCase { get; private init; }

    /// <summary>With no continuous input, the tolerance is in proportion to the tail, as for an unconditional law.</summary>
    public bool KeepsTails => Space.Axes.All(axis => axis.IsDiscrete) && !Declaration.IsDerived;

    /// <summary>The reference laws are hundreds of times finer than the tolerance, so their own error does not count.</summary>
    public Precision Precision => KeepsTails
        ? Precision.ForTails(Tolerance) with { Moments = false }
        : Precision.Absolute(Math.Min(Declaration.IsDerived ? 1e-10 : 1e-12, Tolerance / 500));

    /// <summary>The one piece of a law that is nothing but a named family, whole or truncated.</summary>
    public Piece? LoneFamily =>
        Declaration is { Atoms: [], Populations: [], Pieces: [{ Family: not null, When: Number } piece] }
        && (piece.Weight is not null || Declaration.Normalize) ? piece : null;

    /// <summary>The user's law, at its final probes. It keeps the thresholds that were found for the first ones.</summary>
    public ConditionalLaw ProbedAt(IReadOnlyList<Probe> probes, bool everyCase = false) =>
        new(Declaration, Space, Tolerance, Budget, probes) { Grid = Grid, IsDeclared = true, IsProbedAtEveryCase = everyCase };

    /// <summary>A related law over all the same inputs, with a share of the tolerance.</summary>
    public ConditionalLaw Part(Declaration declaration, double share) => new(declaration, Space, Tolerance * share, Budget);

    /// <summary>A related law over the inputs where a condition holds.</summary>
    public ConditionalLaw Where(Expr condition, Declaration declaration, double share = 1)
    {
        Probe[] inside = [.. Probes.Where(probe => probe.Satisfies(condition))];
        return new(declaration, Space, Tolerance * share, Budget, inside) { Region = Functions.And.Of(Region, condition) };
    }

    /// <summary>Every combination of the inputs' values, the last axis varying fastest. Their count must be finite.</summary>
    public List<Probe> Cases()
    {
        List<Probe> cases = [new(new double[Space.Axes.Count], Standing.Typical)];
        foreach (Axis axis in Axes)
        {
            cases = [.. cases.SelectMany(start => axis.Values.Select(value => start.With(axis.Input, value)))];
        }

        return cases;
    }

    /// <summary>The condition that every When condition is true or false as it is at the probe.</summary>
    public Expr CaseOf(Probe probe)
    {
        IEnumerable<Expr> literals = Conditions.Select(when => probe.Satisfies(when) ? when : Functions.Not.Of(when));
        return Algebra.Balance([.. literals.DefaultIfEmpty(1)], Functions.And);
    }

    public bool Contains(Probe probe) => Axes.All(axis => axis.Contains(probe.Values[axis.Input])) && probe.Satisfies(Possible);

    public bool IsDrawn(Probe probe) => Axes.All(axis => axis.Draws(probe.Values[axis.Input]));

    /// <summary>A point on each line along an axis that is worth a search: the middle, then where another input is extreme.</summary>
    public IEnumerable<Probe> LinesAlong(Axis axis)
    {
        Probe[] firm = [.. FirmProbes.OrderBy(probe => probe.Standing)];
        List<Probe> starts = [.. firm.Take(1)];
        foreach (Axis other in Axes.Where(other => other != axis))
        {
            starts.AddRange(firm.OrderBy(probe => probe.Values[other.Input]).Take(1));
            starts.AddRange(firm.OrderByDescending(probe => probe.Values[other.Input]).Take(1));
        }

        var lines = new HashSet<EquatableArray<double>>();
        return starts.Where(start => lines.Add(start.With(axis.Input, 0).Values)).Take(MostLines).ToList();
    }

    /// <summary>The values that are probed on a line and can be drawn, in order, as far out as a search goes.</summary>
    public double[] DrawnAlong(Axis axis, Probe start)
    {
        bool IsSearched(AxisValue each) =>
            each.Standing < Standing.Remote || (each.Standing == Standing.Remote && Math.Abs(each.Value) <= AxisValues.Far);
        return [.. Grid.ValuesOf(axis, start.Values).Where(IsSearched).Select(each => each.Value).OrderBy(value => value)];
    }

    /// <summary>The law at a probe. It is null where the law cannot be computed and that is no fault of the user's.</summary>
    public Law? At(Probe probe)
    {
        if (!laws.TryGetValue(probe.Values, out var known) || (known.Law is null && probe.Standing < known.Standing))
        {
            laws[probe.Values] = known = (Build(probe), probe.Standing);
        }

        return known.Law;
    }

    /// <summary>The law at a probe, for a method that cannot do without it.</summary>
    public Law Needed(Probe probe) => At(probe) ?? At(probe.Slots, Precision);

    public Law At(Wide[] slots, Precision precision) => Explained(slots, bound => LawBuilder.Build(bound, precision, Budget));

    /// <summary>Works on the law at given inputs, and says in any fault what they were.</summary>
    public T Explained<T>(Wide[] slots, Func<Declaration, T> work)
    {
        try
        {
            Budget.Spend(20 * (Declaration.Atoms.Count + (20 * Declaration.Pieces.Count)));
            return work(Declaration.Bind(slots));
        }
        catch (FaultException fault) when (Axes.Count > 0 && !Budget.IsSpent)
        {
            string message = $"When {Describe(slots)}: {Sentences.Uncapitalized(fault.Message)}";
            Remedy? remedy = fault.Finding.Remedy is AddAtomRemedy ? null : fault.Finding.Remedy;
            throw new FaultException(fault.Finding with { Message = message, Remedy = remedy });
        }
    }

    /// <summary>The values of the inputs, as "a = 1, b = 2".</summary>
    public string Describe(Wide[] slots) => string.Join(", ", Axes.Select(axis => $"{axis.Name} = {slots[axis.Slot]}"));

    private Law? Build(Probe probe)
    {
        try
        {
            return AllowanceAt(probe.Standing) is { } allowance
                ? Budget.Within(allowance, () => At(probe.Slots, Precision))
                : At(probe.Slots, Precision);
        }
        catch (FaultException fault) when (!Budget.IsSpent && IsExcused(fault.Finding, probe))
        {
            return null;
        }
    }

    /// <summary>Nobody has asked for any one value of an unlimited input, so a law that is slow to build there is left out.</summary>
    private long? AllowanceAt(Standing standing) => standing switch
    {
        Standing.Remote => RemoteWork,
        Standing.Extreme when HasUnlimitedInput => 4 * RemoteWork,
        Standing.Typical when HasUnlimitedInput => 10 * RemoteWork,
        _ => null,
    };

    /// <summary>
    /// A family is valid wherever its checks pass. A total of 0, a formula with no value or bounds that meet are then due to rounding.
    /// </summary>
    private bool IsRoundingInFamily(Finding fault)
    {
        bool isInFormula = fault.Fault is Fault.Total or Fault.Undefined;
        bool Explains(Piece piece) =>
            piece.IsCutCheckedAtCall ? isInFormula || fault.Fault == Fault.Malformed : isInFormula && piece.Family is { IsCut: false };
        return fault.Remedy is null && Declaration.Pieces.Any(piece => piece.Site == fault.Site && Explains(piece));
    }

    private bool IsExcused(Finding fault, Probe probe)
    {
        if (probe.IsFirm)
        {
            // The user of an unlimited input has not asked for any particular value, so one that is out of reach is no fault.
            return HasUnlimitedInput && (fault.Fault == Fault.Limit || IsRoundingInFamily(fault));
        }

        // A total that was computed and is not 1 is a fault at any inputs that leave the computation most of its digits.
        static double Span(double value) => value == 0 ? 1 : Math.Max(Math.Abs(value), 1 / Math.Abs(value));
        double span = Axes.Aggregate(1.0, (product, axis) => product * Span(probe.Values[axis.Input]));
        bool wrongTotal = fault.Remedy is NormalizeRemedy && span <= PlainSpan;
        return probe.Standing == Standing.Undrawn || !wrongTotal;
    }
}
