using System.ComponentModel;
using Variates.Compiler.Routines;

namespace Variates.CompilerServices;

/// <summary>The numbered functions that samplers call, for one draw. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Routines
{
    /// <summary>Computes the routine of a given number.</summary>
    public static double Call(
        int routine, double a, double b = 0, double c = 0, double d = 0, double e = 0, double f = 0, double g = 0, double h = 0) =>
        RoutineTable.Evaluate((Routine)routine, a, b, c, d, e, f, g, h);
}
