using Variates.Compiler.Families;
using Variates.Compiler.Formulas;

namespace Variates.Compiler.Solving;

/// <summary>What the formula of a term gives. The numbers are stored in generated code, and never change.</summary>
internal enum TermKind
{
    /// <summary>The probability of an atom at From.</summary>
    Atom = 0,

    /// <summary>Nothing: the term is a table of constants.</summary>
    Table = 1,
    Density = 2,
    Mass = 3,
    Quantile = 4,
}

/// <summary>How a landmark gives its marks. The numbers are stored in generated code, and never change.</summary>
internal enum LandmarkKind
{
    /// <summary>The formula reads only the inputs, and is the mark.</summary>
    Point = 0,

    /// <summary>The marks are the roots of the formula, which are searched for.</summary>
    Roots = 1,

    /// <summary>The marks are the values of the formula at whole numbers. Its inverse is the landmark's Level.</summary>
    Lattice = 2,
}

/// <summary>
/// One component of a law, with all the algebra done that the solver needs: what is left for the run time is arithmetic.
/// It applies where <paramref name="When"/> holds. With a <paramref name="Weight"/> it is scaled to carry that probability.
/// </summary>
internal sealed record Term(TermKind Kind, Expr When, Expr From, Expr To, Expr Formula, Expr? Weight)
{
    /// <summary>For a density, an antiderivative; for a quantile function, its derivative.</summary>
    public Expr? Companion { get; init; }

    public FamilyCall? Family { get; init; }

    /// <summary>The interval over which the formula is scaled to total 1, where that is more than the term's own.</summary>
    public (Expr From, Expr To)? Whole { get; init; }

    public IReadOnlyList<Landmark> Landmarks { get; init; } = [];

    /// <summary>False for a mass formula that is no smooth integrand between the integers, and so must be summed term by term.</summary>
    public bool IsSmooth { get; init; } = true;

    public Bins? Table { get; init; }

    /// <summary>For a marginal of a joint law: the integral that stands in for the formula.</summary>
    public InnerIntegral? Inner { get; init; }
}

/// <summary>Says where a formula may peak, or with <paramref name="IsRough"/> jump, kink or have a pole, at any inputs.</summary>
internal sealed record Landmark(LandmarkKind Kind, Expr Formula, bool IsRough, Expr? Level = null);

/// <summary>Masses in increasing order, each spread evenly from its start to its end. An atom starts where it ends.</summary>
internal sealed record Bins(double[] Starts, double[] Ends, double[] Masses);

/// <summary>The total of a <paramref name="Term"/> that reads the outer variable in <paramref name="OuterSlot"/>.</summary>
internal sealed record InnerIntegral(int OuterSlot, Term Term);
