// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Routines;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>The routines that are written once for a lone double, and compiled again for each vector width.</summary>
internal static class QuickRoutines
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Evaluate(Routine routine, V u, V first, V second) => routine switch
    {
        Routine.QuickGamma => QuickShapes.Gamma(u, first),
        Routine.QuickOdds => QuickShapes.Odds(u, first, second),
        Routine.QuickPoisson => QuickCounts.Poisson(u, first),
        Routine.QuickBinomial => QuickCounts.Binomial(u, first, second),
        _ => QuickCounts.NegativeBinomial(u, first, second),
    };
}
