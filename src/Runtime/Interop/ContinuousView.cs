using MathNet.Numerics.Distributions;

namespace Variates;

/// <summary>A real-valued law as Math.NET sees it.</summary>
internal sealed class ContinuousView(IUnivariateDistribution<double> law, Random? random)
    : MathNetView<double>(law, random), IContinuousDistribution
{
    public override double Median => Law.Quantile(0.5);

    public double Mode => throw Unknown("mode");

    public double Minimum => Law.Minimum;

    public double Maximum => Law.Maximum;

    public double Density(double x) => Law.Density(x);

    public double DensityLn(double x) => Math.Log(Law.Density(x));
}
