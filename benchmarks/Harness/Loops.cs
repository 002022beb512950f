using System.Runtime.CompilerServices;

namespace Variates.Benchmarks;

/// <summary>
/// Two ways to fill one array from a model: by <c>Fill</c> from the eight-lane source, and by <c>Sample</c> from the scalar one.
/// </summary>
internal sealed record Loops(Action Fill, Action Sample)
{
    /// <summary>The draws in a call: 32 KB of doubles.</summary>
    public const int Length = 4096;

    public static Loops Of<TLaw, T>(TLaw law, T[] into)
        where TLaw : struct, IDistribution<T>
    {
        var wide = new Xoshiro256PlusPlusX8(1);
        return new(() => law.Fill(ref wide, into), Repeat(new Drawn<TLaw, T>(law), into));
    }

    public static Loops Of(WeightTable table, int[] into)
    {
        var wide = new Xoshiro256PlusPlusX8(1);
        return new(() => table.Fill(ref wide, into), Repeat(new DrawnIndex(table), into));
    }

    public static Loops Of(CdfTable table, double[] into)
    {
        var wide = new Xoshiro256PlusPlusX8(1);
        return new(() => table.Fill(ref wide, into), Repeat(new DrawnValue(table), into));
    }

    /// <summary>Returns a loop with the sampler inlined and the source in a local, as a user's would be.</summary>
    public static Action Repeat<TSampler, T>(TSampler sampler, T[] into)
        where TSampler : struct, ISampler<T>
    {
        var rng = new Xoshiro256PlusPlus(1);
        return () => Repeat(sampler, ref rng, into);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Repeat<TSampler, T>(TSampler sampler, ref Xoshiro256PlusPlus source, T[] into)
        where TSampler : struct, ISampler<T>
    {
        Xoshiro256PlusPlus rng = source;
        foreach (ref T draw in into.AsSpan())
        {
            draw = sampler.Sample(ref rng);
        }

        source = rng;
    }

    private readonly struct Drawn<TLaw, T>(TLaw law) : ISampler<T>
        where TLaw : struct, IDistribution<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Sample(ref Xoshiro256PlusPlus rng) => law.Sample(ref rng);
    }

    private readonly struct DrawnIndex(WeightTable table) : ISampler<int>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Sample(ref Xoshiro256PlusPlus rng) => table.Sample(ref rng);
    }

    private readonly struct DrawnValue(CdfTable table) : ISampler<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Sample(ref Xoshiro256PlusPlus rng) => table.Sample(ref rng);
    }
}

/// <summary>Anything that makes one draw at a time, so that models and their peers are timed in the same loop.</summary>
internal interface ISampler<T>
{
    T Sample(ref Xoshiro256PlusPlus rng);
}
