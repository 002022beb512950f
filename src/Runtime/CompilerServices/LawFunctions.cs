using System.ComponentModel;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.CompilerServices;

/// <summary>
/// Answers questions about a model's law from the compiler's own form of it, which is built at the first question and
/// never touched by sampling. Threads take turns. For generated code only.
/// </summary>
/// <param name="carrier">The class whose <see cref="GeneratedModelAttribute"/> holds the law.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LawFunctions(Type carrier)
{
    private readonly object turn = new();
    private LawQueries? queries;
    private double[] inputs = [];
    private double[] coordinates = [];

    private LawQueries Queries => queries ??= new(SpecText.ReadSpec(Carrier.Text(carrier)));

    /// <summary>Converts a quantile, which may be infinite, to the nearest <see cref="int"/>.</summary>
    public static int SaturateToInt32(double quantile) => (int)Math.Clamp(quantile, int.MinValue, int.MaxValue);

    /// <summary>Converts a quantile, which may be infinite, to the nearest <see cref="long"/>.</summary>
    public static long SaturateToInt64(double quantile) => quantile >= long.MaxValue ? long.MaxValue : (long)Math.Max(quantile, long.MinValue);

    /// <summary>Returns P(X &lt;= x).</summary>
    public double Cdf(double x, ReadOnlySpan<double> given) => Ask(static (law, x, given) => law.Cdf(x, given), x, given);

    /// <summary>Returns P(X &gt; x).</summary>
    public double Survival(double x, ReadOnlySpan<double> given) => Ask(static (law, x, given) => law.Survival(x, given), x, given);

    /// <summary>Returns the density of the continuous part.</summary>
    public double Density(double x, ReadOnlySpan<double> given) => Ask(static (law, x, given) => law.Density(x, given), x, given);

    /// <summary>Returns P(X = x).</summary>
    public double Probability(double x, ReadOnlySpan<double> given) => Ask(static (law, x, given) => law.Probability(x, given), x, given);

    /// <summary>Returns the least x whose CDF is at least p.</summary>
    public double Quantile(double p, ReadOnlySpan<double> given) => Ask(static (law, p, given) => law.Quantile(p, given), p, given);

    /// <summary>Returns the density of a vector.</summary>
    public double JointDensity(ReadOnlySpan<double> point, ReadOnlySpan<double> given)
    {
        lock (turn)
        {
            return Queries.JointDensity(Keep(point, ref coordinates), Keep(given, ref inputs));
        }
    }

    private static double[] Keep(ReadOnlySpan<double> values, ref double[] buffer)
    {
        Array.Resize(ref buffer, values.Length);
        values.CopyTo(buffer);
        return buffer;
    }

    private double Ask(Func<LawQueries, double, double[], double> question, double argument, ReadOnlySpan<double> given)
    {
        lock (turn)
        {
            return question(Queries, argument, Keep(given, ref inputs));
        }
    }
}
