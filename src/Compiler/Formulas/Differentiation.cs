namespace Variates.Compiler.Formulas;

/// <summary>The chain rule over the derivatives in <see cref="Functions"/>.</summary>
internal static class Differentiation
{
    /// <summary>The derivative as the rules give it.</summary>
    public static Expr Plain(Expr formula, int slot)
    {
        var derivatives = new Dictionary<Expr, Expr>();
        Expr Of(Expr node) => node is Number { Value.IsNaN: true } ? node : !node.Uses(slot) ? Expr.Zero : node is Call ? derivatives[node] : Expr.One;
        foreach (Expr node in formula.Nodes())
        {
            if (node is Call { Function: var f } call && call.Uses(slot))
            {
                Expr[] inner = f.Slope is null && f.Derive is null ? [] : [.. call.Arguments.Select(Of)];
                derivatives[call] = Array.TrueForAll(inner, d => d.Is(0)) ? Expr.Zero : f.Derive?.Invoke(call, inner) ?? inner[0] * f.Slope!(call[0]);
            }
        }

        return Of(formula);
    }

    /// <summary>The derivative with the terms that cancel taken out.</summary>
    public static Expr Stable(Expr formula, int slot) => Cancellation.Remove(Plain(formula, slot));
}
