using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Variates.Benchmarks;

/// <summary>Families that get new arguments at every draw.</summary>
internal sealed class ArgumentsGroup : SamplingGroup
{
    private const int Draws = ArgumentColumns.Length;

    private readonly ArgumentColumns columns = new();
    private readonly double[] reals = new double[Draws];
    private readonly int[] counts = new int[Draws];
    private readonly Xoshiro256StarStar peer = new(1, threadSafe: false);
    private Xoshiro256PlusPlusX8 wide = new(1);
    private Xoshiro256PlusPlus narrow = new(1);

    public override string Name => "arguments";

    public override string Measure()
    {
        (double[] first, double[] second) = (columns.First, columns.Second);
        (double[] chances, int[] trials) = (columns.Chances, columns.Trials);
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

    /// <summary>Every contender that makes one draw at a time pays for the same call of a delegate.</summary>
    private Workload Each(Func<int, double> draw) => new(Draws, () =>
    {
        for (int i = 0; i < Draws; i++)
        {
            reals[i] = draw(i);
        }
    });
}
