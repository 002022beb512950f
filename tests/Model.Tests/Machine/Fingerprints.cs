using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Security.Cryptography;

namespace Variates.Model.Tests.Machine;

/// <summary>Checks each model at the vector width of this process, and prints a hash of its draws to compare with other widths.</summary>
internal static class Fingerprints
{
    // Around every vector width, and past every internal batch.
    private static readonly int[] Lengths = [0, 1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 255, 257, 4099];

    public static void Print()
    {
        Console.WriteLine(
            Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0);
        Check(Gauss.Law);
        Check(Gauss.Law, () => new Xoshiro256PlusPlus(seed: 1));
        Check(FloatGauss.Law);
        Check(Example31.Law);
        Check(Lorentz.Law);
        Check(Arcsine.Law);
        Check(Gapped.Law);
        Check(Die.Law);
        Check(Arrivals.Law);
        Check(Loot.Law);
        Check(Coin.Law);
        Check(Ion.Law);
        Check(Beam.Law);
        Check(Triangle.Law);
        Check(ListedPair.Law);
        Check(ConditionedPair.Law);
        Check(Shaped.Law(2.5));
        Check(Counted.Law(2.5));
        Check(BeamByDensity.Law);
        Check(Banana.Law);
        Check(Tetrahedron.Law);
        Check(Returns.Law);
        Check(Walkers.Law);
        Check(GaussianPair.Law);
        Check(StudentPair.Law);
        Check(ClaytonPair.Law);
        Check(GumbelPair.Law);
        Check(FrankPair.Law);

        // Weights that fall this fast crowd the last buckets of a table.
        double[] weights = [.. Enumerable.Range(1, 500).Select(rank => 1.0 / (rank * rank))];
        Check(WeightTable.FromWeights(weights));
        Check(CdfTable.FromHistogram([.. Enumerable.Range(-100, 501).Select(edge => edge / 7.0)], weights));
        foreach (Sampling sampling in Enum.GetValues<Sampling>())
        {
            Estimate estimate = MonteCarlo.Expectation(Gauss.Law, x => x * x * (x + 1), new(10_007, seed: 1) { Sampling = sampling });
            Console.WriteLine($"{sampling} {estimate.Moments} {estimate.HalfWidth}");
        }

        Outcome outcome = MonteCarlo.Simulate((ref rng) => Gauss.Sample(ref rng) + rng.NextDouble(), new(100_003, seed: 1));
        Console.WriteLine($"{outcome.Mean.Moments} {outcome.Quantile(0.3).Value} {outcome.TailMean(0.9).Value}");
    }

    private static void Check<T>(IDistribution<T> law) where T : unmanaged
    {
        Check(law, () => new Xoshiro256PlusPlusX8(seed: 1));
        Check(law, () => new Philox4x32(seed: 1));
    }

    private static void Check<T, TRng>(IDistribution<T> law, Func<TRng> seed)
        where T : unmanaged where TRng : struct, IRandomSource
    {
        T[] filled = new T[Lengths.Sum()], sampled = new T[filled.Length];
        TRng filling = default, sampling = default;
        long allocated = Allocation.OfRepeating(Draw);

        ReadOnlySpan<byte> bits = MemoryMarshal.AsBytes<T>(filled);
        Assert.True(allocated == 0, $"{law.GetType()} allocates {allocated} bytes.");
        Assert.True(bits.SequenceEqual(MemoryMarshal.AsBytes<T>(sampled)), $"Fill and Sample of {law.GetType()} differ.");
        Assert.True(filling.NextUInt64() == sampling.NextUInt64(), $"Fill and Sample of {law.GetType()} take different numbers of words.");
        Console.WriteLine($"{law.GetType()} {typeof(TRng).Name} {Convert.ToHexString(SHA256.HashData(bits))}");

        void Draw()
        {
            (filling, sampling) = (seed(), seed());
            int start = 0;
            foreach (int length in Lengths)
            {
                law.Fill(ref filling, filled.AsSpan(start, length));
                start += length;
            }

            foreach (ref T draw in sampled.AsSpan())
            {
                draw = law.Sample(ref sampling);
            }
        }
    }
}
