using System.Runtime.CompilerServices;
using Variates.Compiler.Declarations;
using Variates.Compiler.Routines;
using Variates.Compiler.Solving;

namespace Variates.Compiler.Queries;

/// <summary>Answers for a law that is one named family, whole and unscaled, straight from the family's routines.</summary>
internal sealed unsafe class FamilyQueries(FamilyLaw law, ArgumentFormulas formulas)
{
    private readonly bool isDiscrete = law.IsDiscrete;

    /// <summary>Null if the law is anything else.</summary>
    public static FamilyQueries? Of(Declaration declaration)
    {
        if (declaration is not { Atoms: [], Populations: [], Pieces: [{ Family: { IsPlain: true, IsCut: false } family } piece] })
        {
            return null;
        }

        return piece.When.Is(1) && FamilyLaws.Find(family.Name) is { } law ? new(law, new(family)) : null;
    }

    /// <summary>The answer, or NaN where the routines cannot give it.</summary>
    /// <remarks>Callers pass a constant question, so inlining leaves only its own case.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Answer(Question question, double x, double* given)
    {
        // Input i is slot i + 1, and the arguments never read slot 0.
        formulas.Read(given - 1, out FamilyArguments arguments);
        return question switch
        {
            Question.Cdf => law.TailAt(x, arguments).Lower,
            Question.Survival => law.TailAt(x, arguments).Upper,
            Question.Density => isDiscrete ? 0 : law.Density(x, arguments),
            Question.LogDensity => isDiscrete ? double.NegativeInfinity : law.LogDensity(x, arguments),
            Question.Probability => isDiscrete ? law.Density(x, arguments) : IsOnlyValue(x, arguments) ? 1 : 0,
            _ => isDiscrete ? law.LogDensity(x, arguments) : IsOnlyValue(x, arguments) ? 0 : double.NegativeInfinity,
        };
    }

    /// <summary>The least x whose CDF is at least p, for p inside (0, 1); or NaN where the routines cannot give it.</summary>
    public double Quantile(double p, double* given)
    {
        formulas.Read(given - 1, out FamilyArguments arguments);
        double x = law.Quantile(p, arguments);
        if (!isDiscrete)
        {
            return x;
        }

        // A draw's quantile is the least count whose CDF exceeds p. Where p is the CDF at a count, the answer is the one before it.
        bool Reaches(double count) => law.TailAt(count, arguments).Lower >= p;
        return Reaches(x - 1) ? x - 1 : Reaches(x) ? x : x + 1;
    }

    /// <summary>Whether the spread is 0, which makes a continuous family an atom, and the atom is at x.</summary>
    private bool IsOnlyValue(double x, in FamilyArguments arguments) => law.Support(arguments) == (x, x);
}
