using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Checking;

/// <summary>
/// Says that a fault would not arise if a condition on the inputs held, and where it fails. It does not leave the compiler: the
/// model's spec decides whether a type or a requirement is then the remedy.
/// </summary>
internal sealed record UnmetCondition(Expr Condition, Wide[] Witness) : Remedy;
