using System.Runtime.CompilerServices;
using Variates.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
#endif
using OneCell = Variates.Kernels.Bits64.ShortCells;

namespace Variates.Kernels;

/// <summary>Finds the short cell of one word. It holds what the JIT makes constants of in generated code.</summary>
internal readonly struct ShortCellFinder(int bits)
{
    private readonly double startMask = OneCell.StartMask(bits).AsDouble();
    private readonly int keyShift = 52 - bits;
    private readonly nint firstKey = OneCell.FirstKeyOctave << bits;

    /// <summary>Returns the number of the cell, and the scaled tail's distance from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Find(ulong word, out double t)
    {
        double tail = Kernel.ScaledTail(word);
        var start = BitwiseAnd(CreateScalarUnsafe(tail), CreateScalarUnsafe(startMask));
        t = tail - start.ToScalar();
        return (nint)(ShortCells.Key(start).AsUInt64().ToScalar() >> keyShift) - firstKey;
    }
}
