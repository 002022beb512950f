using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>A family with its arguments put in. The variable is slot 0.</summary>
/// <param name="Name">The usual name of the family.</param>
/// <param name="Discrete">Whether it is a law of the integers.</param>
/// <param name="From">The lower end of the support.</param>
/// <param name="To">The upper end of the support.</param>
/// <param name="Shape">The density or mass, on the support only.</param>
/// <param name="Cdf">The CDF on the support, if it is a closed form in elementary functions and normcdf.</param>
/// <param name="Normalized">False when <paramref name="Shape"/> is only proportional to the density or mass.</param>
/// <param name="Requirements">The conditions on arguments that depend on inputs. Constant ones have been checked.</param>
internal sealed record FamilyPiece(
    string Name, bool Discrete, Expr From, Expr To, Expr Shape, Expr? Cdf, bool Normalized, IReadOnlyList<Requirement> Requirements)
{
    /// <summary>The value of each parameter, in the order of the family's row.</summary>
    public IReadOnlyList<Expr> Arguments { get; init; } = [];

    /// <summary>Set when the spread is 0, or may be for some inputs. The formulas have no meaning there.</summary>
    public Collapse? Collapse { get; init; }

    /// <summary>For a family that lists its probabilities: the values of <see cref="Shape"/> at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<Expr>? Masses { get; init; }
}

/// <summary>A condition that must hold for every value of the inputs, and a sentence that says so.</summary>
internal sealed record Requirement(Expr Condition, string Message, Site Site);
