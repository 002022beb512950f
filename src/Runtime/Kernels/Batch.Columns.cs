using System.Runtime.CompilerServices;
using Variates.Kernels;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Variates.CompilerServices;

// A program reads and writes columns, while a source gives, and a caller wants, one vector after another.
public static unsafe partial class Batch
{
    /// <summary>Copies every <paramref name="stride"/>-th value, from the first, until <paramref name="into"/> is full.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Column(ReadOnlySpan<double> values, int stride, Span<double> into)
    {
        if (stride < 1 || (!into.IsEmpty && (into.Length - 1L) * stride >= values.Length))
        {
            throw new ArgumentException("There are too few values for the column.", nameof(values));
        }

        fixed (double* from = values, to = into)
        {
            nint i = 0;
#if NET
            nint pairs = stride == 2 ? Math.Min(into.Length, values.Length / 2) : 0;
            for (; Vector512.IsHardwareAccelerated && Avx512F.IsSupported && i + 8 <= pairs; i += 8)
            {
                Vector512<double> low = Vector512.Load(from + (2 * i)), high = Vector512.Load(from + (2 * i) + 8);
                Avx512F.PermuteVar8x64x2(low, Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14), high).Store(to + i);
            }

            for (; Avx2.IsSupported && i + 4 <= pairs; i += 4)
            {
                Avx2.Permute4x64(Avx.UnpackLow(Vector256.Load(from + (2 * i)), Vector256.Load(from + (2 * i) + 4)), 0xD8).Store(to + i);
            }
#endif
            for (; i < into.Length; i++)
            {
                to[i] = from[i * stride];
            }
        }
    }

    /// <summary>Joins two columns into pairs.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Pairs(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<(double, double)> into)
    {
        RequireLength(first.Length, into.Length);
        RequireLength(second.Length, into.Length);
        fixed (double* a = first, b = second)
        fixed ((double, double)* pairs = into)
        {
            nint i = 0;
#if NET
            // A runtime may order a tuple's fields as it likes.
            nint ordered = !into.IsEmpty && (void*)&pairs->Item1 == pairs ? into.Length : 0;
            for (; Avx2.IsSupported && i + 4 <= ordered; i += 4)
            {
                Vector256<double> x = Avx2.Permute4x64(Vector256.Load(a + i), 0xD8), y = Avx2.Permute4x64(Vector256.Load(b + i), 0xD8);
                Avx.UnpackLow(x, y).Store((double*)(pairs + i));
                Avx.UnpackHigh(x, y).Store((double*)(pairs + i + 2));
            }
#endif
            for (; i < into.Length; i++)
            {
                pairs[i] = (a[i], b[i]);
            }
        }
    }

    /// <summary>Applies <see cref="Kernel.CheckUniform"/> to each value. The two spans may be the same.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void CheckUniforms(ReadOnlySpan<double> u, Span<double> into, string name)
    {
        RequireLength(u.Length, into.Length);
        fixed (double* from = u, to = into)
        {
            for (int i = Dispatch.ClampUniforms(from, to, u.Length); i < u.Length; i++)
            {
                to[i] = Kernel.CheckUniform(from[i], name);
            }
        }
    }
}
