// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// The operations that sum a cell's polynomial, each as loops over a block. A first pass stores the rows' byte offsets,
/// which the second reads back as integers: that is cheaper than moving them out of a vector one by one.
/// </summary>
internal static unsafe class Polynomials
{
    private const int RowLength = 8;
    private const int RowShift = 6;

    // A run of cells with nothing between them lets the processor fetch several at once. Their rows take 4 KB.
    private const int RowsAtOnce = 64;

    private static int Width => sizeof(V) / sizeof(double);

    [MethodImpl(Compilation.Loop)]
    public static void Curve(Operation kind, double* cells, int bits, double* u, long* offsets, double* into, nint count)
    {
        var curve = new CurveCells(kind, cells, bits);
        for (nint i = 0; i < count; i += Width)
        {
            V tail = Cells.SignedTail(*(V*)(u + i));
            *(V*)(offsets + i) = curve.Offsets(tail);
            *(V*)(into + i) = kind == Operation.SingleCurve ? curve.Place(tail) : tail;
        }

        if (kind == Operation.SingleCurve)
        {
            Rows.SumCubics(curve.Start, offsets, into, count);
            return;
        }

        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(into + i) = curve.Sum(offsets + i, curve.Place(*(V*)(into + i)), (V*)(into + i));
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void Octaves(double* cells, int bits, double* x, long* offsets, double* into, nint count)
    {
        var one = Create(1.0).AsUInt64();
        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(offsets + i) = (((((V*)(x + i))->AsUInt64() - one) >> (52 - bits)) << RowShift).AsDouble();
        }

        V placeMask = Create(Cells.PlaceMask(bits)).AsDouble();
        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(into + i) = Rows.Sum((byte*)cells, offsets + i, Cells.Place(*(V*)(x + i), placeMask));
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void InOne(double* cells, long* indices, double* t, long* offsets, double* into, nint count)
    {
        var indexMask = Create((ulong)uint.MaxValue);
        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(offsets + i) = ((((V*)(indices + i))->AsUInt64() & indexMask) << RowShift).AsDouble();
        }

        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(into + i) = Rows.Sum((byte*)cells, offsets + i, *(V*)(t + i));
        }
    }

    /// <summary>Sums cells in two variables, or in three if <paramref name="r"/> is not null, by way of one row for each lane.</summary>
    [MethodImpl(Compilation.Loop)]
#if NET
    [SkipLocalsInit]
#endif
    public static void InSeveral(double* cells, long* indices, double* r, double* s, double* t, double* into, nint count)
    {
        double* space = stackalloc double[(RowsAtOnce + 1) * RowLength];
        double* rows = (double*)(((nint)space + 63) & ~63);
        long* offsets = stackalloc long[] { 0, 64, 128, 192, 256, 320, 384, 448 };
        for (nint start = 0; start < count; start += RowsAtOnce)
        {
            nint lanes = Math.Min(RowsAtOnce, (int)(count - start));
            if (r == null)
            {
                SumSquares(cells, indices + start, s + start, rows, lanes);
            }
            else
            {
                SumCubes(cells, indices + start, r + start, s + start, rows, lanes);
            }

            for (nint i = 0; i < lanes; i += Width)
            {
                *(V*)(into + start + i) = Rows.Sum((byte*)(rows + (RowLength * i)), offsets, *(V*)(t + start + i));
            }
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void SumSquares(double* cells, long* indices, double* s, double* rows, nint lanes)
    {
        for (nint lane = 0; lane < lanes; lane++, rows += RowLength)
        {
            double* cell = cells + (64 * (nint)(uint)indices[lane]);
            V t = Create(s[lane]), t2 = t * t, t4 = t2 * t2;
            for (int column = 0; column < RowLength; column += sizeof(V) / sizeof(double))
            {
                *(V*)(rows + column) = Columns.Sum(ref cell[column], RowLength, t, t2, t4);
            }
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void SumCubes(double* cells, long* indices, double* r, double* s, double* rows, nint lanes)
    {
        for (nint lane = 0; lane < lanes; lane++, rows += RowLength)
        {
            double* cell = cells + (512 * (nint)(uint)indices[lane]);
            for (int column = 0; column < RowLength; column += sizeof(V) / sizeof(double))
            {
                *(V*)(rows + column) = Columns.OfCube(ref cell[column], r[lane], s[lane]);
            }
        }
    }
}
