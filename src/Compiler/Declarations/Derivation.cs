using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Declarations;

/// <summary>
/// How a law that has no formula of its own is computed from others. Each operand is a declaration of total 1 that reads no
/// input, and is independent of the rest. <paramref name="Site"/> covers the text that asked for it.
/// </summary>
internal abstract record Derivation(Site Site)
{
    /// <summary>The error in u that is promised where laws combine by arithmetic.</summary>
    public const double DefaultTolerance = 1e-8;

    /// <summary>The absolute error in u that is allowed if laws combine.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>The share of the law that a later cut keeps and scales up to 1, which magnifies any mass that is left out.</summary>
    public double Kept { get; init; } = 1;

    /// <summary>How many times later sums will magnify an error in the law.</summary>
    public double Growth { get; init; } = 1;

    /// <summary>Whether the form shows that every value is a whole number.</summary>
    public bool IsWhole { get; init; }

    public abstract IReadOnlyList<Declaration> Operands { get; }

    /// <summary>Whether laws combine by arithmetic here or in an operand, which makes the accuracy absolute.</summary>
    public bool CombinesLaws => this is Combination or RepeatedSum || Operands.Any(operand => operand.CombinesLaws);

    /// <summary>The same declaration, with the totals in it told how much later steps will magnify their errors.</summary>
    public static Declaration Magnified(Declaration law, double kept, double growth) =>
        law with { Pieces = [.. law.Pieces.Select(piece => piece with { Derivation = piece.Derivation?.Magnified(kept, growth) })] };

    /// <summary>The same derivation, told how much later steps will magnify its errors.</summary>
    public virtual Derivation Magnified(double kept, double growth) => this with { Kept = Kept * kept, Growth = Growth * growth };
}

/// <summary>The law of a formula, whose slot 0 is a draw of <paramref name="Operand"/>.</summary>
internal sealed record Image(Site Site, Declaration Operand, Expr Formula) : Derivation(Site)
{
    public override IReadOnlyList<Declaration> Operands => [Operand];

    public override Derivation Magnified(double kept, double growth) =>
        this with { Kept = Kept * kept, Growth = Growth * growth, Operand = Magnified(Operand, kept, growth) };
}

/// <summary>The operations that take two laws.</summary>
internal enum Combiner
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

/// <summary>The law of <c>a + b</c>, <c>a * b</c>, <c>min(a, b)</c> and their kin.</summary>
internal sealed record Combination(Site Site, Combiner Combiner, Declaration Left, Declaration Right) : Derivation(Site)
{
    public override IReadOnlyList<Declaration> Operands => [Left, Right];
}

/// <summary><c>sum(n, law)</c>. A fixed <paramref name="Count"/> is one atom. <paramref name="CountSite"/> covers its text.</summary>
internal sealed record RepeatedSum(Site Site, Declaration Count, Site CountSite, Declaration Term) : Derivation(Site)
{
    public override IReadOnlyList<Declaration> Operands => [Count, Term];
}

/// <summary><c>order(k, n, law)</c>, where the <paramref name="Rank"/> k is a whole number from 1 to n.</summary>
internal sealed record OrderStatistic(Site Site, long Rank, long Copies, Declaration Operand) : Derivation(Site)
{
    public override IReadOnlyList<Declaration> Operands => [Operand];
}
