using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>
/// A formula as a tree. Nodes compare by structure. Truth values are the numbers 1 and 0. The operators and
/// <c>Function.Of</c> build nodes in simplified form, with constants folded.
/// </summary>
internal abstract partial record Expr;

/// <summary>A constant.</summary>
internal sealed partial record Number(Wide Value) : Expr;

/// <summary>The value in a slot of the evaluation. A piece's own variable (x, k or u) is slot 0, and its inputs follow.</summary>
internal sealed partial record Variable(int Slot) : Expr;
