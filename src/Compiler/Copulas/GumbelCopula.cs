using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// Gumbel's copula, with the generator ψ(t) = exp(−x), where x = t^(1/θ) and t sums (−log v)^θ over the parts. Given m parts, the
/// CDF of the next is the ratio of the m-th derivatives of ψ after and before it is added. That derivative is ± exp(−x) P(x) / t^m
/// for a polynomial P. The state is log x, and the unknown is the increase in it.
/// </summary>
internal static class GumbelCopula
{
    private const string Description = "a Gumbel copula";

    /// <summary>−log u for the least uniform, rounded up. It is also −log(−log u) for the greatest.</summary>
    private const double GreatestDepth = 37;

    public static CopulaPlan Plan(CopulaRequest request)
    {
        double theta = request.Parameter;
        if (theta <= 1)
        {
            return theta == 1
                ? CopulaSteps.Independent(request.Parts, Description)
                : throw request.OutOfRange(Fault.Malformed, $"it must be at least 1");
        }

        var steps = new CopulaSteps(request.Parts);
        int state = steps.Add("State", 0, [0], (b, x) => b.Log(-b.Log(x[0])));
        double[] polynomial = [1 / theta];
        for (int part = 1; part < request.Parts; part++)
        {
            int increase = steps.Add("Increase", part, FixedNewton.Solve(Equation(polynomial, theta), request), state, part);
            state = steps.Add("State", part, [state, increase], (_, x) => x[0] + x[1]);

            // The part's own term is the share 1 − exp(−θ · increase) of the new t.
            steps.AddOutput([state, increase], (b, x) => b.Exp(-b.Exp(x[0] + (LogScale.OneMinusInverse(theta * x[1]) * (1 / theta)))));
            polynomial = NextPolynomial(polynomial, 1 / theta);
        }

        return steps.Finish(Description);
    }

    private static HazardEquation Equation(double[] polynomial, double theta)
    {
        int order = polynomial.Length;
        (Node, Node) Hazard(Node state, Node increase)
        {
            ProgramBuilder b = state.Builder;
            Node before = b.Exp(state);
            Node rise = before * b.Expm1(increase);
            (Node logPolynomial, Node slope) = LogScale.Polynomial(polynomial, state + increase);
            Node polynomialRise = logPolynomial - LogScale.Polynomial(polynomial, state).Value;
            return (rise + (order * theta * increase) - polynomialRise, before + rise + ((order * theta) - slope));
        }

        // P rises no faster than x^m, so H is at least the rise of x plus m (θ − 1) times the increase. Either term bounds it.
        Node Bound(Node state, Node target)
        {
            ProgramBuilder b = state.Builder;
            return b.Min(b.Log1p(target * b.Exp(-state)), target * (1 / (order * (theta - 1))));
        }

        // Each part adds at most the greatest depth to x. H bends most where x is near 1.
        double greatest = DoubleMath.Log(GreatestDepth * order);
        return new(Hazard, Bound, [.. FixedNewton.Grid(-GreatestDepth, greatest), .. FixedNewton.Grid(-greatest, greatest)]);
    }

    /// <summary>One more derivative turns P into (m + αx) P − αx P′, with α = 1 / θ. Entry j is the coefficient of x^(j + 1).</summary>
    private static double[] NextPolynomial(double[] polynomial, double alpha)
    {
        int order = polynomial.Length;
        double[] next = new double[order + 1];
        for (int j = 0; j < order; j++)
        {
            next[j] += (order - (alpha * (j + 1))) * polynomial[j];
            next[j + 1] += alpha * polynomial[j];
        }

        return next;
    }
}
