using System.Globalization;
using System.Runtime.CompilerServices;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Solving;

/// <summary>
/// The solved method: each draw integrates the law at its inputs and inverts the CDF, in a bounded number of steps and with no
/// allocation. It is always made from its stored <see cref="Text"/>, so the build verifies the very sampler that runs. Thread-safe.
/// </summary>
internal sealed unsafe class SolvedLaw
{
    /// <summary>Each level of a marginal costs some hundred times the one inside it. With one, a draw takes about a millisecond.</summary>
    private const int MostInner = 1;

    private readonly MemoryHost host;
    private readonly double tolerance;

    public SolvedLaw(string text)
    {
        SolverSpec spec = TermText.Read(text);
        (Text, Inputs, tolerance) = (text, spec.Inputs, spec.Accuracy.Tolerance);
        host = new(new Mixture(spec));
    }

    /// <summary>What generated code holds of the law.</summary>
    public string Text { get; }

    public int Bytes => Text.Length;

    public int Inputs { get; }

    /// <summary>How many doubles of memory a draw needs.</summary>
    public int MemoryLength => host.StackLength;

    /// <summary>Why the solver cannot take a law, or null if it can.</summary>
    public static string? Obstacle(Declaration declaration)
    {
        if (declaration.Pieces.Any(piece => piece.Kind == PieceKind.Derived))
        {
            return "a piece is computed from other laws, and has no formula";
        }

        if (declaration.Pieces.Any(piece => piece.Inner.Count(side => side.From != side.To) > MostInner))
        {
            return "each value of its density is an integral over two or more other components, which is too slow to repeat at every draw";
        }

        IEnumerable<Call> calls = declaration.Formulas.SelectMany(formula => formula.Nodes()).OfType<Call>();
        IEnumerable<Function> functions = calls.Select(call => call.Function).Distinct();
        Function? unknown = functions.FirstOrDefault(each => each.Table is null && FormulaReader.FunctionNamed(each.Name) != each);
        return unknown is null ? null : $"'{unknown.Name}' cannot be evaluated at run time";
    }

    /// <summary>
    /// Plans a law that has no <see cref="Obstacle"/>. With <paramref name="relativeTails"/> the tolerance is a share of the tail.
    /// </summary>
    public static SolvedLaw Of(Declaration declaration, int inputs, double tolerance, bool relativeTails, Budget budget)
    {
        var spec = new SolverSpec(TermPlanner.Plan(declaration, budget), inputs, declaration.Normalize, new(tolerance, relativeTails));
        return new(TermText.Write(spec));
    }

    /// <summary>The draw for u, with memory of its own.</summary>
    [SkipLocalsInit]
    public double Invert(double u, double* given)
    {
        double* memory = stackalloc double[MemoryLength];
        MemoryHost.Clear(memory);
        return Invert(u, given, memory);
    }

    /// <summary>
    /// The draw for u. The memory starts as zeros, and keeps the law from one call to the next while the inputs stay the same.
    /// </summary>
    public double Invert(double u, double* given, double* memory)
    {
        double x = host.Run(new Draw(u), given, memory, out Failure failure);
        return failure == Failure.None ? x : throw Explain(failure, u, given);
    }

    /// <summary>The draws for many u at the same inputs, with NaN where a draw would throw.</summary>
    public double[] Invert(double[] uniforms, double[] inputs)
    {
        double[] draws = new double[uniforms.Length];
        fixed (double* given = inputs, memory = new double[MemoryLength])
        {
            for (int i = 0; i < draws.Length; i++)
            {
                draws[i] = host.Run(new Draw(uniforms[i]), given, memory, out _);
            }
        }

        return draws;
    }

    private ArithmeticException Explain(Failure failure, double u, double* given)
    {
        static string Figure(double value) => value.ToString("R", CultureInfo.InvariantCulture);
        string[] values = new string[Inputs];
        for (int i = 0; i < Inputs; i++)
        {
            values[i] = Figure(given[i]);
        }

        string cause = failure switch
        {
            Failure.Full => "the law has too many peaks, kinks or waves there",
            Failure.Undefined => "a bound, weight, probability or condition is undefined or negative there",
            Failure.Total => "the total probability is not 1 there, or a piece with a weight holds none",
            Failure.Overflow => "the draw is beyond the range of a double",
            _ => $"the law cannot be integrated to the tolerance of {Figure(tolerance)} there",
        };
        return new($"No draw can be made for u = {Figure(u)} at the inputs ({string.Join(", ", values)}): {cause}.");
    }

    private readonly struct Draw(double u) : IWork
    {
        public double Run(Mixture law, SolverMemory memory)
        {
            if (!memory.State.IsReady)
            {
                law.Tabulate(memory);
                (memory.State.IsReady, memory.State.OfTabulation) = (true, memory.State.Failure);
            }

            // An earlier draw's failure is not this one's.
            memory.State.Failure = memory.State.OfTabulation;
            return memory.HasFailed ? double.NaN : new QuantileSearch(law, memory, u).Run();
        }
    }
}
