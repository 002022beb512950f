using MathNet.Numerics.Distributions;

namespace Variates;

/// <summary>Lets a model stand where Math.NET Numerics expects one of its own distributions.</summary>
/// <remarks>
/// A model does not know its mode, entropy or skewness: those three properties throw <see cref="NotSupportedException"/>.
/// </remarks>
public static class MathNetInterop
{
    /// <summary>
    /// Returns a view of a real-valued law. If the law has atoms, they count in the CDF and the draws but not in the density.
    /// </summary>
    /// <param name="law">The law, such as <c>Latency.Law</c>.</param>
    /// <param name="random">The source of the draws; by default Math.NET's shared, thread-safe one.</param>
    public static IContinuousDistribution ToMathNet(this IUnivariateDistribution<double> law, Random? random = null) =>
        new ContinuousView(law, random);

    /// <summary>Returns a view of an integer-valued law.</summary>
    /// <param name="law">The law, such as <c>Die.Law</c>.</param>
    /// <param name="random">The source of the draws; by default Math.NET's shared, thread-safe one.</param>
    public static IDiscreteDistribution ToMathNet(this IUnivariateDistribution<int> law, Random? random = null) =>
        new DiscreteView(law, random);
}
