using MathNet.Numerics.Distributions;

namespace Variates.Benchmarks;

/// <summary>The density of a family at new arguments for every call, and the CDF of a fixed law. Each is asked at its own draws.</summary>
internal sealed partial class QueryGroup : Group
{
    private const int Calls = ArgumentColumns.Length;

    private readonly ArgumentColumns columns = new();
    private readonly double[] answers = new double[Calls];
    private Xoshiro256PlusPlus rng = new(1);

    public override string Name => "queries";

    public override string Measure()
    {
        (double[] a, double[] b, double[] p, int[] n) = (columns.First, columns.Second, columns.Chances, columns.Trials);
        (string Name, Workload Own, Workload Peer)[] rows =
        [
            Row("`Density` of `normal(m, s)`", i => AnyNormal.Sample(ref rng, a[i], b[i]),
                (x, i) => AnyNormal.Density(x, a[i], b[i]), (x, i) => Normal.PDF(a[i], b[i], x)),
            Row("`Density` of `lognormal(p, p)`", i => AnyLogNormal.Sample(ref rng, p[i], p[i]),
                (x, i) => AnyLogNormal.Density(x, p[i], p[i]), (x, i) => LogNormal.PDF(p[i], p[i], x)),
            Row("`Density` of `weibull(k, s)`", i => AnyWeibull.Sample(ref rng, a[i], b[i]),
                (x, i) => AnyWeibull.Density(x, a[i], b[i]), (x, i) => Weibull.PDF(a[i], b[i], x)),
            Row("`Density` of `gamma(a, r)`", i => AnyGamma.Sample(ref rng, a[i], b[i]),
                (x, i) => AnyGamma.Density(x, a[i], b[i]), (x, i) => Gamma.PDF(a[i], b[i], x)),
            Row("`Density` of `beta(a, b)`", i => AnyBeta.Sample(ref rng, a[i], b[i]),
                (x, i) => AnyBeta.Density(x, a[i], b[i]), (x, i) => Beta.PDF(a[i], b[i], x)),
            Row("`Density` of `studentt(0, 1, v)`", i => AnyStudent.Sample(ref rng, a[i]),
                (x, i) => AnyStudent.Density(x, a[i]), (x, i) => StudentT.PDF(0, 1, a[i], x)),
            Row("`Probability` of `poisson(m)`", i => AnyPoisson.Sample(ref rng, a[i]),
                (x, i) => AnyPoisson.Probability((int)x, a[i]), (x, i) => Poisson.PMF(a[i], (int)x)),
            Row("`Probability` of `binomial(p, n)`", i => AnyBinomial.Sample(ref rng, n[i], p[i]),
                (x, i) => AnyBinomial.Probability((int)x, n[i], p[i]), (x, i) => Binomial.PMF(p[i], n[i], (int)x)),
            Row("`Cdf` of `normal(3, 2)`", _ => FixedNormal.Sample(ref rng), (x, _) => FixedNormal.Cdf(x), (x, _) => Normal.CDF(3, 2, x)),
            Row("`Cdf` of `gamma(2.5, 3)`", _ => FixedGamma.Sample(ref rng), (x, _) => FixedGamma.Cdf(x), (x, _) => Gamma.CDF(2.5, 3, x)),
            Row("`Cdf` of `beta(2, 5)`", _ => FixedBeta.Sample(ref rng), (x, _) => FixedBeta.Cdf(x), (x, _) => Beta.CDF(2, 5, x)),
            Row("`Cdf` of `exponential(2)`", _ => FixedExponential.Sample(ref rng),
                (x, _) => FixedExponential.Cdf(x), (x, _) => Exponential.CDF(2, x)),
            Row("`Cdf` of `poisson(30)`", _ => FixedPoisson.Sample(ref rng),
                (x, _) => FixedPoisson.Cdf((int)x), (x, _) => Poisson.CDF(30, x)),
        ];
        Workload.Measure(rows.SelectMany(row => new[] { row.Own, row.Peer }));
        return Table(
            ["Query", "Variates", "Math.NET", "Bytes allocated"],
            rows.Select(row => new[] { row.Name, $"{row.Own}", $"{row.Peer} ({row.Own.Against(row.Peer)})", $"{row.Own.Bytes}" }));
    }

    private (string, Workload, Workload) Row(
        string name, Func<int, double> draw, Func<double, int, double> own, Func<double, int, double> peer)
    {
        double[] points = [.. Enumerable.Range(0, Calls).Select(draw)];
        return (name, Each(points, own), Each(points, peer));
    }

    /// <summary>Both contenders pay for the same call of a delegate.</summary>
    private Workload Each(double[] points, Func<double, int, double> query) => new(Calls, () =>
    {
        for (int i = 0; i < Calls; i++)
        {
            answers[i] = query(points[i], i);
        }
    });

    [Piecewise(Family = "normal(3, 2)")]
    private static partial class FixedNormal;

    [Piecewise(Family = "gamma(2.5, 3)")]
    private static partial class FixedGamma;

    [Piecewise(Family = "beta(2, 5)")]
    private static partial class FixedBeta;

    [Piecewise(Family = "exponential(2)")]
    private static partial class FixedExponential;

    [Piecewise(Family = "poisson(30)")]
    private static partial class FixedPoisson;
}
