using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Parsing;

/// <summary>Gives the grammar of formulas further operands, such as the laws of a law expression.</summary>
internal interface IGrammarExtension
{
    /// <summary>Reads the operand that starts with a name just taken, or returns null to leave the name to the grammar.</summary>
    Expr? ReadOperand(Token name);

    /// <summary>Hears where a part of the formula was written.</summary>
    void Note(Expr part, Site site);
}
