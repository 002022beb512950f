using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using Variates.CompilerServices;

namespace Variates.Kernels;

/// <summary>The unpacked rows of one instruction that sums short cells. The program's table must be pinned.</summary>
internal readonly unsafe struct ShortCurveTable(double* table, int* instruction)
{
    public Operation Kind { get; } = (Operation)instruction[0];

    public int Bits { get; } = instruction[ProgramLayout.Size];

    public double* Rows { get; } = table + instruction[ProgramLayout.Data];

    /// <summary>True for a program that is one such curve of u, in the precision of <typeparamref name="T"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWhole<T>(double* program)
    {
        var kind = (Operation)((int*)program)[ProgramLayout.Stride];
        bool inDoubles = typeof(T) == typeof(double) && kind is >= Operation.LinearCurve and <= Operation.QuarticCurve;
        return ((int*)program)[ProgramLayout.Instructions] == 1
            && (inDoubles || (typeof(T) == typeof(float) && kind == Operation.FloatCurve));
    }

    public double Draw(ulong word) => Kernel.ShortCurve(Kind, ref *Rows, Bits, Kernel.ScaledTail(word));

    public double Invert(double u) => Kernel.ShortCurve(Kind, ref *Rows, Bits, Kernel.ScaledTail(u));
}
