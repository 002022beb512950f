using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>A law expression as it was written, before any check of its numbers. <paramref name="Site"/> covers its text.</summary>
internal abstract record LawTerm(Site Site);

/// <summary>A number in a law expression, which may read inputs, and where it was written.</summary>
internal sealed record Operand(Expr Value, Site Site);

/// <summary>A number, as the law that always takes it.</summary>
internal sealed record PointTerm(Site Site, Expr Value) : LawTerm(Site);

/// <summary>A named family, with its parameters or with facts to fit it to.</summary>
internal sealed record FamilyTerm(Site Site, NamedCall Call) : LawTerm(Site);

/// <summary>What the formula of a <see cref="FormulaTerm"/> gives.</summary>
internal enum FormulaKind
{
    Density,
    Mass,
    Cdf,
    Quantile,
}

/// <summary><c>density(f, from, to)</c> and its kin. The formula's own variable is slot 0.</summary>
internal sealed record FormulaTerm(Site Site, FormulaKind Kind, Operand Formula, Operand From, Operand To) : LawTerm(Site);

/// <summary><c>mixture(weight: law, ...)</c>.</summary>
internal sealed record MixtureTerm(Site Site, IReadOnlyList<(Operand Weight, LawTerm Law)> Components) : LawTerm(Site);

/// <summary><c>truncate(law, from, to)</c>.</summary>
internal sealed record TruncatedTerm(Site Site, LawTerm Law, Operand From, Operand To) : LawTerm(Site);

/// <summary><c>condition ? law : other law</c>, where the condition reads inputs and no law.</summary>
internal sealed record ChoiceTerm(Site Site, Expr Condition, LawTerm Then, LawTerm Otherwise) : LawTerm(Site);

/// <summary>A formula of one law, whose draw is slot 0.</summary>
internal sealed record ImageTerm(Site Site, LawTerm Law, Expr Formula) : LawTerm(Site);

/// <summary>Two independent laws under + - * /, min or max.</summary>
internal sealed record CombinedTerm(Site Site, Function Operation, LawTerm Left, LawTerm Right) : LawTerm(Site);

/// <summary><c>sum(n, law)</c>.</summary>
internal sealed record SumTerm(Site Site, LawTerm Count, LawTerm Law) : LawTerm(Site);

/// <summary><c>order(k, n, law)</c>.</summary>
internal sealed record OrderTerm(Site Site, Operand Rank, Operand Copies, LawTerm Law) : LawTerm(Site);
