// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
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
    private readonly V cellShift;
    private readonly V sideShift;
    private readonly V sideMask;
    private readonly bool odd;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CurveCells(Operation kind, double* cells, int bits)
    {
        // A row has 2^rowShift bytes, and the rows of one cell 2^pairShift.
        odd = kind == Operation.OddCurve;
        int rowShift = kind == Operation.SingleCurve ? 4 : 6;
        int pairShift = odd ? rowShift : rowShift + 1;
        cellShift = Create((ulong)(52 - bits - pairShift)).AsDouble();
        sideShift = Create((ulong)(63 - rowShift)).AsDouble();
        sideMask = Create(1UL << rowShift).AsDouble();
        cellMask = Create(((64UL << bits) - 1) << pairShift).AsDouble();
        placeMask = Create(Cells.PlaceMask(bits)).AsDouble();
        Start = (byte*)cells - (Cells.FirstOctave << (bits + pairShift));
    }

    /// <summary>What offsets are counted from.</summary>
    public byte* Start { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Offsets(V tail)
    {
        V cell = BitwiseAnd(Rows.ShiftRight(tail, cellShift), cellMask);
        return odd ? cell : BitwiseOr(cell, BitwiseAnd(Rows.ShiftRight(tail, sideShift), sideMask));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Place(V tail) => Cells.Place(tail, placeMask);

    /// <summary>Returns the draws, in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Sum(long* offsets, V place, V* tail)
    {
        V sum = Rows.Sum(Start, offsets, place);
        return odd ? (sum.AsUInt64() ^ (tail->AsUInt64() & Create(1UL << 63))).AsDouble() : sum;
    }
}
