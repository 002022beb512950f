using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// Frank's copula. Let z be (1 − e^−θ) times the product of (1 − e^−θv) / (1 − e^−θ) over the parts so far. The m-th derivative of
/// the generator is then a polynomial in the odds z / (1 − z), and given m parts the CDF of the next is the ratio of its values
/// after and before that part is added. The state is the logarithm of the odds, and the unknown is the fall in it.
/// </summary>
internal static class FrankCopula
{
    private const string Description = "a Frank copula";

    /// <summary>A weaker tie moves no uniform by as much as the accuracy.</summary>
    private const double Negligible = 1e-12;

    /// <summary>Beyond this logarithm of the odds, on either side, one power of the polynomial outweighs all the others.</summary>
    private const double Straight = 130;

    /// <summary>Within this one, the powers trade places.</summary>
    private const double Bent = 12;

    public static CopulaPlan Plan(CopulaRequest request)
    {
        if (request.Parameter < 0 && request.Parts > 2)
        {
            throw request.OutOfRange(Fault.Malformed, $"it may be negative only for two variables");
        }

        double theta = Math.Abs(request.Parameter);
        if (theta < Negligible)
        {
            return CopulaSteps.Independent(request.Parts, Description);
        }

        var steps = new CopulaSteps(request.Parts);
        int state = steps.Add("State", 0, [0], (_, x) =>
        {
            // A negative θ is the positive one with the first part mirrored. The odds of one part are e^θv − 1.
            Node exponent = theta * (request.Parameter < 0 ? 1 - x[0] : x[0]);
            return exponent + LogScale.OneMinusInverse(exponent);
        });
        double[] polynomial = [1];
        for (int part = 1; part < request.Parts; part++)
        {
            int fall = steps.Add("Fall", part, FixedNewton.Solve(Equation(polynomial, theta), request), state, part);
            steps.AddOutput([state, fall], (_, x) => PartFrom(x[0], x[1], theta));
            if (part + 1 < request.Parts)
            {
                state = steps.Add("State", part, [state, fall], (_, x) => x[0] - x[1]);
            }

            polynomial = NextPolynomial(polynomial);
        }

        return steps.Finish(Description);
    }

    private static HazardEquation Equation(double[] polynomial, double theta)
    {
        (Node, Node) Hazard(Node state, Node fall)
        {
            (Node after, Node slope) = LogScale.Polynomial(polynomial, state - fall);
            return (LogScale.Polynomial(polynomial, state).Value - after, slope);
        }

        // The slope of H is at least 1, so the target itself is a bound. The state never exceeds θ.
        IEnumerable<double> wide = FixedNewton.Grid(-Straight, Math.Min(theta, Straight));
        IEnumerable<double> narrow = FixedNewton.Grid(-Bent, Math.Min(theta, Bent));
        double[] states = [.. wide, .. narrow, theta];
        return new(Hazard, (_, target) => target, states);
    }

    /// <summary>Solves 1 − e^−θv = ρ (1 − e^−θ) for v, where ρ is the ratio of z after to z before.</summary>
    private static Node PartFrom(Node state, Node fall, double theta)
    {
        ProgramBuilder b = state.Builder;
        Node after = state - fall;
        Node logRatio = LogScale.OnePlus(-state) - LogScale.OnePlus(-after);
        Node share = b.Exp(logRatio) * -DoubleMath.Expm1(-theta);

        // Where the share is near 1, the rest is summed from its two parts, (1 − ρ) + ρ e^−θ, and not found by subtracting.
        Node logComplement = LogScale.OneMinusInverse(fall) - LogScale.OnePlus(after);
        Node logRest = b.Select(b.Less(share, b.Constant(0.5)), b.Log1p(-share), LogScale.Sum(logComplement, logRatio - theta));
        return logRest * (-1 / theta);
    }

    /// <summary>One more derivative turns Q(w) into w (1 + w) Q′(w). Entry j is the coefficient of w^(j + 1).</summary>
    private static double[] NextPolynomial(double[] polynomial)
    {
        double[] next = new double[polynomial.Length + 1];
        for (int j = 0; j < polynomial.Length; j++)
        {
            next[j] += (j + 1) * polynomial[j];
            next[j + 1] += (j + 1) * polynomial[j];
        }

        return next;
    }
}
