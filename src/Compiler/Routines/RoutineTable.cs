using Variates.Kernels.Bits64;
using static System.FormattableString;

namespace Variates.Compiler.Routines;

/// <summary>Finds the scalar code of a routine. It gives the same bits at build time and at run time.</summary>
internal static class RoutineTable
{
    /// <summary>The length of a range of routines that has one for each family.</summary>
    private const int Range = 1000;

    /// <summary>Computes a routine. It ignores the arguments that it does not take, and a family's gives NaN for a u that is NaN.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A family has no quantile for its arguments.</exception>
    public static double Evaluate(
        Routine routine, double a, double b, double c, double d, double e = 0, double f = 0, double g = 0, double h = 0) => routine switch
        {
            _ when IsQuick(routine) => QuickRoutines.Evaluate(routine, a, b, c),
            _ when IsIn(routine, Routine.Quantile) => double.IsNaN(a) ? Quantile(routine - Routine.Quantile, b, new(c, d, e, f, g)) : a,
            _ when IsIn(routine, Routine.CutQuantile) => CutQuantile(routine - Routine.CutQuantile, a, b, c, new(d, e, f, g, h)),
            _ when IsIn(routine, Routine.Cdf) => FamilyLaws.At(routine - Routine.Cdf).Law.TailAt(a, new(b, c, d, e, f)).Lower,
            _ => throw new NotSupportedException(Invariant($"This version of Variates has no routine {(int)routine}. Update the package.")),
        };

    public static bool IsQuick(Routine routine) => routine is >= Routine.QuickGamma and <= Routine.QuickNegativeBinomial;

    /// <summary>Whether a routine is in the range that another one starts.</summary>
    public static bool IsIn(Routine routine, Routine first) => routine >= first && routine - first < FamilyLaws.Count;

    /// <summary>The routine's name, for a comment in generated code.</summary>
    public static string NameOf(Routine routine)
    {
        int family = (int)routine % Range;
        return routine < Routine.Quantile ? routine.ToString() : $"{routine - family} of {FamilyLaws.At(family).Name}";
    }

    private static double Quantile(int family, double u, in FamilyArguments args)
    {
        double x = double.IsNaN(u) ? u : FamilyLaws.At(family).Law.Quantile(u, args);
        return double.IsNaN(x) && !double.IsNaN(u)
            ? throw NoQuantile(family, args, "An argument is outside its range, or too extreme for doubles.")
            : x;
    }

    private static double CutQuantile(int family, double u, double from, double to, in FamilyArguments args)
    {
        double x = double.IsNaN(u) ? u : FamilyLaws.At(family).Law.QuantileBetween(u, from, to, args);
        return double.IsNaN(x) && !double.IsNaN(u)
            ? throw NoQuantile(
                family, args, Invariant($"It is cut to [{from}, {to}], where it has no probability that doubles can resolve."))
            : x;
    }

    private static ArgumentOutOfRangeException NoQuantile(int family, in FamilyArguments args, string reason)
    {
        (string name, int count, _) = FamilyLaws.At(family);
        double[] values = [args.A, args.B, args.C, args.D, args.E];
        string listed = string.Join(", ", values.Take(count).Select(value => Invariant($"{value}")));
        return new(null, $"There is no draw of {name}({listed}). {reason}");
    }
}
