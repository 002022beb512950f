using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Variates.Kernels;

/// <summary>
/// Computes μ + B z for vectors of two or three, with B given column by column. Every path adds its terms in the same order.
/// </summary>
internal static unsafe class ShortVectors
{
    /// <summary>Turns <paramref name="length"/> normals into as many components, which must not overlap them.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Correlate(int dimension, double* z, double* mean, double* b, double* x, nint length)
    {
        if (dimension == 2)
        {
            for (nint i = PairsInVectors(z, mean, b, x, length); i < length; i += 2)
            {
                x[i] = mean[0] + ((b[0] * z[i]) + (b[2] * z[i + 1]));
                x[i + 1] = mean[1] + ((b[1] * z[i]) + (b[3] * z[i + 1]));
            }

            return;
        }

        for (nint i = TriplesInVectors(z, mean, b, x, length); i < length; i += 3)
        {
            (double z0, double z1, double z2) = (z[i], z[i + 1], z[i + 2]);
            x[i] = mean[0] + ((b[0] * z0) + (b[3] * z1) + (b[6] * z2));
            x[i + 1] = mean[1] + ((b[1] * z0) + (b[4] * z1) + (b[7] * z2));
            x[i + 2] = mean[2] + ((b[2] * z0) + (b[5] * z1) + (b[8] * z2));
        }
    }

    /// <summary>Does what the processor can in vectors, and returns how many components that was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint PairsInVectors(double* z, double* mean, double* b, double* x, nint length)
    {
        nint i = 0;
#if NET
        if (Avx.IsSupported)
        {
            Vector256<double> centres = Avx.BroadcastVector128ToVector256(mean);
            Vector256<double> firsts = Avx.BroadcastVector128ToVector256(b), seconds = Avx.BroadcastVector128ToVector256(b + 2);
            for (; i + 4 <= length; i += 4)
            {
                Vector256<double> normals = Vector256.Load(z + i);
                (centres + ((firsts * Avx.UnpackLow(normals, normals)) + (seconds * Avx.UnpackHigh(normals, normals)))).Store(x + i);
            }
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            Vector128<double> centre = Vector128.Load(mean), first = Vector128.Load(b), second = Vector128.Load(b + 2);
            for (; i < length; i += 2)
            {
                (centre + ((first * z[i]) + (second * z[i + 1]))).Store(x + i);
            }
        }
#endif
        return i;
    }

    /// <inheritdoc cref="PairsInVectors"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint TriplesInVectors(double* z, double* mean, double* b, double* x, nint length)
    {
        nint i = 0;
#if NET
        if (Vector256.IsHardwareAccelerated)
        {
            // The fourth lane spills into the next triple, which then overwrites it. The last triple is left to the caller.
            Vector256<double> centre = Padded(mean), first = Padded(b), second = Padded(b + 3), third = Padded(b + 6);
            for (; i + 4 <= length; i += 3)
            {
                (centre + ((first * z[i]) + (second * z[i + 1]) + (third * z[i + 2]))).Store(x + i);
            }
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            Vector128<double> centre = Vector128.Load(mean), first = Vector128.Load(b);
            Vector128<double> second = Vector128.Load(b + 3), third = Vector128.Load(b + 6);
            (double lastMean, double lastFirst, double lastSecond, double lastThird) = (mean[2], b[2], b[5], b[8]);
            for (; i < length; i += 3)
            {
                Vector128<double> z0 = Vector128.Create(z[i]), z1 = Vector128.Create(z[i + 1]), z2 = Vector128.Create(z[i + 2]);
                (centre + ((first * z0) + (second * z1) + (third * z2))).Store(x + i);
                x[i + 2] = lastMean + ((lastFirst * z0.ToScalar()) + (lastSecond * z1.ToScalar()) + (lastThird * z2.ToScalar()));
            }
        }
#endif
        return i;
    }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Padded(double* triple) => Vector256.Create(triple[0], triple[1], triple[2], 0);
#endif
}
