using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Variates.Benchmarks;

/// <summary>
/// Marsaglia and Tsang's ziggurat for the normal, in 256 layers. 98.5% of draws take one word, one product and one comparison.
/// </summary>
internal readonly struct Ziggurat : ISampler<double>
{
    private const int Layers = 256;

    // Where the tail starts, and the area of each layer under exp(-x^2 / 2).
    private const double Tail = 3.6541528853610088;
    private const double Area = 0.00492867323399;

    private static readonly double[] Widths = Tabulate();
    private static readonly double[] Heights = [.. Widths.Select(Curve)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sample(ref Xoshiro256PlusPlus rng)
    {
        ulong word = rng.NextUInt64();
        ref double width = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Widths), (byte)word);
        double x = ((long)word >> 11) * (1.0 / (1L << 52)) * width;
        if (Math.Abs(x) < Unsafe.Add(ref width, 1))
        {
            return x;
        }

        // The rare path gets a copy, so that the caller's source can stay in registers.
        Xoshiro256PlusPlus copy = rng;
        x = Finish(ref copy, (byte)word, x);
        rng = copy;
        return x;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Finish(ref Xoshiro256PlusPlus rng, int layer, double x)
    {
        if (layer > 0)
        {
            return Heights[layer] + (Uniform.FromBits(rng.NextUInt64()) * (Heights[layer + 1] - Heights[layer])) < Curve(x)
                ? x
                : default(Ziggurat).Sample(ref rng);
        }

        while (true)
        {
            double excess = -Math.Log(Uniform.FromBits(rng.NextUInt64())) / Tail;
            if (-2 * Math.Log(Uniform.FromBits(rng.NextUInt64())) > excess * excess)
            {
                return Math.CopySign(Tail + excess, x);
            }
        }
    }

    private static double Curve(double x) => Math.Exp(-x * x / 2);

    private static double[] Tabulate()
    {
        double[] widths = new double[Layers + 1];
        (widths[0], widths[1]) = (Area / Curve(Tail), Tail);
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = Math.Sqrt(-2 * Math.Log((Area / widths[layer - 1]) + Curve(widths[layer - 1])));
        }

        return widths;
    }
}
