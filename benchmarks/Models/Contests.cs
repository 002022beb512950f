namespace Variates.Benchmarks;

/// <summary>
/// What is timed in both the working tree and the release. This file is compiled against each, so it uses only what both have.
/// </summary>
internal static class Contests
{
    private const int ShortCall = 16;

    // The draws that each of fifty models makes in its turn.
    private const int Turn = 256;

    private static readonly double[] Doubles = new double[Loops.Length];

    public static (string Name, int Draws, Action Run)[] All()
    {
        int[] integers = new int[Loops.Length];
        var pairs = new (double, double)[Loops.Length];
        Loops[] crowd = Crowd.All(new double[Turn]);
        return
        [
            .. Both("Normal", Loops.Of(Laws.Normal.Law, Doubles)),
            ("Normal, `Fill` from `Xoshiro256PlusPlus`", Loops.Length, FillFrom(new Xoshiro256PlusPlus(1), Loops.Length)),
            ("Normal, `Fill` from `Philox4x32`", Loops.Length, FillFrom(new Philox4x32(1), Loops.Length)),
            ("Normal, `Fill` of 16 at a time", Loops.Length, FillFrom(new Xoshiro256PlusPlusX8(1), ShortCall)),
            ("Normal, the same from `Xoshiro256PlusPlus`", Loops.Length, FillFrom(new Xoshiro256PlusPlus(1), ShortCall)),
            .. Both("Normal in `float`", Loops.Of(Laws.FloatNormal.Law, new float[Loops.Length])),
            .. Both("Gamma(2.5)", Loops.Of(Laws.Gamma.Law, Doubles)),
            .. Both("Cauchy", Loops.Of(Laws.Cauchy.Law, Doubles)),
            .. Both("Two normals", Loops.Of(Laws.Bimodal.Law, Doubles)),
            .. Both("Histogram", Loops.Of(Laws.Histogram.Law, Doubles)),
            .. Both("Poisson(30)", Loops.Of(Laws.Poisson.Law, integers)),
            .. Both("Categorical, 1,000", Loops.Of(Laws.Categorical.Law, integers)),
            .. Both("Beam", Loops.Of(Laws.Beam.Law, pairs)),
            NormalVectors(2),
            NormalVectors(3),
            .. Tables(1_000),
            .. Tables(100_000),
            ("Fifty models in turn, `Fill`", Turn * crowd.Length, () => Array.ForEach(crowd, loops => loops.Fill())),
            ("Fifty models in turn, `Sample`", Turn * crowd.Length, () => Array.ForEach(crowd, loops => loops.Sample())),
        ];
    }

    private static (string, int, Action)[] Both(string name, Loops loops) =>
        [($"{name}, `Fill`", Loops.Length, loops.Fill), ($"{name}, `Sample`", Loops.Length, loops.Sample)];

    private static Action FillFrom<TRng>(TRng rng, int callLength)
        where TRng : struct, IRandomSource => () =>
        {
            for (int start = 0; start < Doubles.Length; start += callLength)
            {
                Laws.Normal.Fill(ref rng, Doubles.AsSpan(start, callLength));
            }
        };

    private static (string, int, Action)[] Tables(int size)
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
        double[] edges = [.. Enumerable.Range(0, size + 1).Select(i => (double)i)];
        return
        [
            .. Both($"`WeightTable` of {size:N0}", Loops.Of(WeightTable.FromWeights(weights), new int[Loops.Length])),
            .. Both($"`CdfTable` of {size:N0}", Loops.Of(CdfTable.FromHistogram(edges, weights), Doubles)),
        ];
    }

    private static (string, int, Action) NormalVectors(int dimension)
    {
        double[,] covariance = new double[dimension, dimension];
        for (int i = 0; i < covariance.Length; i++)
        {
            covariance[i / dimension, i % dimension] = Math.Pow(0.8, Math.Abs((i / dimension) - (i % dimension)));
        }

        var normal = new MultivariateNormal(new double[dimension], covariance);
        var rng = new Xoshiro256PlusPlusX8(1);
        int draws = Loops.Length / dimension;
        return ($"Normal vectors of {dimension}, `Fill`", draws, () => normal.Fill(ref rng, Doubles.AsSpan(0, draws * dimension)));
    }
}
