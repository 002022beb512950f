using Variates.Compiler.Formulas;

namespace Variates.Compiler.Proofs;

/// <summary>
/// The values of one slot: an open interval, a point if the bounds are equal, or with <paramref name="Integers"/> the
/// whole numbers in the closed interval. The bounds may use the slots of earlier sides.
/// </summary>
internal sealed record Side(int Slot, Expr From, Expr To, bool Integers = false);

/// <summary>Nested sides, cut down to where a condition holds. Where a side's bounds are out of order it is empty.</summary>
internal sealed record Region(IReadOnlyList<Side> Sides, Expr? Where = null);
