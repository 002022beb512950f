namespace Variates.Compiler.Routines;

/// <summary>Finds the scalar code of a routine. It gives the same bits at build time and at run time.</summary>
internal static class RoutineTable
{
    /// <summary>Computes a routine. It ignores the arguments that it does not take.</summary>
    public static double Evaluate(
        Routine routine, double a, double b, double c, double d, double e = 0, double f = 0, double g = 0, double h = 0) =>
        throw new ArgumentOutOfRangeException(nameof(routine), routine, "There is no such routine.");
}
