using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.Distributions;

namespace Variates;

/// <summary>What Math.NET's continuous and discrete distributions have in common.</summary>
internal abstract class MathNetView<T> : IUnivariateDistribution
{
    private Random? _random;

    protected MathNetView(IUnivariateDistribution<T> law, Random? random) =>
        (Law, _random) = (law ?? throw new ArgumentNullException(nameof(law)), random);

    [AllowNull]
    public Random RandomSource
    {
        get => _random ?? MathNet.Numerics.Random.SystemRandomSource.Default;
        set => _random = value;
    }

    public double Mean => Law.Mean;

    public double Variance => Law.Variance;

    public double StdDev => Math.Sqrt(Law.Variance);

    public double Entropy => throw Unknown("entropy");

    public double Skewness => throw Unknown("skewness");

    public abstract double Median { get; }

    protected IUnivariateDistribution<T> Law { get; }

    public double CumulativeDistribution(double x) => Law.Cdf(x);

    public T Sample()
    {
        var source = new SystemRandomSource(RandomSource);
        return Law.Sample(ref source);
    }

    public void Samples(T[] values)
    {
        var source = new SystemRandomSource(RandomSource);
        Law.Fill(ref source, values ?? throw new ArgumentNullException(nameof(values)));
    }

    public IEnumerable<T> Samples()
    {
        while (true)
        {
            yield return Sample();
        }
    }

    protected static NotSupportedException Unknown(string property) => new($"A Variates model does not know its {property}.");
}
