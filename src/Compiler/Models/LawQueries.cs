using System.Runtime.CompilerServices;
using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Numerics;
using Variates.Compiler.Queries;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>
/// Answers the descriptive members of a valid law at run time. Thread-safe. A question goes to the quickest that can answer it: the table
/// of a law with no inputs, a family's routines, the solver, and last the law in wide numbers, which alone locks and allocates.
/// </summary>
internal sealed unsafe class LawQueries
{
    /// <summary>The CDFs of the solver and of the wide law differ by less than this share of the nearer tail.</summary>
    private const double Disagreement = 1e-11;

    private readonly FamilyQueries? family;
    private readonly SolverQueries? solver;
    private readonly WideQueries wide;

    /// <summary>Set for a scaled count that is too wide to list, for which it gives every answer.</summary>
    private readonly SteppedQueries? stepped;
    private readonly Lazy<JointDensityQuery>? joint;
    private readonly bool isFixed;

    /// <summary>Whether the wide law holds all there is: it cannot be integrated further, or has no tail to follow.</summary>
    private readonly bool isComplete;
    private readonly bool isContinuous;

    /// <summary>Whether the law is fixed and may hold bins or many flat pieces, whose density the table knows.</summary>
    private readonly bool mayBeFlat;

    // Threads that race to make the table make equal ones, so it does not matter whose is kept.
    private volatile TailTable? table;

    public LawQueries(ModelSpec spec)
        : this(DeclarationReader.Read(spec, Budget.Unlimited()), spec.Inputs.Count) => joint = new(() => new(spec));

    public LawQueries(Declaration declaration, int inputs = 0)
    {
        wide = new(declaration, inputs);
        if (inputs == 0 && SteppedCount.Of(declaration, Budget.Unlimited()) is { } count)
        {
            stepped = new(count);
            return;
        }

        Declaration inDoubles = RoundedFamilies.SpellOut(declaration);
        family = FamilyQueries.Of(inDoubles);
        solver = family is null ? SolverQueries.Of(inDoubles, inputs) : null;
        (isFixed, isComplete, isContinuous) = (inputs == 0, declaration.Pieces.Count == 0, declaration.IsContinuous);
        mayBeFlat = isFixed && declaration.Pieces.All(piece => piece.Kind != PieceKind.Derived);
    }

    /// <summary>For a finished law, which nothing else may use from now on.</summary>
    public LawQueries(Law law)
    {
        wide = new(law);
        (isFixed, isComplete, isContinuous) = (true, true, law.Atoms.Count == 0 && !law.Floored);
    }

    /// <summary>How many calls of <see cref="Answer(Question, double, double*)"/> the wide law had to answer.</summary>
    public int WideAnswers => wide.Answers;

    private TailTable Table => table ?? Tabulate();

    /// <summary>Answers a question at x. <paramref name="given"/> points to the inputs, and may be null if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Answer(Question question, double x, double* given)
    {
        double answer = question switch
        {
            Question.Cdf or Question.Survival when isFixed => Table.Tail(x, upper: question == Question.Survival),
            Question.Probability when isFixed => Table.Probability(x),
            _ => family is null ? double.NaN : family.Answer(question, x, given),
        };
        return double.IsNaN(answer) ? AnswerSlowly(question, x, given) : answer;
    }

    public double Cdf(double x, double[] given) => Answer(Question.Cdf, x, given);

    public double Survival(double x, double[] given) => Answer(Question.Survival, x, given);

    public double Density(double x, double[] given) => Answer(Question.Density, x, given);

    public double Probability(double x, double[] given) => Answer(Question.Probability, x, given);

    public double LogDensity(double x, double[] given) => Answer(Question.LogDensity, x, given);

    public double LogProbability(double x, double[] given) => Answer(Question.LogProbability, x, given);

    /// <summary>The least x whose <see cref="Cdf"/> is at least p.</summary>
    public double Quantile(double p, double* given)
    {
        // A fixed law is integrated only once, but a family would be integrated again for each new set of arguments.
        double ofFamily = !isFixed && family is not null && p is > 0 and < 1 ? family.Quantile(p, given) : double.NaN;
        if (!double.IsNaN(ofFamily))
        {
            return ofFamily;
        }

        if (stepped is not null)
        {
            return stepped.Quantile(p);
        }

        double x = wide.Quantile(p, given);
        if (isContinuous || p <= 0 || p >= 1)
        {
            return x;
        }

        // Where p is the CDF at an atom, its last bits decide between that atom and the next. They must be the bits that Cdf gives.
        double margin = (Disagreement * Math.Min(p, 1 - p)) + (p * LawSummary.LeastUniform);
        double before = wide.Quantile(p - margin, given);
        double after = p + margin < 1 ? wide.Quantile(p + margin, given) : x;
        if (before < x && IsAtom(before, given) && Answer(Question.Cdf, before, given) >= p)
        {
            return before;
        }

        return after > x && IsAtom(x, given) && IsAtom(after, given) && Answer(Question.Cdf, x, given) < p ? after : x;
    }

    public double Quantile(double p, double[] given)
    {
        fixed (double* inputs = given)
        {
            return Quantile(p, inputs);
        }
    }

    public double JointDensity(double[] point, double[] given) => joint!.Value.At(point, given);

    public (double Mean, double Variance) Moments(double* given) => stepped?.Moments() ?? wide.Moments(given);

    private bool IsAtom(double x, double* given) => Answer(Question.Probability, x, given) > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Answer(Question question, double x, double[] given)
    {
        fixed (double* inputs = given)
        {
            return Answer(question, x, inputs);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double AnswerSlowly(Question question, double x, double* given)
    {
        if (stepped is not null)
        {
            return stepped.Answer(question, x);
        }

        double answer = family?.Answer(question, x, given) ?? solver?.Answer(question, x, given) ?? FromTable(question, x);
        return double.IsNaN(answer) ? wide.Answer(question, x, given) : answer;
    }

    /// <summary>What the table knows beside tails and atoms, for a law that is too large for the solver or has no formula.</summary>
    private double FromTable(Question question, double x) => !isFixed ? double.NaN : question switch
    {
        Question.Density when mayBeFlat => Table.FlatDensity(x),
        Question.LogDensity when mayBeFlat => DoubleMath.Log(Table.FlatDensity(x)),
        Question.LogProbability => DoubleMath.Log(Table.Probability(x)),
        _ => double.NaN,
    };

    private TailTable Tabulate() => table = wide.Read(null, law => new TailTable(law, isComplete));
}
