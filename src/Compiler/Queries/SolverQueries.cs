using System.Runtime.CompilerServices;
using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Solving;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Queries;

/// <summary>
/// Answers with the solver, which integrates on the stack whatever a question needs, and so takes no lock and allocates nothing.
/// </summary>
internal sealed unsafe class SolverQueries
{
    /// <summary>
    /// Each answer visits every term, so a law with no inputs and more pieces than this is quicker searched in wide numbers.
    /// </summary>
    private const int MostFixedPieces = 64;

    /// <summary>The algebra that may be spent on a law's landmarks, which is about a second.</summary>
    private const long PlanningWork = 5_000_000;

    /// <summary>
    /// This holds values to 1e-13 and panels to 4e-13. Both are bounds, and the real errors are ten to a hundred times less.
    /// </summary>
    private static readonly ErrorShares Accuracy = new(Tolerance: 3e-12, KeepsTails: false);

    private readonly Mixture law;
    private readonly MemoryHost host;

    /// <summary>For a law with no inputs: the solver's state once every piece is scaled, which spares a density all integration.</summary>
    private readonly double[]? scaled;

    private SolverQueries(Mixture law)
    {
        this.law = law;
        host = new(law);
        if (law.Inputs == 0 && host.FitsOnStack)
        {
            double[] state = new double[law.Layout.Bytes / sizeof(double)];
            fixed (double* block = new double[host.StackLength])
            {
                host.Run(new Snapshot(state), null, block, out Failure failure);
                scaled = failure == Failure.None ? state : null;
            }
        }
    }

    /// <summary>Null for a law that the solver cannot take, or has no advantage on.</summary>
    public static SolverQueries? Of(Declaration declaration, int inputs)
    {
        bool isWorthwhile = inputs > 0 || declaration.Pieces.Count is > 0 and <= MostFixedPieces;
        if (!isWorthwhile || declaration.Pieces.Any(piece => piece.Kind == PieceKind.Derived))
        {
            return null;
        }

        try
        {
            List<Term> terms = TermPlanner.Plan(declaration, new Budget(PlanningWork, CancellationToken.None));
            return new(new Mixture(new(terms, inputs, declaration.Normalize, Accuracy)));
        }
        catch (FaultException)
        {
            return null;
        }
    }

    /// <summary>The answer, or NaN where the solver cannot vouch for it.</summary>
    [SkipLocalsInit]
    public double Answer(Question question, double x, double* given)
    {
        if (scaled is not null && question is Question.Density or Question.LogDensity)
        {
            return ScaledDensity(question, x);
        }

        double* block = stackalloc double[host.StackLength];
        MemoryHost.Clear(block);
        return host.Run(new Query(question, x), given, block, out _);
    }

    /// <summary>The value that a question about a density or a probability asks for.</summary>
    private static double Present(Question question, Wide height)
    {
        if (question is Question.Density or Question.Probability || height.IsNaN)
        {
            return (double)height;
        }

        // Outside this range a double has lost digits, or all of the value.
        const double LeastPlain = 1e-300;
        return (double)height is > LeastPlain and < 1 / LeastPlain ? DoubleMath.Log((double)height) : (double)WideMath.Log(height);
    }

    [SkipLocalsInit]
    private double ScaledDensity(Question question, double x)
    {
        double* block = stackalloc double[scaled!.Length];
        fixed (double* state = scaled)
        {
            Buffer.MemoryCopy(state, block, law.Layout.Bytes, law.Layout.Bytes);
        }

        return Present(question, double.IsInfinity(x) ? Wide.Zero : law.Density(new(block), x));
    }

    private readonly struct Query(Question question, double x) : IWork
    {
        public double Run(Mixture law, SolverMemory memory)
        {
            if (question is Question.Cdf or Question.Survival)
            {
                (Wide below, Wide above) = law.Split(memory, x);
                return (double)(question == Question.Cdf ? below : above);
            }

            bool isOfAtom = question is Question.Probability or Question.LogProbability;
            return Present(question, double.IsInfinity(x) ? Wide.Zero : law.Height(memory, x, isOfAtom));
        }
    }

    /// <summary>Tabulates the law, and copies all but its panels.</summary>
    private readonly struct Snapshot(double[] state) : IWork
    {
        public double Run(Mixture law, SolverMemory memory)
        {
            law.Tabulate(memory);
            for (int i = 0; i < state.Length; i++)
            {
                state[i] = memory.At<double>(0)[i];
            }

            return 0;
        }
    }
}
