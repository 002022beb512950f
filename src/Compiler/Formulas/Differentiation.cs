namespace Variates.Compiler.Formulas;

/// <summary>The chain rule over the derivatives in <see cref="Functions"/>.</summary>
internal static class Differentiation
{
    /// <summary>The derivative as the rules give it.</summary>
    public static Expr Plain(Expr formula, int slot)
    {
        var derivatives = new Dictionary<Expr, Expr>();
        foreach (Call call in formula.Nodes().OfType<Call>().Where(call => call.Uses(slot)))
        {
            derivatives[call] = ChainRule(call);
        }

        return Of(formula);

        Expr Of(Expr node) => node switch
        {
            Number { Value.IsNaN: true } => node,
            _ when !node.Uses(slot) => Expr.Zero,
            Call => derivatives[node],
            _ => Expr.One,
        };

        Expr ChainRule(Call call)
        {
            Function f = call.Function;
            if (f.Slope is null && f.Derive is null)
            {
                return Expr.Zero;
            }

            Expr[] inner = [.. call.Arguments.Select(Of)];
            if (Array.TrueForAll(inner, derivative => derivative.Is(0)))
            {
                return Expr.Zero;
            }

            return f.Derive?.Invoke(call, inner) ?? inner[0] * f.Slope!(call[0]);
        }
    }

    /// <summary>The derivative with the terms that cancel taken out.</summary>
    public static Expr Stable(Expr formula, int slot) => Cancellation.Remove(Plain(formula, slot));
}
