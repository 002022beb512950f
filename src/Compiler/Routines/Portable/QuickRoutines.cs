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
