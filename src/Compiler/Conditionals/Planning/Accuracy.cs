using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>Decides whether one draw keeps the promise of accuracy.</summary>
internal static class Accuracy
{
    /// <summary>An ulp is at least this share of a double.</summary>
    private const double Ulp = LawSummary.LeastUniform;

    /// <summary>One fewer than the eight promised, since adding them to x rounds too.</summary>
    private const int Ulps = 7;

    /// <summary>About twenty of the least doubles, for a draw that has underflowed.</summary>
    private const double LeastSlack = 1e-322;

    /// <summary>An input counts as known to four ulp, which is the rounding of a short formula.</summary>
    private static readonly double[] InputRounding = [-4 * Ulp, 4 * Ulp];

    /// <summary>Whether x, give or take its rounding, is the quantile of some u' within the tolerance of u.</summary>
    public static bool Inverts(Law law, double u, double x, double tolerance, int ulps = Ulps)
    {
        double slack = Math.Max(Math.Abs(x) * ulps * Ulp, LeastSlack), below = x - slack, above = x + slack;
        return u <= 0.5
            ? law.Tail(above, upper: false) >= (Wide)u - tolerance && Before(law, below) <= (Wide)u + tolerance
            : law.Tail(above, upper: true) <= 1 - (Wide)u + tolerance && 1 - Before(law, below) >= 1 - (Wide)u - tolerance;
    }

    /// <summary>Whether x is a right draw for u at a probe, where the law is <paramref name="reference"/>.</summary>
    public static bool IsMet(ConditionalLaw law, Probe probe, Law reference, double u, double x)
    {
        // An overflow that was clamped is within an absolute tolerance at the last u, but would wreck a user's sums. With an
        // unlimited input it is right where the quantile really is out of range, because the generated member then throws.
        if (!(Math.Abs(x) < double.MaxValue))
        {
            Wide beyond = x > 0 ? reference.Tail(double.MaxValue / 2, upper: true) : reference.Tail(-double.MaxValue / 2, upper: false);
            return !double.IsNaN(x) && law.Axes.Any(axis => axis.Unlimited) && beyond >= (x > 0 ? 1 - u : u) / 2;
        }

        double tolerance = law.Tolerance * (law.KeepsTails ? Math.Min(u, 1 - u) : 1);
        bool isRight = IsInSupport(reference, x) && Inverts(reference, u, x, tolerance);
        return isRight || IsRightNearby(law, probe, reference, u, x, tolerance);
    }

    private static double Slack(double x) => Math.Abs(x) * Ulps * Ulp;

    private static bool IsInSupport(Law law, double x) => x + Slack(x) >= law.Minimum && x - Slack(x) <= law.Maximum;

    /// <summary>P(X &lt; x).</summary>
    private static Wide Before(Law law, double x) =>
        law.Tail(x, upper: false) - (x == Math.Floor(x) || !law.Floored ? law.Probability(x) : 0);

    /// <summary>
    /// Whether x is right for inputs a few ulp away. Where a bound such as 1 - x - y has cancelled to its last digits, no
    /// arithmetic in doubles does better, and the parents' own draws are no more certain.
    /// </summary>
    private static bool IsRightNearby(ConditionalLaw law, Probe probe, Law reference, double u, double x, double tolerance)
    {
        Law?[] nearby = [.. Neighbours(law, probe).Select(law.At)];
        Law[] laws = [reference, .. nearby.OfType<Law>()];

        // If the law vanishes on one side and is plainly wider on the other, its bounds meet within the rounding of the inputs.
        // It is then a point, and any value between the bounds will do.
        double width = reference.Maximum - reference.Minimum;
        if (nearby.Contains(null) && laws.Any(each => each.Maximum - each.Minimum > 1.1 * width))
        {
            return laws.Any(each => IsInSupport(each, x));
        }

        double below = x - Slack(x), above = x + Slack(x);
        bool isHighEnough = laws.Any(each => above >= each.Minimum && each.Tail(above, upper: false) >= u - tolerance);
        bool isLowEnough = laws.Any(each => below <= each.Maximum && Before(each, below) <= u + tolerance);
        return laws.Length > 1 && isHighEnough && isLowEnough;
    }

    /// <summary>
    /// The probe with each continuous input moved by its rounding. A move must not change a When condition, nor a comparison of
    /// two plain values: a sampler computes those exactly, so it has to take the right side.
    /// </summary>
    private static IEnumerable<Probe> Neighbours(ConditionalLaw law, Probe probe)
    {
        static bool IsExact(Call call) => call.Function == Functions.Equal || (Functions.IsComparison(call.Function) && call.Size == 3);
        IEnumerable<Expr> ofInputs = law.Declaration.Formulas.SelectMany(formula => Parts.Within(formula, law.SlotMask));
        IEnumerable<Call> exactTests = ofInputs.SelectMany(part => part.Nodes()).OfType<Call>().Where(IsExact);
        Expr[] tests = [.. law.Conditions, .. exactTests, law.Region];
        return from axis in law.Axes
               let value = probe.Values[axis.Input]
               where !axis.IsDiscrete && value != 0
               from change in InputRounding
               let moved = probe.With(axis.Input, value * (1 + change)).AtLeast(Standing.Undrawn)
               where tests.All(test => moved.Satisfies(test) == probe.Satisfies(test))
               select moved;
    }
}
