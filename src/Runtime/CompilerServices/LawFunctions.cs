using System.ComponentModel;
using System.Text;
using Variates.Compiler.Models;
using Variates.Compiler.Queries;
using Variates.Compiler.Specs;

namespace Variates.CompilerServices;

/// <summary>
/// Answers questions about a model's law from the compiler's own form of it, which is built at the first question and
/// never touched by sampling. Thread-safe. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class LawFunctions
{
    private readonly Type? carrier;

    // Threads that race to make one of these make equal ones, so it does not matter whose is kept.
    private volatile ModelSpec? spec;
    private volatile LawQueries? queries;
    private volatile JointDensityQuery? joint;

    /// <summary>Reads the law from the <see cref="GeneratedModelAttribute"/> of a class.</summary>
    public LawFunctions(Type carrier) => this.carrier = carrier;

    /// <summary>Reads the law from its text in UTF-8.</summary>
    public LawFunctions(ReadOnlySpan<byte> text) => spec = SpecText.ReadSpec(Encoding.UTF8.GetString(text));

    private ModelSpec Spec => spec ??= SpecText.ReadSpec(Carrier.Text(carrier!));

    private LawQueries Queries => queries ??= new(Spec);

    /// <summary>Converts a quantile, which may be infinite, to the nearest <see cref="int"/>.</summary>
    public static int SaturateToInt32(double quantile) => (int)Math.Clamp(quantile, int.MinValue, int.MaxValue);

    /// <summary>Converts a quantile, which may be infinite, to the nearest <see cref="long"/>.</summary>
    public static long SaturateToInt64(double quantile) =>
        quantile >= long.MaxValue ? long.MaxValue : (long)Math.Max(quantile, long.MinValue);

    /// <summary>Returns P(X &lt;= x).</summary>
    public double Cdf(double x, ReadOnlySpan<double> given) => Answer(Question.Cdf, x, given);

    /// <summary>Returns P(X &gt; x).</summary>
    public double Survival(double x, ReadOnlySpan<double> given) => Answer(Question.Survival, x, given);

    /// <summary>Returns the density of the continuous part.</summary>
    public double Density(double x, ReadOnlySpan<double> given) => Answer(Question.Density, x, given);

    /// <summary>Returns P(X = x).</summary>
    public double Probability(double x, ReadOnlySpan<double> given) => Answer(Question.Probability, x, given);

    /// <summary>Returns the logarithm of the density, also where the density underflows.</summary>
    public double LogDensity(double x, ReadOnlySpan<double> given) => Answer(Question.LogDensity, x, given);

    /// <summary>Returns the logarithm of P(X = x), also where that underflows.</summary>
    public double LogProbability(double x, ReadOnlySpan<double> given) => Answer(Question.LogProbability, x, given);

    /// <summary>Returns the least x whose CDF is at least p.</summary>
    public unsafe double Quantile(double p, ReadOnlySpan<double> given)
    {
        fixed (double* inputs = given)
        {
            return Queries.Quantile(p, inputs);
        }
    }

    /// <summary>Returns the mean.</summary>
    public double Mean(ReadOnlySpan<double> given) => Moments(given).Mean;

    /// <summary>Returns the variance.</summary>
    public double Variance(ReadOnlySpan<double> given) => Moments(given).Variance;

    /// <summary>Returns the lower end of the support.</summary>
    public double Minimum(ReadOnlySpan<double> given) => Quantile(0, given);

    /// <summary>Returns the upper end of the support.</summary>
    public double Maximum(ReadOnlySpan<double> given) => Quantile(1, given);

    /// <summary>Returns the density of a vector.</summary>
    public unsafe double JointDensity(ReadOnlySpan<double> point, ReadOnlySpan<double> given)
    {
        fixed (double* coordinates = point, inputs = given)
        {
            return (joint ??= new(Spec)).At(coordinates, inputs);
        }
    }

    private unsafe double Answer(Question question, double x, ReadOnlySpan<double> given)
    {
        fixed (double* inputs = given)
        {
            return Queries.Answer(question, x, inputs);
        }
    }

    private unsafe (double Mean, double Variance) Moments(ReadOnlySpan<double> given)
    {
        fixed (double* inputs = given)
        {
            return Queries.Moments(inputs);
        }
    }
}
