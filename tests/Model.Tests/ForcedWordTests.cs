namespace Variates.Model.Tests;

/// <summary>Words that a random source would take centuries to give.</summary>
public class ForcedWordTests
{
    private const ulong Quarter = 1ul << 62;
    private const double LeastUniform = 1.0 / (1L << 53);

    [Fact]
    public void The_extreme_words_give_the_extreme_quantiles()
    {
        Assert.Equal(-8.209536151601387, At(Gauss.Law, 0), 2e-11);
        Assert.Equal(8.209536151601387, At(Gauss.Law, ulong.MaxValue), 2e-11);
        Assert.Equal(1, At(Lorentz.Law, 0) * -Math.PI * LeastUniform, 1e-10);
        Assert.Equal(1, At(Waiting.Law, 0) * 0.3 / LeastUniform, 1e-10);
        Assert.Equal(52 * Math.Log(2), At(Example31.Law, ulong.MaxValue), 1e-10);
        Assert.Equal((1, 6), (At(Die.Law, 0), At(Die.Law, ulong.MaxValue)));
        Assert.Equal((Item.Nothing, Item.Sword), (At(Loot.Law, 0), At(Loot.Law, ulong.MaxValue)));
    }

    [Fact]
    public void No_octave_of_either_tail_leaves_the_support()
    {
        IUnivariateDistribution<double>[] laws =
            [Example31.Law, Example32.Law, Gauss.Law, Waiting.Law, Wear.Law, TenToTwenty.Law,
                Quintic.Law, Lorentz.Law, Arcsine.Law, Skewed.Law, Gapped.Law];
        ulong[] lower = [.. Enumerable.Range(12, 52).SelectMany(bit => new[] { (1ul << bit) - 1, 1ul << bit })];
        foreach (IUnivariateDistribution<double> law in laws)
        {
            Assert.All(lower.Concat(lower.Select(word => ~word)), word =>
                Assert.InRange(At(law, word), Math.Max(law.Minimum, double.MinValue), Math.Min(law.Maximum, double.MaxValue)));
        }
    }

    [Fact]
    public void Either_side_of_a_boundary_falls_in_its_own_piece()
    {
        Assert.Equal(-1, At(Example31.Law, (2 * Quarter) - 1));
        Assert.InRange(At(Example31.Law, 2 * Quarter), 0, 1e-10);
        Assert.InRange(At(Gapped.Law, Quarter - 1), 1 - 1e-10, 1);
        Assert.Equal((2, 2), (At(Gapped.Law, Quarter), At(Gapped.Law, (2 * Quarter) - 1)));
        Assert.InRange(At(Gapped.Law, 2 * Quarter), 3, 3 + 1e-5);
    }

    [Fact]
    public void Each_face_of_a_die_starts_at_its_sixth()
    {
        // A sixth is no double, so the uniform next to it may go either way.
        const ulong Step = 1 << 12;
        for (int face = 1; face < 6; face++)
        {
            ulong boundary = ulong.MaxValue / 6 * (ulong)face;
            Assert.Equal((face, face + 1), (At(Die.Law, boundary - Step), At(Die.Law, boundary + Step)));
        }
    }

    /// <summary>Returns the draw for some words, having checked that Sample, Fill and Transform agree on it.</summary>
    internal static T At<T>(IDistribution<T> law, params ulong[] words)
    {
        var source = new CycleSource(words);
        T draw = law.Sample(ref source);
        T[] filled = new T[19], transformed = new T[1];
        law.Fill(ref source, filled);
        law.Transform(Array.ConvertAll(words, Uniform.FromBits), transformed);
        Assert.All(filled.Concat(transformed), other => Assert.Equal(draw, other));
        return draw;
    }

    private struct CycleSource(ulong[] cycle) : IRandomSource
    {
        private int _next;

        public ulong NextUInt64() => cycle[_next++ % cycle.Length];

        public void Fill(Span<ulong> words)
        {
            foreach (ref ulong word in words)
            {
                word = NextUInt64();
            }
        }
    }
}
