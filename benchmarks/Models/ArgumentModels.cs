namespace Variates.Benchmarks;

/// <summary>New arguments for every call: shapes and means from 0.5 to 100, any probability, and up to 1,000 trials.</summary>
internal sealed class ArgumentColumns
{
    public const int Length = 1024;

    public double[] First { get; } = Column(seed: 1, random => 0.5 + (99.5 * random.NextDouble()));

    public double[] Second { get; } = Column(seed: 2, random => 0.5 + (99.5 * random.NextDouble()));

    public double[] Chances { get; } = Column(seed: 3, random => random.NextDouble());

    public int[] Trials { get; } = Column(seed: 4, random => random.Next(1, 1001));

    private static T[] Column<T>(int seed, Func<Random, T> next)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Length).Select(_ => next(random))];
    }
}

[ConditionalOn("mean"), ConditionalOn("stddev")]
[Piecewise(Family = "normal(mean, stddev)")]
internal static partial class AnyNormal;

[ConditionalOn("mu"), ConditionalOn("sigma")]
[Piecewise(Family = "lognormal(mu, sigma)")]
internal static partial class AnyLogNormal;

[ConditionalOn("shape"), ConditionalOn("scale")]
[Piecewise(Family = "weibull(shape, scale)")]
internal static partial class AnyWeibull;

[ConditionalOn("shape"), ConditionalOn("rate")]
[Piecewise(Family = "gamma(shape, rate)")]
internal static partial class AnyGamma;

[ConditionalOn("a"), ConditionalOn("b")]
[Piecewise(Family = "beta(a, b)")]
internal static partial class AnyBeta;

[ConditionalOn("mean")]
[Piecewise(Family = "poisson(mean)")]
internal static partial class AnyPoisson;

[ConditionalOn("n", Type = typeof(int)), ConditionalOn("p")]
[Piecewise(Family = "binomial(p, n)")]
internal static partial class AnyBinomial;

[ConditionalOn("freedom")]
[Piecewise(Family = "studentt(0, 1, freedom)")]
internal static partial class AnyStudent;
