using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Proofs;

internal enum Verdict
{
    Proved,
    Refuted,
    Undecided,
}

/// <summary>A verdict. A refutation has a <paramref name="Witness"/>, by slot, and the formula's <paramref name="Value"/> there.</summary>
internal sealed record Proof(Verdict Verdict, Wide[]? Witness, Wide Value);

/// <summary>
/// Proves statements about a formula over a whole region. A proof holds up to rounding, which is
/// <see cref="Enclosure.Tolerance"/> of the terms of a sum, and over the range of a double.
/// </summary>
internal sealed class Prover
{
    // The work at which one statement is left undecided: a few tenths of a second, and a thousand typical proofs.
    private const long WorkLimit = 20_000_000;

    private readonly Workspace workspace;
    private readonly Chart chart;
    private readonly Expr formula;
    private Tape? tape;

    private Prover(Expr formula, Region region, Budget budget)
    {
        this.formula = formula;
        workspace = new Workspace(budget);
        chart = new Chart(region, formula, workspace);
    }

    private static Proof Proved { get; } = new(Verdict.Proved, null, Wide.Zero);

    private static Proof Undecided { get; } = new(Verdict.Undecided, null, Wide.Zero);

    /// <summary>That the formula is not negative where it is defined.</summary>
    public static Proof NonNegative(Expr f, Region region, Budget budget) =>
        f is Number { Value: { Sign: >= 0, IsNaN: false } } ? Proved
        : f.Nodes().Any(node => node is Number { Value.IsNaN: true }) && f.As(Conditional) is null ? Undecided
        : new Prover(f, region, budget).ShowOfValue(f, value => value.Sign < 0);

    /// <summary>That the condition is true.</summary>
    public static Proof Holds(Expr condition, Region region, Budget budget) =>
        region.Where is { } given && Conditions.States(given, condition)
            ? Proved
            : new Prover(condition, region, budget).ShowOfValue(AsClaim(condition), value => value.IsZero);

    /// <summary>That the formula has a value, but for poles and other single points.</summary>
    public static Proof Defined(Expr f, Region region, Budget budget)
    {
        var prover = new Prover(f, region, budget);
        var conditions = new List<Expr>();
        prover.ListDomains(f, Expr.One, conditions, []);
        Proof result = Proved;
        foreach (Expr condition in conditions.Distinct())
        {
            Proof proof = prover.Show(AsClaim(condition), point => prover.ValueAt(point).IsNaN);
            if (proof.Verdict == Verdict.Refuted)
            {
                return proof;
            }

            result = proof.Verdict == Verdict.Proved ? result : proof;
        }

        return prover.Probe() ?? prover.FindZeroOverZero() ?? result;
    }

    /// <summary>A formula that is negative where the condition fails.</summary>
    private static Expr AsClaim(Expr condition) =>
        condition.As(LessOrEqual) is { } bound && bound[0].Is(0) ? bound[1] : Conditional.Of(AsTruth(condition), 0, -1);

    private static bool MayBeFlat(Expr formula) =>
        formula.Nodes().OfType<Call>().Select(call => call.Function)
            .Any(function => IsComparison(function) || function == Min || function == Max || function == Floor || function == Sign);

    private Wide ValueAt(Wide[] point) => (tape ??= new Tape(formula)).Evaluate(chart.Push(point));

    private Proof ShowOfValue(Expr claim, Func<Wide, bool> refutes) => Show(claim, point => refutes(ValueAt(point)));

    private Proof Show(Expr claim, Func<Wide[], bool> refutes)
    {
        // Most claims follow from their form alone.
        const long FirstLook = 100_000;
        SignRules Rules() => new SignRules(chart.Hull, workspace, workspace.Spent + FirstLook, strict: false).Given([.. chart.Facts]);
        if (chart.Guard.Is(0) || !Rules().Of(claim, 0).May(Signs.Negative))
        {
            return Proved;
        }

        var search = new Subdivision(workspace, WorkLimit, point => chart.Covers(point) && refutes(point));
        Verdict verdict = search.Run(Conditional.Of(chart.Guard, chart.Pull(claim), 0), chart.Box);
        if (search.Witness is { } witness)
        {
            return new Proof(verdict, chart.Push(witness), ValueAt(witness));
        }

        return verdict == Verdict.Proved ? Proved : Undecided;
    }

    /// <summary>Lists what must hold for each part of the formula to have a value where it is reached, inner parts first.</summary>
    private void ListDomains(Expr node, Expr reached, List<Expr> conditions, HashSet<(Expr, Expr)> seen)
    {
        if (node is Number { Value.IsNaN: true })
        {
            conditions.Add(Not.Of(reached));
        }

        if (node is not Call call || !seen.Add((node, reached)))
        {
            return;
        }

        workspace.Spend(call.Arguments.Count);
        for (int i = 0; i < call.Arguments.Count; i++)
        {
            Expr switched = i == 0 || !call.Function.ShortCircuits ? Expr.One : i == 2 || call.Function == Or ? Not.Of(call[0]) : call[0];
            ListDomains(call[i], switched.Is(1) ? reached : And.Of(reached, switched), conditions, seen);
        }

        if (call.Function.Domain?.Invoke(call) is { } domain && !domain.Is(1))
        {
            conditions.Add(Or.Of(Not.Of(reached), domain));
        }
    }

    /// <summary>Looks for a stretch, however short, on which both parts of a fraction are 0. A single such point does no harm.</summary>
    private Proof? FindZeroOverZero()
    {
        // The step is far below a double's resolution, and far above a wide number's.
        const double Step = 1e-20;
        bool IsInStretch(Wide[] point) => ValueAt(point).IsNaN
            && ValueAt([.. point.Select((x, slot) => chart.Box[slot].Whole ? x : x + Wide.Max(Wide.Abs(x) * Step, Stretch.Near))]).IsNaN;
        return formula.Nodes().OfType<Call>().Where(call => call.Function == Divide && MayBeFlat(call[0]) && MayBeFlat(call[1]))
            .Select(ratio => Show(Conditional.Of(And.Of(Equal.Of(ratio[1], 0), Equal.Of(ratio[0], 0)), -1, 0), IsInStretch))
            .FirstOrDefault(proof => proof.Verdict == Verdict.Refuted);
    }

    /// <summary>Looks for 0 / 0 or inf - inf over a stretch, which no domain rules out, at points that nothing special falls on.</summary>
    private Proof? Probe()
    {
        const int Probes = 8;
        const double GoldenFraction = 0.6180339887498949;
        if (chart.Guard.Is(0) || formula.IsTotal())
        {
            return null;
        }

        Wide[] point = chart.Box.Centre;
        for (int probe = 1; probe <= Probes; probe++)
        {
            for (int slot = 0; slot < point.Length; slot++)
            {
                Stretch side = chart.Box[slot];
                Wide reach = Probes + (2 * Wide.Min(Wide.Abs(side.Low), Wide.Abs(side.High)) is { IsFinite: true } size ? size : 0);
                Wide low = side.Low.IsFinite ? side.Low : -reach, high = side.High.IsFinite ? side.High : reach;
                double turn = (probe + (Probes * slot * slot)) * GoldenFraction * (slot + 1);
                point[slot] = low + ((high - low) * (turn - Math.Floor(turn)));
                point[slot] = side.Whole ? Wide.Floor(point[slot] + 0.5) : point[slot];
            }

            workspace.SpendOn(formula);
            if (chart.Covers(point) && ValueAt(point).IsNaN)
            {
                return new Proof(Verdict.Refuted, chart.Push(point), Wide.NaN);
            }
        }

        return null;
    }
}
