using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>The table of a curve, with the masks that take a vector of signed tails to their rows.</summary>
internal readonly unsafe struct CurveCells
{
    private readonly V cellMask;
    private readonly V placeMask;
    private readonly int cellShift;
    private readonly int rowShift;
    private readonly bool odd;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CurveCells(Operation kind, double* cells, int bits)
    {
        // A row has 2^rowShift bytes, and the rows of one cell 2^pairShift.
        odd = kind == Operation.OddCurve;
        rowShift = kind == Operation.SingleCurve ? 4 : 6;
        int pairShift = odd ? rowShift : rowShift + 1;
        cellShift = 52 - bits - pairShift;
        cellMask = Create(((64UL << bits) - 1) << pairShift).AsDouble();
        placeMask = Create(Cells.PlaceMask(bits)).AsDouble();
        Start = (byte*)cells - (Cells.FirstOctave << (bits + pairShift));
    }

    /// <summary>What offsets are counted from.</summary>
    public byte* Start { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Offsets(V tail)
    {
        V cell = BitwiseAnd((tail.AsUInt64() >> cellShift).AsDouble(), cellMask);
        return odd ? cell : BitwiseOr(cell, ((tail.AsUInt64() >> 63) << rowShift).AsDouble());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Place(V tail) => Cells.Place(tail, placeMask);

    /// <summary>Returns the draws, in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Sum(long* offsets, V tail)
    {
        V sum = Rows.Sum(Start, offsets, Place(tail));
        return odd ? (sum.AsUInt64() ^ (tail.AsUInt64() & Create(1UL << 63))).AsDouble() : sum;
    }
}
