// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Sums out the leading variables of a cell in several variables, for as many adjacent columns as a vector holds.</summary>
internal static class Columns
{
    /// <summary>Sums eight coefficients that lie <paramref name="stride"/> doubles apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(ref double first, nint stride, V t)
    {
        V t2 = t * t;
        return Sum(ref first, stride, t, t2, t2 * t2);
    }

    /// <summary>The same, given the variable's second and fourth powers.</summary>
    /// <remarks>
    /// This is <see cref="Cells.Sum"/> spelt out: eight loads as arguments would cost the JIT eight more of its limited locals.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Sum(ref double first, nint stride, V t, V t2, V t4) =>
        Unsafe.As<double, V>(ref first) + (Unsafe.As<double, V>(ref Unsafe.Add(ref first, 4 * stride)) * t4)
        + ((Unsafe.As<double, V>(ref Unsafe.Add(ref first, 2 * stride))
            + (Unsafe.As<double, V>(ref Unsafe.Add(ref first, 6 * stride)) * t4)) * t2)
        + ((Unsafe.As<double, V>(ref Unsafe.Add(ref first, stride)) + (Unsafe.As<double, V>(ref Unsafe.Add(ref first, 5 * stride)) * t4)
            + ((Unsafe.As<double, V>(ref Unsafe.Add(ref first, 3 * stride))
                + (Unsafe.As<double, V>(ref Unsafe.Add(ref first, 7 * stride)) * t4)) * t2)) * t);

    /// <summary>Sums out the first variable of a cell in two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V OfSquare(ref double column, double s) => Sum(ref column, 8, Create(s));

    /// <summary>Sums out the second variable of a cell in three, and then the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V OfCube(ref double column, double r, double s)
    {
        V inner = Create(s);
        return Cells.Sum(
            Sum(ref column, 8, inner),
            Sum(ref Unsafe.Add(ref column, 64), 8, inner),
            Sum(ref Unsafe.Add(ref column, 128), 8, inner),
            Sum(ref Unsafe.Add(ref column, 192), 8, inner),
            Sum(ref Unsafe.Add(ref column, 256), 8, inner),
            Sum(ref Unsafe.Add(ref column, 320), 8, inner),
            Sum(ref Unsafe.Add(ref column, 384), 8, inner),
            Sum(ref Unsafe.Add(ref column, 448), 8, inner),
            Create(r));
    }
}
