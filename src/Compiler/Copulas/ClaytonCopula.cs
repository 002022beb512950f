using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// Clayton's copula, whose conditional laws invert in closed form. With S = 1 + Σ (v^−θ − 1) over the k parts so far, the next
/// uniform u multiplies S by u^(−θ / (1 + kθ)), and the increase is v^−θ − 1. S is kept as its logarithm, since it may overflow.
/// </summary>
internal static class ClaytonCopula
{
    private const string Description = "a Clayton copula";

    /// <summary>A weaker tie moves no uniform by as much as the accuracy.</summary>
    private const double Negligible = 1e-12;

    /// <summary>From here on the parts are equal to the last bit, and a greater θ would only overflow.</summary>
    private const double Saturated = 1e100;

    public static CopulaPlan Plan(CopulaRequest request)
    {
        double theta = Math.Min(request.Parameter, Saturated);
        double least = -1.0 / (request.Parts - 1);
        if (theta < least)
        {
            throw request.OutOfRange(Fault.Malformed, $"for {request.Parts} variables it must be at least {least:G6}");
        }

        if (Math.Abs(theta) < Negligible)
        {
            return CopulaSteps.Independent(request.Parts, Description);
        }

        var steps = new CopulaSteps(request.Parts);
        int logSum = steps.Add("LogSum", 0, [0], (b, x) => -theta * b.Log(x[0]));
        for (int part = 1; part < request.Parts; part++)
        {
            // At the least θ the last part is fixed by the others, and the divisor is 0.
            double power = -theta / Math.Max(1 + (part * theta), 1 / Saturated);
            int growth = steps.Add("Growth", part, [part], (b, x) => power * b.Log(x[0]));
            steps.AddOutput([logSum, growth], (b, x) => b.Exp(LogOfOwnTerm(x[0], x[1], theta) * (-1 / theta)));
            if (part + 1 < request.Parts)
            {
                logSum = steps.Add("LogSum", part, [logSum, growth], (_, x) => x[0] + x[1]);
            }
        }

        return steps.Finish(Description);
    }

    /// <summary>log v^−θ, which is log(1 + S · (e^growth − 1)). With a negative θ, S is at most 1 and the growth is negative.</summary>
    private static Node LogOfOwnTerm(Node logSum, Node growth, double theta)
    {
        ProgramBuilder b = logSum.Builder;
        return theta > 0
            ? LogScale.OnePlus(logSum + b.Log(b.Expm1(growth)))
            : b.Log1p(b.Max(b.Exp(logSum) * b.Expm1(growth), b.Constant(-1)));
    }
}
