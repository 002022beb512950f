using System.ComponentModel;
using System.Runtime.CompilerServices;
using Variates.Compiler.Routines;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
#endif

namespace Variates.CompilerServices;

/// <summary>The numbered functions that samplers call, for one draw. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Routines
{
    /// <summary>Computes the routine of a given number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Call(
        int routine, double a, double b = 0, double c = 0, double d = 0, double e = 0, double f = 0, double g = 0, double h = 0)
    {
        if (routine >= (int)Routine.Quantile && routine < (int)Routine.CutQuantile && !double.IsNaN(a))
        {
            return a;
        }

#if NET
        if (Vector128.IsHardwareAccelerated && RoutineTable.IsQuick((Routine)routine))
        {
            return Quick((Routine)routine, a, b, c);
        }
#endif
        return RoutineTable.Evaluate((Routine)routine, a, b, c, d, e, f, g, h);
    }
#if NET

    /// <summary>Works in a 128-bit vector, where a comparison gives its mask without a trip through the integer registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Quick(Routine routine, double u, double first, double second) =>
        QuickRoutines.Evaluate(routine, Create(u), Create(first), Create(second)).ToScalar();
#endif
}
