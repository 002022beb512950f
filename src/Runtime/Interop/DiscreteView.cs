using MathNet.Numerics.Distributions;

namespace Variates;

/// <summary>An integer-valued law as Math.NET sees it.</summary>
internal sealed class DiscreteView(IUnivariateDistribution<int> law, Random? random) : MathNetView<int>(law, random), IDiscreteDistribution
{
    public override double Median => Law.Quantile(0.5);

    public int Mode => throw Unknown("mode");

    // Math.NET writes an infinite end as the extreme int.
    public int Minimum => (int)Math.Max(Law.Minimum, int.MinValue);

    public int Maximum => (int)Math.Min(Law.Maximum, int.MaxValue);

    public double Probability(int k) => Law.Probability(k);

    public double ProbabilityLn(int k) => Math.Log(Law.Probability(k));
}
