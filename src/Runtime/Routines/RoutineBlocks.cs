using Variates.Compiler.Routines;

namespace Variates.Kernels;

/// <summary>Runs a routine over a block, with the bits of a scalar loop.</summary>
internal static unsafe class RoutineBlocks
{
    /// <summary>Computes <paramref name="count"/> lanes, a multiple of 8.</summary>
    /// <param name="width">The bits of the machine's vectors: 64, 128, 256 or 512.</param>
    /// <param name="routine">What to compute.</param>
    /// <param name="operands">Whole blocks, never constants. Those that the routine does not take hold anything.</param>
    /// <param name="into">The results, which may overwrite an operand.</param>
    /// <param name="count">The length of the blocks.</param>
    public static void Run(int width, Routine routine, Operands* operands, double* into, nint count)
    {
        for (nint lane = 0; lane < count; lane++)
        {
            into[lane] = RoutineTable.Evaluate(routine, operands->A[lane], operands->B[lane], operands->C[lane], operands->D[lane]);
        }
    }
}
