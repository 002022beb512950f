using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Conditionals;

/// <summary>The methods for a law that is one named family. They know the family, so they need no search and hardly any probe.</summary>
internal static class NamedFamilies
{
    /// <summary>A table over one continuous input stays small for up to this many combinations of discrete ones.</summary>
    private const int MostListed = 32;

    /// <summary>A standard draw beyond this, or below its reciprocal, may have lost digits that a scale would need.</summary>
    private const double Representable = 1e290;

    /// <summary>The work allowed for proving that a rescaling is safe. Other methods serve if it is not, so it gets little.</summary>
    private const long SafetyWork = 2_000_000;

    private static Refusal NoFamily { get; } = Refusal.NotFor("the law is not one named family that reads its inputs");

    /// <summary>If the inputs are only a location and a scale, the table of the standard law is the quickest.</summary>
    public static Outcome Rescaled(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count == 0 || law.LoneFamily is not { Family: { IsCut: false } call })
        {
            return NoFamily;
        }

        if (FamilyScaling.Of(call) is not { } scaling || scaling.Shapes.Any(shape => shape.SlotMask != 0))
        {
            return Refusal.NotFor("the inputs change the family's shape");
        }

        Expr hasSpread = Functions.Less.Of(0, scaling.Scale);
        Probe? reference = law.FirmProbes.OrderBy(probe => probe.Standing).FirstOrDefault(probe => probe.Satisfies(hasSpread));
        if (reference is null || !IsSafe(scaling, call.Factor, law))
        {
            return Refusal.NotFor("the shift and scale would lose digits or change sign");
        }

        var pivot = new Pivot(scaling.Shift, scaling.Scale, scaling.Logarithmic, law.Axes, reference);
        Outcome outcome = Rescalings.With(pivot, law, planner);
        if (outcome is not Plan plan)
        {
            return outcome;
        }

        return plan.FixedLaws.All(IsRepresentable)
            ? plan with { Evidence = Evidence.Theory }
            : Refusal.NotFor("the standard law underflows");
    }

    /// <summary>The family's quantile function, where that is a formula.</summary>
    public static Outcome BranchFree(ConditionalLaw law, Planner planner)
    {
        Outcome outcome = Looping(law, planner);
        return outcome is Plan { Loops: false } ? outcome : Refusal.NotFor("the family has no inverse in closed form");
    }

    /// <summary>The family's quantile function at once, where a search for a small table would only waste the build's time.</summary>
    public static Outcome WhereTablesAreLarge(ConditionalLaw law, Planner planner) =>
        law.LoneFamily is { } piece && ObstacleToTables(piece, law) is not null
            ? Looping(law, planner)
            : Refusal.NotFor("a small table may do");

    /// <summary>The family's quantile function, whether it loops or not.</summary>
    public static Outcome Looping(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count == 0 || law.LoneFamily is not { } piece)
        {
            return NoFamily;
        }

        SamplerBuilder sampler = planner.Sampler;
        FamilyDraw? Quantile(Node u) => FamilyPrograms.Quantile(piece, u, formula => sampler.Lower(formula), law.Tolerance);
        if (Quantile(sampler.U) is not { } draw)
        {
            return new Refusal("the library has none for these arguments at this tolerance");
        }

        Outcome outcome = sampler.Confined(new Description.Family(piece.Family!.Name), law.Declaration, u => Quantile(u)!.Value);
        return outcome is Plan plan ? plan with { Evidence = Evidence.Theory, Loops = draw.Loops } : outcome;
    }

    /// <summary>Why a family can have no small, branch-free sampler; null if it may have one.</summary>
    public static Refusal? ObstacleToTables(Piece piece, ConditionalLaw law)
    {
        IReadOnlyList<Expr> shapes = piece.Family!.IsCut
            ? [.. piece.Family.Arguments, piece.From, piece.To]
            : FamilyScaling.Of(piece.Family)?.Shapes ?? piece.Family.Arguments;
        Expr[] moving = [.. shapes.Where(shape => shape.SlotMask != 0).Distinct()];
        Axis[] read = [.. law.Axes.Where(axis => moving.Any(shape => shape.Uses(axis.Slot)))];
        Axis[] unlimited = [.. read.Where(axis => axis.Unlimited || !axis.IsBounded)];

        // A truncation has an inverse in closed form if the family's CDF has one, though that loses its digits in a far tail.
        bool mayBeClosed = piece.Family.IsCut && piece.Antiderivative is not null;
        if (unlimited.Length > 0)
        {
            string range = $"With a narrow range for {Sentences.Names(unlimited)}";
            string? advice = mayBeClosed ? $"{range}, a closed form may do."
                : read.Length == 1 ? $"{range}, a table may do."
                : read.Length == 2 ? $"{range} and BranchFree = true, a large table may do."
                : null;
            return new($"no table can cover every value of {Sentences.Names(unlimited)}") { Advice = advice };
        }

        // Inputs that act through one argument count as one.
        Axis[] curved = [.. read.Where(axis => axis.Count > MostListed)];
        double listed = read.Except(curved).Aggregate(1.0, (product, axis) => product * axis.Count);
        bool isSmall = moving.Length <= 1 || curved.Length == 0 || (curved.Length == 1 && listed <= MostListed);
        return mayBeClosed || isSmall ? null : new($"a table over {Sentences.Names(read)} would be large") { IsOverLimit = true };
    }

    private static bool IsRepresentable(FixedLaw standard)
    {
        double[] unusedInputs = new double[standard.Plan.Program.Inputs - 1];
        double[] ends = standard.Plan.Invert([LawSummary.LeastUniform, 1 - LawSummary.LeastUniform], unusedInputs);
        return ends.All(end => Math.Abs(end) is < Representable and > 1 / Representable);
    }

    /// <summary>
    /// Whether the factor is proved not to be negative, and a shift in the logarithm to be small beside the scale. The sum of the
    /// two is rounded to 1e-16 of the shift, and that must stay a hundredth of the tolerance in units of the scale.
    /// </summary>
    private static bool IsSafe(FamilyScaling scaling, Expr factor, ConditionalLaw law)
    {
        const double ScalesPerTolerance = 1e14;
        Expr margin = scaling.Logarithmic
            ? 1 + (ScalesPerTolerance * law.Tolerance * scaling.Scale) - Functions.Abs.Of(scaling.Shift)
            : factor;

        // The condition of a When case may read inputs that the family does not.
        IEnumerable<Domain> domains = law.Space.Domains(law.Region.Is(1) ? law.Axes : law.Space.Axes);
        Proof? Prove(Domain domain) =>
            law.Budget.Within(SafetyWork, () => Prover.NonNegative(margin, domain.Region(law.Region), law.Budget));
        return domains.All(domain => Prove(domain)?.Verdict == Verdict.Proved);
    }
}
