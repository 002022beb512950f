using Variates.Compiler.Routines;

namespace Variates.Kernels;

/// <summary>Runs a routine over a block, with the bits of a scalar loop.</summary>
internal static unsafe class RoutineBlocks
{
    /// <summary>Computes <paramref name="count"/> lanes, a multiple of 8.</summary>
    /// <param name="width">The bits of the machine's vectors: 64, 128, 256 or 512.</param>
    /// <param name="routine">What to compute.</param>
    /// <param name="operands">Eight whole blocks, never constants. Those that the routine does not take hold anything.</param>
    /// <param name="into">The results, which may overwrite an operand.</param>
    /// <param name="count">The length of the blocks.</param>
    public static void Run(int width, Routine routine, double** operands, double* into, nint count)
    {
        if (RoutineTable.IsQuick(routine))
        {
            RunQuick(width, routine, operands, into, count);
            return;
        }

        // Nearly every candidate stands, and is then only copied.
        bool hasCandidate = RoutineTable.IsIn(routine, Routine.Quantile);
        double* first = operands[0];
        for (nint lane = 0; lane < count; lane++)
        {
            into[lane] = hasCandidate && !double.IsNaN(first[lane]) ? first[lane] : RunLane(routine, operands, lane);
        }
    }

    /// <summary>Runs a quick routine over spans of one length, which need not be whole vectors.</summary>
    public static void RunQuick(Routine routine, ReadOnlySpan<double> u, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> into)
    {
        const int WidestVector = 8;
        int whole = into.Length & -WidestVector;
        fixed (double* uniforms = u, first = a, second = b, results = into)
        {
            double** operands = stackalloc double*[] { uniforms, first, second };
            RunQuick(Dispatch.Widest, routine, operands, results, whole);
        }

        for (int lane = whole; lane < into.Length; lane++)
        {
            into[lane] = CompilerServices.Routines.Call((int)routine, u[lane], a[lane], b[lane]);
        }
    }

    private static double RunLane(Routine routine, double** x, nint lane) =>
        RoutineTable.Evaluate(routine, x[0][lane], x[1][lane], x[2][lane], x[3][lane], x[4][lane], x[5][lane], x[6][lane], x[7][lane]);

    private static void RunQuick(int width, Routine routine, double** operands, double* into, nint count)
    {
        switch (width)
        {
#if NET
            case 512:
                Bits512.QuickBlocks.Run(routine, operands, into, count);
                break;
            case 256:
                Bits256.QuickBlocks.Run(routine, operands, into, count);
                break;
            case 128:
                Bits128.QuickBlocks.Run(routine, operands, into, count);
                break;
#endif
            default:
                Bits64.QuickBlocks.Run(routine, operands, into, count);
                break;
        }
    }
}
