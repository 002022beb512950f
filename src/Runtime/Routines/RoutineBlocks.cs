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
        for (nint lane = 0; lane < count; lane++)
        {
            into[lane] = RoutineTable.Evaluate(
                routine, operands[0][lane], operands[1][lane], operands[2][lane], operands[3][lane],
                operands[4][lane], operands[5][lane], operands[6][lane], operands[7][lane]);
        }
    }

    /// <summary>The same for a routine of at most four operands.</summary>
    public static void Run(int width, Routine routine, Operands* operands, double* into, nint count)
    {
        double** all = stackalloc double*[] { operands->A, operands->B, operands->C, operands->D, into, into, into, into };
        Run(width, routine, all, into, count);
    }
}
