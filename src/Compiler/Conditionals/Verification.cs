using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>Checks a conditional sampler, in the arithmetic of the run time, against the law at each probe.</summary>
internal static class Verification
{
    /// <summary>An ulp is at least this share of a double.</summary>
    private const double Ulp = LawSummary.LeastUniform;

    /// <summary>Of the eight promised.</summary>
    private const int Ulps = 7;

    private const int MostBoundaries = 12;

    private static readonly double[] InputRounding = [-4 * Ulp, 4 * Ulp];

    private static readonly double[] Tails = [LawSummary.LeastUniform, 3e-13, 2e-9, 7e-7, 1e-4, 0.0031, 0.023, 0.071, 0.149, 0.226, 0.303, 0.381, 0.442, 0.4937];

    /// <summary>Whether x, give or take its rounding, is the quantile of some u' within the tolerance of u.</summary>
    public static bool Inverts(Law law, double u, double x, double tolerance, int ulps = Ulps)
    {
        double slack = Math.Max(Math.Abs(x) * ulps * Ulp, 1e-322), below = x - slack, above = x + slack;
        return u <= 0.5
            ? law.Tail(above, upper: false) >= (Wide)u - tolerance && Before(law, below) <= (Wide)u + tolerance
            : law.Tail(above, upper: true) <= 1 - (Wide)u + tolerance && 1 - Before(law, below) >= 1 - (Wide)u - tolerance;
    }

    /// <summary>The first of the probes at which the program misses the tolerance or leaves the support, if there is one.</summary>
    public static Probe? FirstMiss(SamplerProgram program, ConditionalLaw conditional, IEnumerable<Probe> probes) =>
        probes.FirstOrDefault(probe => conditional.At(probe) is { } law && !Uniforms(law, conditional.Tolerance).All(u =>
        {
            conditional.Budget.Spend(50 + program.Operations);
            double x = program.Evaluate([u, .. probe.Values]), slack = Math.Abs(x) * Ulps * Ulp;
            double tolerance = conditional.Tolerance * (conditional.KeepsTails ? Math.Min(u, 1 - u) : 1);

            // An overflow that was clamped is within an absolute tolerance at the last u, but would wreck a user's sums.
            return Math.Abs(x) < double.MaxValue && ((x + slack >= law.Minimum && x - slack <= law.Maximum && Inverts(law, u, x, tolerance)) || IsWithinRounding(conditional, probe, u, x, tolerance));
        }));

    /// <summary>
    /// Whether x is right for inputs a few ulp away. Where a bound such as 1 - x - y has cancelled to its last digits, no
    /// arithmetic in doubles does better, and the parents' own draws are no more certain.
    /// </summary>
    private static bool IsWithinRounding(ConditionalLaw conditional, Probe probe, double u, double x, double tolerance)
    {
        // A test that rounding does not decide is no excuse.
        static bool IsExact(Call call) => call.Function == Functions.Equal || ((call.Function == Functions.Less || call.Function == Functions.LessOrEqual) && call.Size == 3);
        Expr[] conditions =
        [
            .. WhenCases.Conditions(conditional.Declaration),
            .. conditional.Declaration.Formulas.SelectMany(formula => Parts.Within(formula, conditional.SlotMask)).SelectMany(part => part.Nodes()).OfType<Call>().Where(IsExact),
        ];
        Law?[] nearby =
        [
            .. conditional.Axes.Where(axis => !axis.IsDiscrete && probe.Values[axis.Input] != 0)
                .SelectMany(axis => InputRounding.Select(change => probe.With(axis.Input, probe.Values[axis.Input] * (1 + change)) with { Standing = Standing.Undrawn }))
                .Where(moved => conditions.Append(conditional.Region).All(when => Probes.Holds(when, moved) == Probes.Holds(when, probe))).Select(conditional.At),
        ];
        Law law = conditional.At(probe)!;
        Law[] laws = [law, .. nearby.OfType<Law>()];
        double slack = Math.Abs(x) * Ulps * Ulp;

        // A few ulp away the bounds may meet, and the law is then a point between them.
        bool collapses = nearby.Contains(null) && laws.Any(each => each.Maximum - each.Minimum > 1.1 * (law.Maximum - law.Minimum));
        return collapses ? laws.Any(each => x + slack >= each.Minimum && x - slack <= each.Maximum)
            : laws.Length > 1
                && laws.Any(each => x + slack >= each.Minimum && each.Tail(x + slack, upper: false) >= u - tolerance)
                && laws.Any(each => x - slack <= each.Maximum && Before(each, x - slack) <= u + tolerance);
    }

    /// <summary>P(X &lt; x).</summary>
    private static Wide Before(Law law, double x) => law.Tail(x, upper: false) - (x == Math.Floor(x) || !law.Floored ? law.Probability(x) : 0);

    private static IEnumerable<double> Uniforms(Law law, double tolerance)
    {
        int stride = 1 + (law.Count / MostBoundaries);
        IEnumerable<double> boundaries = Enumerable.Range(1, law.Count - 1).Where(i => i % stride == 0).Select(i => (double)law.Outline(i).Below)
            .SelectMany(u => new[] { u - (3 * tolerance), u + (3 * tolerance), u - 1e-5, u + 1e-5 });
        return Tails.SelectMany(tail => new[] { tail, 1 - tail }).Concat(boundaries.Where(u => u > 1e-15 && u < 1 - 1e-15));
    }
}
