using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
#endif
using OneCell = Variates.Kernels.Bits64.Cells;

namespace Variates.CompilerServices;

// The operations that read the table, unchecked. In each, `at` is where the operation's data start, in doubles.
public static partial class Kernel
{
    /// <summary>Returns the start of a program's table.</summary>
    [MethodImpl(Inline)]
    public static ref double Table(ReadOnlySpan<byte> program) => ref Unsafe.As<byte, double>(ref MemoryMarshal.GetReference(program));

    /// <summary>Returns the whole part of x, clamped to the indices up to <paramref name="last"/>.</summary>
    [MethodImpl(Inline)]
    public static nint ToIndex(double x, double last) => (nint)(uint)ToInt32(Clamp(x, 0, last));

    /// <summary>Returns one value of a list.</summary>
    [MethodImpl(Inline)]
    public static double Load(ref double table, nint at, nint index) => Unsafe.Add(ref Unsafe.Add(ref table, at), index);

    /// <summary>Evaluates one of a list of lines, each an origin, the value there and a slope.</summary>
    [MethodImpl(Inline)]
    public static double Line(ref double table, nint at, nint index, double x)
    {
        ref double line = ref Unsafe.Add(ref Unsafe.Add(ref table, at), 3 * index);
        return Unsafe.Add(ref line, 1) + (Unsafe.Add(ref line, 2) * (x - line));
    }

    /// <summary>Returns the guide table's entry for x: where the search among the thresholds starts.</summary>
    [MethodImpl(Inline)]
    public static nint Guide(
        ref double table, nint at, nint row, nint buckets, double x, double left, double right, long firstKey, int shift)
    {
        ulong bucket = (ulong)(BitConverter.DoubleToInt64Bits(x - left) - BitConverter.DoubleToInt64Bits(right - x) - firstKey) >> shift;
        return (nint)Unsafe.Add(ref Unsafe.As<double, uint>(ref Unsafe.Add(ref table, at)), (row * buckets) + (nint)bucket);
    }

    /// <summary>Takes one step of a binary search: skips <paramref name="stride"/> thresholds if they are all at most x.</summary>
    [MethodImpl(Inline)]
    public static nint Skip(ref double table, nint at, nint index, nint stride, double x)
    {
        var reached = LessThanOrEqual(CreateScalarUnsafe(Load(ref table, at + stride - 1, index)), CreateScalarUnsafe(x));
        return index + (stride & (nint)BitConverter.DoubleToInt64Bits(reached.ToScalar()));
    }

    /// <summary>Ends a search: skips those of the next eight thresholds that are at most x.</summary>
    [MethodImpl(Inline)]
    public static nint Count(ref double table, nint at, nint index, double x)
    {
        ref double window = ref Unsafe.Add(ref Unsafe.Add(ref table, at), index);
        return index + (nint)(
#if NET
            Vector512.IsHardwareAccelerated ? Kernels.Bits512.Rows.CountAtMost(ref window, x) :
            Vector256.IsHardwareAccelerated ? Kernels.Bits256.Rows.CountAtMost(ref window, x) :
#endif
            Rows.CountAtMost(ref window, x));
    }

    /// <summary>Returns the nearer tail of u, negative if it is the upper.</summary>
    [MethodImpl(Inline)]
    public static double Tail(double u) => OneCell.SignedTail(u);

    /// <summary>
    /// Returns 2^64 times the signed tail of a word's uniform, exactly. A curve reads only the low six bits of the exponent,
    /// which that factor leaves as they are.
    /// </summary>
    [MethodImpl(Inline)]
    public static double Tail(ulong word) => ((long)word & ~Uniform.DroppedBits) | Uniform.HalfStep;

    /// <summary>Evaluates a quantile function kept as 2^<paramref name="bits"/> cells for each octave of each tail.</summary>
    [MethodImpl(Inline)]
    public static double Curve(ref double table, nint at, int bits, double tail) =>
        Row(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 8 * SidedRow(tail, bits)), Place(tail, bits));

    /// <summary>As <see cref="Curve"/>, for a law that is symmetric about 0 and keeps only its lower half.</summary>
    [MethodImpl(Inline)]
    public static double OddCurve(ref double table, nint at, int bits, double tail)
    {
        nint row = (nint)(((ulong)BitConverter.DoubleToInt64Bits(tail) >> (52 - bits)) & ((64UL << bits) - 1))
            - (OneCell.FirstOctave << bits);
        double lower = Row(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 8 * row), Place(tail, bits));
        return (CreateScalarUnsafe(lower).AsUInt64() ^ (CreateScalarUnsafe(tail).AsUInt64() & Create(1UL << 63))).AsDouble().ToScalar();
    }

    /// <summary>As <see cref="Curve"/>, with cubics in single precision.</summary>
    [MethodImpl(Inline)]
    public static double SingleCurve(ref double table, nint at, int bits, double tail)
    {
        ref float c = ref Unsafe.As<double, float>(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 2 * SidedRow(tail, bits)));
        return Kernels.Bits64.Cubic.Sum(c, Unsafe.Add(ref c, 1), Unsafe.Add(ref c, 2), Unsafe.Add(ref c, 3), (float)Place(tail, bits));
    }

    /// <summary>Evaluates a function kept as 2^<paramref name="bits"/> cells for each octave of x, from 1 up.</summary>
    [MethodImpl(Inline)]
    public static double Octaves(ref double table, nint at, int bits, double x)
    {
        nint row = (nint)(BitConverter.DoubleToInt64Bits(x) >> (52 - bits)) - (OneCell.ExponentOfOne << bits);
        return Row(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 8 * row), Place(x, bits));
    }

    /// <summary>Evaluates one of a list of polynomials of degree 7.</summary>
    [MethodImpl(Inline)]
    public static double Polynomial(ref double table, nint at, nint index, double t) =>
        Row(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 8 * index), t);

    /// <summary>Evaluates one of a list of polynomials of degree 7 in each of two variables.</summary>
    [MethodImpl(Inline)]
    public static double Polynomial(ref double table, nint at, nint index, double s, double t)
    {
        ref double cell = ref Unsafe.Add(ref Unsafe.Add(ref table, at), 64 * index);
#if NET
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> row = Kernels.Bits512.Columns.OfSquare(ref cell, s);
            return Row(row.GetLower(), row.GetUpper(), t);
        }

        return Vector256.IsHardwareAccelerated
            ? Row(Kernels.Bits256.Columns.OfSquare(ref cell, s), Kernels.Bits256.Columns.OfSquare(ref Unsafe.Add(ref cell, 4), s), t)
            : Row(
                Columns.OfSquare(ref cell, s),
                Columns.OfSquare(ref Unsafe.Add(ref cell, 2), s),
                Columns.OfSquare(ref Unsafe.Add(ref cell, 4), s),
                Columns.OfSquare(ref Unsafe.Add(ref cell, 6), s),
                t);
#else
        Span<double> row = stackalloc double[8];
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = Columns.OfSquare(ref Unsafe.Add(ref cell, column), s);
        }

        return Row(ref row[0], t);
#endif
    }

    /// <summary>Evaluates one of a list of polynomials of degree 7 in each of three variables.</summary>
    [MethodImpl(Inline)]
    public static double Polynomial(ref double table, nint at, nint index, double r, double s, double t)
    {
        ref double cell = ref Unsafe.Add(ref Unsafe.Add(ref table, at), 512 * index);
#if NET
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<double> row = Kernels.Bits512.Columns.OfCube(ref cell, r, s);
            return Row(row.GetLower(), row.GetUpper(), t);
        }

        return Vector256.IsHardwareAccelerated
            ? Row(Kernels.Bits256.Columns.OfCube(ref cell, r, s), Kernels.Bits256.Columns.OfCube(ref Unsafe.Add(ref cell, 4), r, s), t)
            : Row(
                Columns.OfCube(ref cell, r, s),
                Columns.OfCube(ref Unsafe.Add(ref cell, 2), r, s),
                Columns.OfCube(ref Unsafe.Add(ref cell, 4), r, s),
                Columns.OfCube(ref Unsafe.Add(ref cell, 6), r, s),
                t);
#else
        Span<double> row = stackalloc double[8];
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = Columns.OfCube(ref Unsafe.Add(ref cell, column), r, s);
        }

        return Row(ref row[0], t);
#endif
    }

    [MethodImpl(Inline)]
    private static nint SidedRow(double tail, int bits)
    {
        ulong word = (ulong)BitConverter.DoubleToInt64Bits(tail);
        return (nint)(((word >> (51 - bits)) & ((128UL << bits) - 2)) + (word >> 63)) - (OneCell.FirstOctave << (bits + 1));
    }

    [MethodImpl(Inline)]
    private static double Place(double tail, int bits) =>
        Cells.Place(CreateScalarUnsafe(tail), Create(OneCell.PlaceMask(bits)).AsDouble()).ToScalar();

#if NET
    [MethodImpl(Inline)]
    private static double Row(ref double row, double t) =>
        Row(LoadUnsafe(ref row), LoadUnsafe(ref row, 2), LoadUnsafe(ref row, 4), LoadUnsafe(ref row, 6), t);

    [MethodImpl(Inline)]
    private static double Row(Vector256<double> lower, Vector256<double> upper, double t) =>
        Row(lower.GetLower(), lower.GetUpper(), upper.GetLower(), upper.GetUpper(), t);

    [MethodImpl(Inline)]
    private static double Row(Vector128<double> c01, Vector128<double> c23, Vector128<double> c45, Vector128<double> c67, double t)
    {
        Vector128<double> parts = Rows.Fold(c01, c23, c45, c67, Create(t * t));
        return parts.ToScalar() + (parts.GetElement(1) * t);
    }
#else
    [MethodImpl(Inline)]
    private static double Row(ref double row, double t) => Columns.Sum(ref row, 1, t);
#endif
}
