using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Variates.Compiler.Programs;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Variates.Kernels.Bits512;

/// <summary>
/// Steps the eight-lane xoshiro and sums a curve's cells in one loop. Alone, the source waits on its own last step, and
/// the cells on their shuffles; together they fill each other's gaps.
/// </summary>
/// <remarks>It serves cells of degree 7 and the floats of layout 0. <see cref="ShortCurves"/> does the same for short cells.</remarks>
[SkipLocalsInit]
internal static unsafe class FusedCurve
{
    /// <summary>How far the source runs ahead of the sums, so that the offsets it stores have arrived when they are read.</summary>
    public const int Lead = 64;

    /// <summary>True for a program that is one curve of u, in the precision of <typeparamref name="T"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Serves<T>(double* table)
    {
        var kind = (Operation)((int*)table)[ProgramLayout.Stride];
        return Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported && ((int*)table)[ProgramLayout.Instructions] == 1
            && (typeof(T) == typeof(float)
                ? kind == Operation.SingleCurve
                : typeof(T) == typeof(double) && kind is Operation.Curve or Operation.OddCurve);
    }

    /// <summary>Makes a positive multiple of <see cref="Lead"/> draws.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Fill<T>(Span<ulong> state, double* table, T* into, nint count)
        where T : unmanaged
    {
        int* code = (int*)table + ProgramLayout.Stride;
        Operation kind = typeof(T) == typeof(float) ? Operation.SingleCurve : (Operation)code[0];
        var curve = new CurveCells(kind, table + code[ProgramLayout.Data], code[ProgramLayout.Size]);
        long* space = stackalloc long[(3 * Lead) + 8];
        long* offsets = (long*)(((nint)space + 63) & ~63);
        ref Words512 lanes = ref Unsafe.As<ulong, Words512>(ref state[0]);
        Words512 s0 = lanes, s1 = Unsafe.Add(ref lanes, 1), s2 = Unsafe.Add(ref lanes, 2), s3 = Unsafe.Add(ref lanes, 3);
        for (nint i = -Lead; i < count; i += Vector512<T>.Count)
        {
            // A place in the ring holds offsets, Lead further on the places in the cells, and as far again the tails.
            long* ring = offsets + (i & (Lead - 1));
            if (i >= 0 && typeof(T) == typeof(float))
            {
                *(Vector512<float>*)(into + i) = Rows.SumCubics(curve.Start, ring, *(Vector512<float>*)(ring + Lead));
            }
            else if (i >= 0)
            {
                *(V*)(into + i) = curve.Sum(ring, *(V*)(ring + Lead), (V*)(ring + (2 * Lead)));
            }

            if (i < count - Lead)
            {
                V tail = Tail(Xoshiro256PlusPlusX8.Step(ref s0, ref s1, ref s2, ref s3));
                *(V*)ring = curve.Offsets(tail);
                if (typeof(T) == typeof(float))
                {
                    V next = Tail(Xoshiro256PlusPlusX8.Step(ref s0, ref s1, ref s2, ref s3));
                    *(V*)(ring + 8) = curve.Offsets(next);
                    *(Vector256<float>*)(ring + Lead) = Avx512F.ConvertToVector256Single(curve.Place(tail));
                    *(Vector256<float>*)(ring + Lead + 4) = Avx512F.ConvertToVector256Single(curve.Place(next));
                }
                else
                {
                    *(V*)(ring + Lead) = curve.Place(tail);
                    *(V*)(ring + (2 * Lead)) = tail;
                }
            }
        }

        (lanes, Unsafe.Add(ref lanes, 1), Unsafe.Add(ref lanes, 2), Unsafe.Add(ref lanes, 3)) = (s0, s1, s2, s3);
    }

    /// <inheritdoc cref="CompilerServices.Kernel.Tail(ulong)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Tail(Words512 words) =>
        Avx512DQ.ConvertToVector512Double(
            (words.Value.AsInt64() & Vector512.Create(~Uniform.DroppedBits)) | Vector512.Create(Uniform.HalfStep));
}
