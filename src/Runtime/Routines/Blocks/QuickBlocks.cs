// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Routines;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Runs the quick routines a vector at a time.</summary>
internal static unsafe class QuickBlocks
{
    [MethodImpl(Compilation.Loop)]
    public static void Run(Routine routine, double** operands, double* into, nint count)
    {
        var u = (V*)operands[0];
        var first = (V*)operands[1];
        var second = (V*)operands[2];
        for (var result = (V*)into; result < into + count; result++, u++, first++, second++)
        {
            *result = QuickRoutines.Evaluate(routine, *u, *first, *second);
        }
    }
}
