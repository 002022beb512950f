using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Proofs;

/// <summary>Finds where a smooth formula does something that a grid might miss: its peaks, valleys and steep steps, term by term.</summary>
internal sealed class Features(Roots roots, Workspace workspace)
{
    // Multiplying out stops where it would give more parts than this.
    private const int MostParts = 64;

    // The turns of a sum are found by algebra if it has few parts, by bisection if more, and else between its parts' marks.
    private const int MostFactoredParts = 3;
    private const int MostSearchedParts = 6;

    // A power above this makes a bend as sharp as an exponential's.
    private const double SteepPower = 8;

    public List<Wide> Of(Expr formula)
    {
        var points = new List<Wide>();
        Call[] calls = [.. formula.Nodes().OfType<Call>().Where(call => call.Uses(0))];
        foreach (Call call in calls)
        {
            points.AddRange(Centre(call) is { } centre ? roots.Of(centre) : []);
        }

        foreach (Expr branch in Branches(formula).Where(branch => branch.Uses(0)).Distinct())
        {
            List<Expr> parts = Parts(branch);
            points.AddRange(parts.Distinct().SelectMany(Turns));
            if (parts.Count is > 1 and <= MostParts)
            {
                Expr slope = workspace.Derivative(branch, 0);
                points.AddRange(
                    parts.Count <= MostFactoredParts && roots.Diligence != Diligence.Brisk ? Turns(branch)
                    : parts.Count <= MostSearchedParts || calls.Any(call => call.Function.HalfTurns is not null) ? roots.Search(slope)
                    : roots.Sample(slope, [.. points]));
            }
        }

        // Where a search was cut short, a narrow bell deep inside the formula still gets its mark.
        if (roots.GaveUp)
        {
            points.AddRange(calls.Where(call => call.Function == Exp).SelectMany(call => Turns(call[0])));
        }

        return points;
    }

    private static IEnumerable<Expr> Branches(Expr formula) =>
        formula.As(Conditional) is { } choice ? Branches(choice[1]).Concat(Branches(choice[2])) : [formula];

    /// <summary>The additive terms, with products over sums multiplied out, and every branch of a choice.</summary>
    private List<Expr> Parts(Expr formula)
    {
        workspace.Spend(1);
        if (formula is not Call call || !call.Uses(0) || Algebra.Line(call, 0) is not null)
        {
            return [formula];
        }

        Function f = call.Function;
        if (Algebra.IsSum(call) || f == Negate || f == Abs || f == Min || f == Max || f == Conditional)
        {
            return [.. call.Arguments.Skip(f == Conditional ? 1 : 0).SelectMany(Parts)];
        }

        if (f != Multiply && f != Divide)
        {
            return [formula];
        }

        List<Expr> left = Parts(call[0]), right = f == Multiply ? Parts(call[1]) : [call[1]];
        return left.Count > 1 && right.Count > 1 && left.Count * right.Count > MostParts
            ? [.. left.Select(part => part * call[1]), .. right.Select(part => call[0] * part)]
            : [.. left.SelectMany(a => right.Select(b => f.Of(a, b)))];
    }

    /// <summary>The critical points, as zeros of the logarithmic derivative, which does not underflow where the formula does.</summary>
    private IEnumerable<Wide> Turns(Expr formula)
    {
        Factor[] factors = workspace.Factoring.Factor(formula).Factors;
        if (factors is [var only] && !only.IsExponential)
        {
            return roots.Of(workspace.Derivative(only.Base, 0)).Concat(only.Exponent > 1 ? roots.Of(only.Base) : []);
        }

        Expr Growth(Factor factor) => factor.Exponent * (factor.IsExponential
            ? workspace.Derivative(((Call)factor.Base)[0], 0)
            : workspace.Derivative(factor.Base, 0) / factor.Base);
        IEnumerable<Factor> repeated = factors.Where(factor => factor.Exponent > 1 && !factor.IsExponential);
        List<Wide> stationary = roots.Of(Algebra.Sum(Array.ConvertAll(factors, Growth)));
        return stationary.Concat(repeated.SelectMany(factor => roots.Of(factor.Base)));
    }

    /// <summary>
    /// A formula that is 0 in the middle of a bell or a step: of the function's own, of the logistic 1 + exp(y), or of the cliff
    /// exp(-exp(y)).
    /// </summary>
    private Expr? Centre(Call call)
    {
        if (call.Function == Exp)
        {
            return IsSteep(call[0]) ? call[0] + 1 : null;
        }

        if (call.Function == Log1p)
        {
            return IsSteep(call[0]) ? call[0] - 1 : null;
        }

        if (call.Function == Add)
        {
            return (call[0] is Number && IsSteep(call[1])) || (call[1] is Number && IsSteep(call[0])) ? call[0] - call[1] : null;
        }

        bool hasNoCentre = call.Function == Power && (!call[0].Uses(0) || Algebra.Occurrences(call[0], 0) > 1);
        return hasNoCentre ? null : call.Function.Centre?.Invoke(call);
    }

    private bool IsSteep(Expr formula)
    {
        static bool GrowsFast(Factor factor) => factor.IsExponential || Wide.Abs(factor.Exponent) > SteepPower;
        return !Algebra.IsSum(formula) && Array.Exists(workspace.Factoring.Factor(formula).Factors, GrowsFast);
    }
}
