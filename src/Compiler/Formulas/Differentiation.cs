namespace Variates.Compiler.Formulas;

/// <summary>The chain rule over the derivatives in <see cref="Functions"/>.</summary>
internal static class Differentiation
{
    /// <summary>The derivative as the rules give it.</summary>
    public static Expr Plain(Expr formula, int slot) => Visit(formula, slot, []);

    /// <summary>The derivative with the terms that cancel taken out.</summary>
    public static Expr Stable(Expr formula, int slot) => Cancellation.Remove(Plain(formula, slot));

    private static Expr Visit(Expr formula, int slot, Dictionary<Expr, Expr> done)
    {
        if (!formula.Uses(slot))
        {
            return formula is Number { Value.IsNaN: true } ? formula : Expr.Zero;
        }

        if (formula is not Call call)
        {
            return Expr.One;
        }

        if (!done.TryGetValue(call, out Expr? result))
        {
            Function f = call.Function;
            Expr[] inner = f.Slope is null && f.Derive is null ? [] : [.. call.Arguments.Select(argument => Visit(argument, slot, done))];
            done[call] = result = Array.TrueForAll(inner, d => d.Is(0)) ? Expr.Zero : f.Derive?.Invoke(call, inner) ?? inner[0] * f.Slope!(call[0]);
        }

        return result;
    }
}
