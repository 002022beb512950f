using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using Variates.Kernels;

namespace Variates.CompilerServices;

/// <summary>Computes μ + B z for standard normal z, with B given column by column. For generated code only.</summary>
/// <remarks>Each component adds its terms in column order, whatever the vector width, and the mean last.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
#if NET
[SkipLocalsInit] // A block is written before it is read.
#endif
public static unsafe class CorrelatedNormals
{
    // Draws are computed this many at a time, so that a load from B serves several and their sums overlap.
    private const int Abreast = 4;

    // The normals in a block, which stays in the first-level cache.
    private const int BlockLength = 512;

    /// <summary>Returns the standard normal draw for a uniform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Standard(double u) => StandardNormal.GeneratedSampler.Invert(u);

    /// <summary>Writes draws one after another, taking one word for each component.</summary>
    public static void Fill<TRng>(ref TRng rng, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
        where TRng : struct, IRandomSource
    {
        Span<double> normals = stackalloc double[BlockFor(mean.Length, root.Length, into)];
        for (; !into.IsEmpty; into = into[normals.Length..])
        {
            normals = normals[..Math.Min(normals.Length, into.Length)];
            StandardNormal.Fill(ref rng, normals);
            Correlate(normals, mean, root, into);
        }
    }

    /// <summary>Writes the draws for points of the unit cube. The two spans may be the same.</summary>
    public static void Transform(ReadOnlySpan<double> points, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
    {
        RequireSameOrApart(points, into);
        Span<double> normals = stackalloc double[BlockFor(mean.Length, root.Length, into)];
        for (int start = 0; start < into.Length; start += normals.Length)
        {
            normals = normals[..Math.Min(normals.Length, into.Length - start)];
            Batch.CheckUniforms(points.Slice(start, normals.Length), normals, nameof(points));
            StandardNormal.Transform(normals, normals);
            Correlate(normals, mean, root, into[start..]);
        }
    }

    /// <summary>Turns independent standard normals into draws.</summary>
    internal static void CorrelateInPlace(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
    {
        Span<double> normals = stackalloc double[BlockFor(mean.Length, root.Length, into)];
        for (; !into.IsEmpty; into = into[normals.Length..])
        {
            normals = normals[..Math.Min(normals.Length, into.Length)];
            into[..normals.Length].CopyTo(normals);
            Correlate(normals, mean, root, into);
        }
    }

    internal static void RequireSameOrApart(ReadOnlySpan<double> points, Span<double> into)
    {
        if (points.Length != into.Length || (points.Overlaps(into, out int offset) && offset != 0))
        {
            throw new ArgumentException(
                "The points and the draws must have one length, and be the same span or not overlap.", nameof(into));
        }
    }

    internal static void RequireWholeDraws(int dimension, int entries, Span<double> into)
    {
        if (entries != (long)dimension * dimension || into.Length % dimension != 0)
        {
            throw new ArgumentException(
                $"A draw has {dimension} components, so {into.Length} numbers are not a whole number of draws.", nameof(into));
        }
    }

    private static int BlockFor(int dimension, int entries, Span<double> into)
    {
        RequireWholeDraws(dimension, entries, into);

        // Whole vectors of normals, whatever the dimension.
        int unit = 2 * Abreast * dimension;
        return Math.Min(into.Length, unit > BlockLength ? Abreast * dimension : BlockLength / unit * unit);
    }

    [MethodImpl(Compilation.Loop)]
    private static void Correlate(ReadOnlySpan<double> normals, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
    {
        int n = mean.Length;
        fixed (double* z = normals, mu = mean, b = root, x = into)
        {
            int start = 0;
            if (n is 2 or 3)
            {
                // Pairs and triples are too short for a loop over their components.
                ShortVectors.Correlate(n, z, mu, b, x, normals.Length);
                return;
            }

            if (Vector.IsHardwareAccelerated && n >= Vector<double>.Count)
            {
                for (; start + (Abreast * n) <= normals.Length; start += Abreast * n)
                {
                    CorrelateAbreast(z + start, mu, b, x + start, n, n);
                }

                for (; start < normals.Length; start += n)
                {
                    CorrelateAbreast(z + start, mu, b, x + start, n, 0);
                }
            }

            for (; start < normals.Length; start += n)
            {
                for (int row = 0; row < n; row++)
                {
                    double sum = 0;
                    for (int column = 0; column < n; column++)
                    {
                        sum += b[(column * n) + row] * z[start + column];
                    }

                    x[start + row] = mu[row] + sum;
                }
            }
        }
    }

    // A stride of 0 computes one draw four times over. The last vector of rows overlaps the one before it.
    [MethodImpl(Compilation.Loop)]
    private static void CorrelateAbreast(double* z, double* mean, double* root, double* x, nint n, nint stride)
    {
        for (nint next = 0; next < n; next += Vector<double>.Count)
        {
            nint row = next < n - Vector<double>.Count ? next : n - Vector<double>.Count;
            Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (double* normal = z, column = root + row; normal < z + n; normal++, column += n)
            {
                Vector<double> weights = Unsafe.ReadUnaligned<Vector<double>>(column);
                sum0 += weights * new Vector<double>(normal[0]);
                sum1 += weights * new Vector<double>(normal[stride]);
                sum2 += weights * new Vector<double>(normal[2 * stride]);
                sum3 += weights * new Vector<double>(normal[3 * stride]);
            }

            Vector<double> centre = Unsafe.ReadUnaligned<Vector<double>>(mean + row);
            Unsafe.WriteUnaligned(x + row, centre + sum0);
            Unsafe.WriteUnaligned(x + row + stride, centre + sum1);
            Unsafe.WriteUnaligned(x + row + (2 * stride), centre + sum2);
            Unsafe.WriteUnaligned(x + row + (3 * stride), centre + sum3);
        }
    }
}
