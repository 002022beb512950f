using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>Relative weights of 0, 1, 2 and so on. The number of its parameters varies, so it is no row of the table.</summary>
internal static class Categorical
{
    public const string Name = "categorical";
    private const string Signature = "categorical(p0, p1, ...)";

    public static FamilyPiece Resolve(NamedCall call)
    {
        var requirements = new Requirements();
        var weights = new Expr[call.Arguments.Count];
        for (int i = 0; i < weights.Length; i++)
        {
            CallArgument argument = call.Arguments[i];
            if (argument.Label is not null)
            {
                string message = $"The weights of {Signature} have no names. List them in order.";
                throw new FaultException(Fault.Syntax, argument.LabelSite, message);
            }

            weights[i] = argument.Value;
            string subject = FormattableString.Invariant($"In {Signature}, p{i}");
            requirements.Add(subject, weights[i], ParameterRange.NonNegative, argument.Site, Scope.Empty);
        }

        Expr total = weights.Length == 0 ? Expr.Zero : Fold(weights, 0, weights.Length, (low, _, high) => low + high);
        requirements.Add($"In {Signature}, the sum of the weights", total, ParameterRange.Positive, call.Site, Scope.Empty);
        Expr[] masses = [.. weights.Select(weight => weight / total)];
        Expr shape = Fold(masses, 0, masses.Length, Choose);
        return new(Name, Discrete: true, 0, masses.Length - 1, shape, Cdf: null, Normalized: true, requirements.Open)
        {
            Arguments = weights,
            Masses = masses,
        };
    }

    private static Expr Choose(Expr low, int middle, Expr high) =>
        Functions.Conditional.Of(Functions.Less.Of(new Variable(0), middle), low, high);

    /// <summary>Joins items by halves, so that a thousand weights make a formula only ten levels deep.</summary>
    private static Expr Fold(Expr[] items, int start, int end, Func<Expr, int, Expr, Expr> join)
    {
        int middle = (start + end) / 2;
        return end - start == 1 ? items[start] : join(Fold(items, start, middle, join), middle, Fold(items, middle, end, join));
    }
}
