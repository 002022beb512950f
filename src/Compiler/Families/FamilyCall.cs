using Variates.Compiler.Formulas;

namespace Variates.Compiler.Families;

/// <summary>
/// Says which named law a piece is: its variable is <see cref="Shift"/> + <see cref="Factor"/> times a draw of the family.
/// The piece's own bounds, which are in its own variable, may cut that law.
/// </summary>
/// <param name="Name">The usual name of the family.</param>
/// <param name="Arguments">One for each parameter, in the order of the family's row, with defaults and conversions applied.</param>
internal sealed record FamilyCall(string Name, IReadOnlyList<Expr> Arguments)
{
    public Expr Shift { get; init; } = Expr.Zero;

    /// <summary>It may be negative.</summary>
    public Expr Factor { get; init; } = Expr.One;

    /// <summary>Whether bounds were given, so that the piece may cover only a part of the support.</summary>
    public bool IsCut { get; init; }

    /// <summary>Whether the variable is the family's own, with no shift and no factor.</summary>
    public bool IsPlain => Shift.Is(0) && Factor.Is(1);

    public FamilyCall Rewrite(Func<Expr, Expr> rewrite) =>
        this with { Arguments = [.. Arguments.Select(rewrite)], Shift = rewrite(Shift), Factor = rewrite(Factor) };
}

/// <summary>Where <paramref name="When"/> holds, a law has a spread of 0, and all of it lies at <paramref name="At"/>.</summary>
internal sealed record Collapse(Expr When, Expr At)
{
    public Collapse Rewrite(Func<Expr, Expr> rewrite) => new(rewrite(When), rewrite(At));
}
