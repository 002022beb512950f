namespace Variates.Compiler.Solving;

/// <summary>A piece of work in a memory that holds the inputs. It is a struct, so that running it allocates nothing.</summary>
internal interface IWork
{
    double Run(Mixture law, SolverMemory memory);
}

/// <summary>
/// Runs work in the caller's memory, which is on the stack. For the rare law or inputs that need more panels than fit there, it runs
/// the work again in a larger buffer that the thread keeps. The result does not depend on which of them it ran in.
/// </summary>
internal sealed unsafe class MemoryHost
{
    /// <summary>A smooth density takes about 10 panels, and a pole or a narrow peak about 15 more. These take 31 KB.</summary>
    private const int StackPanels = 160;

    /// <summary>More state than this, from a law of hundreds of terms, is not put on the stack.</summary>
    private const int MostStackStateBytes = 64 * 1024;

    /// <summary>The capacities that are tried on the heap. The last takes 3 MB.</summary>
    private static readonly int[] HeapPanels = [2048, 16384];

    [ThreadStatic]
    private static double[]? heap;

    /// <summary>The law whose state the thread's buffer holds.</summary>
    [ThreadStatic]
    private static Mixture? tenant;

    private readonly Mixture law;

    public MemoryHost(Mixture law)
    {
        this.law = law;
        FitsOnStack = law.Layout.Bytes <= MostStackStateBytes;
        StackLength = FitsOnStack ? LengthFor(StackPanels) : sizeof(SolverMemory.Header) / sizeof(double);
    }

    public bool FitsOnStack { get; }

    /// <summary>How many doubles the caller's memory must have.</summary>
    public int StackLength { get; }

    /// <summary>Makes memory an empty memory, without the cost of clearing all of it.</summary>
    public static void Clear(double* memory) => new SolverMemory(memory).State = default;

    /// <summary>Returns the result of the work, or NaN with the reason. A tabulation at the same inputs is not done again.</summary>
    public double Run<TWork>(TWork work, double* given, double* memory, out Failure failure)
        where TWork : struct, IWork
    {
        failure = Failure.Full;
        double result = FitsOnStack ? RunIn(new(memory), StackPanels, work, given, out failure) : double.NaN;
        for (int i = 0; i < HeapPanels.Length && failure == Failure.Full; i++)
        {
            if (!(heap?.Length >= LengthFor(HeapPanels[i])))
            {
                (heap, tenant) = (new double[LengthFor(HeapPanels[i])], null);
            }

            fixed (double* buffer = heap)
            {
                var larger = new SolverMemory(buffer);
                larger.State.IsReady &= tenant == law && larger.State.Capacity >= HeapPanels[i];
                tenant = law;
                result = RunIn(larger, HeapPanels[i], work, given, out failure);
            }
        }

        return result;
    }

    private int LengthFor(int panels)
    {
        int panelBytes = law.Layout.NeedsPanels ? panels * SolverMemory.BytesPerPanel : 0;
        return (law.Layout.Bytes + panelBytes) / sizeof(double);
    }

    private double RunIn<TWork>(SolverMemory memory, int panels, TWork work, double* given, out Failure failure)
        where TWork : struct, IWork
    {
        if (!memory.IsReadyFor(given, law.Inputs))
        {
            memory.Reset(law.Layout.Bytes, panels, given, law.Inputs);
        }

        double result = work.Run(law, memory);
        failure = memory.State.Failure;
        return failure == Failure.None ? result : double.NaN;
    }
}
