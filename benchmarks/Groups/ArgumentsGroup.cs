using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Variates.Benchmarks;

/// <summary>Families that get new arguments at every draw: shapes and means from 0.5 to 100, and up to 1,000 trials.</summary>
internal sealed partial class ArgumentsGroup : SamplingGroup
{
    private const int Draws = 1024;

    private readonly double[] first = Column(seed: 1, random => 0.5 + (99.5 * random.NextDouble()));
    private readonly double[] second = Column(seed: 2, random => 0.5 + (99.5 * random.NextDouble()));
    private readonly double[] chances = Column(seed: 3, random => random.NextDouble());
    private readonly int[] trials = Column(seed: 4, random => random.Next(1, 1001));
    private readonly double[] reals = new double[Draws];
    private readonly int[] counts = new int[Draws];
    private readonly Xoshiro256StarStar peer = new(1, threadSafe: false);
    private Xoshiro256PlusPlusX8 wide = new(1);
    private Xoshiro256PlusPlus narrow = new(1);

    public override string Name => "arguments";

    public override string Measure()
    {
        (string Name, Workload?[] Workloads)[] rows =
        [
            ("Gamma",
            [
                new(Draws, () => AnyGamma.FillGiven(ref wide, reals, first, second)),
                Each(i => AnyGamma.Sample(ref narrow, first[i], second[i])),
                Each(i => Gamma.Sample(peer, first[i], second[i])),
                Each(i => Gamma.InvCDF(first[i], second[i], peer.NextDouble())),
            ]),
            ("Beta",
            [
                new(Draws, () => AnyBeta.FillGiven(ref wide, reals, first, second)),
                Each(i => AnyBeta.Sample(ref narrow, first[i], second[i])),
                Each(i => Beta.Sample(peer, first[i], second[i])),
                Each(i => Beta.InvCDF(first[i], second[i], peer.NextDouble())),
            ]),
            ("Poisson",
            [
                new(Draws, () => AnyPoisson.FillGiven(ref wide, counts, first)),
                Each(i => AnyPoisson.Sample(ref narrow, first[i])),
                Each(i => Poisson.Sample(peer, first[i])),
                null,
            ]),
            ("Binomial",
            [
                new(Draws, () => AnyBinomial.FillGiven(ref wide, counts, trials, chances)),
                Each(i => AnyBinomial.Sample(ref narrow, trials[i], chances[i])),
                Each(i => Binomial.Sample(peer, chances[i], trials[i])),
                null,
            ]),
            ("Student's t",
            [
                new(Draws, () => AnyStudent.FillGiven(ref wide, reals, first)),
                Each(i => AnyStudent.Sample(ref narrow, first[i])),
                Each(i => StudentT.Sample(peer, 0, 1, first[i])),
                null, // Its InvCDF fails to converge for some of these arguments.
            ]),
        ];
        Workload.Measure(rows.SelectMany(row => row.Workloads));
        string[] header = ["Law", "`FillGiven`", "`Sample`", "Math.NET's `Sample`", "Math.NET's `InvCDF`", "Bytes allocated"];
        return Table(header, rows.Select(row => Cells(row.Name, row.Workloads)));
    }

    private static T[] Column<T>(int seed, Func<Random, T> next)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Draws).Select(_ => next(random))];
    }

    /// <summary>Every contender that makes one draw at a time pays for the same call of a delegate.</summary>
    private Workload Each(Func<int, double> draw) => new(Draws, () =>
    {
        for (int i = 0; i < Draws; i++)
        {
            reals[i] = draw(i);
        }
    });

    [ConditionalOn("shape"), ConditionalOn("rate")]
    [Piecewise(Family = "gamma(shape, rate)")]
    private static partial class AnyGamma;

    [ConditionalOn("a"), ConditionalOn("b")]
    [Piecewise(Family = "beta(a, b)")]
    private static partial class AnyBeta;

    [ConditionalOn("mean")]
    [Piecewise(Family = "poisson(mean)")]
    private static partial class AnyPoisson;

    [ConditionalOn("n", Type = typeof(int)), ConditionalOn("p")]
    [Piecewise(Family = "binomial(p, n)")]
    private static partial class AnyBinomial;

    [ConditionalOn("freedom")]
    [Piecewise(Family = "studentt(0, 1, freedom)")]
    private static partial class AnyStudent;
}
