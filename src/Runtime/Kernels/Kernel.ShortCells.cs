using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
using Vector = System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels;
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
using Vector = Variates.Kernels.OneLane;
#endif
using OneCell = Variates.Kernels.Bits64.ShortCells;

namespace Variates.CompilerServices;

// The operations on what a recipe unpacked, unchecked. In each, `at` is where that starts in the table, in doubles.
public static partial class Kernel
{
    /// <summary>Returns 2^64 times the nearer tail of u, negative if it is the upper.</summary>
    [MethodImpl(Inline)]
    public static double ScaledTail(double u) => OneCell.Tail(u);

    /// <summary>Returns the same for a word's uniform.</summary>
    [MethodImpl(Inline)]
    public static double ScaledTail(ulong word) => ((long)word & ~Uniform.DroppedBits) | Uniform.HalfStep;

    /// <summary>Returns the scaled tail of u, rounded to a float.</summary>
    [MethodImpl(Inline)]
    public static float FloatTail(double u) => (float)OneCell.Tail(u);

    /// <summary>Returns the same for a word's uniform.</summary>
    [MethodImpl(Inline)]
    public static float FloatTail(ulong word) => ((long)word & ~Uniform.DroppedBits) | Uniform.HalfStep;

    /// <summary>Evaluates a quantile function kept as 2^<paramref name="bits"/> lines for each octave of the scaled tail.</summary>
    [MethodImpl(Inline)]
    public static double LinearCurve(ref double table, nint at, int bits, double tail)
    {
        ref double row = ref ShortRow(ref table, at, bits, tail, out double t);
        return OneCell.Line(row, Unsafe.Add(ref row, 1), t);
    }

    /// <summary>As <see cref="LinearCurve"/>, with quadratics.</summary>
    [MethodImpl(Inline)]
    public static double QuadraticCurve(ref double table, nint at, int bits, double tail)
    {
        ref double row = ref ShortRow(ref table, at, bits, tail, out double t);
        return row + (t * (Unsafe.Add(ref row, 1) + (t * Unsafe.Add(ref row, 2))));
    }

    /// <summary>As <see cref="LinearCurve"/>, with cubics.</summary>
    [MethodImpl(Inline)]
    public static double CubicCurve(ref double table, nint at, int bits, double tail)
    {
        ref double row = ref ShortRow(ref table, at, bits, tail, out double t);
        return (t * Unsafe.Add(ref row, 1)) + row + (t * t * ((t * Unsafe.Add(ref row, 3)) + Unsafe.Add(ref row, 2)));
    }

    /// <summary>As <see cref="LinearCurve"/>, with quartics.</summary>
    [MethodImpl(Inline)]
    public static double QuarticCurve(ref double table, nint at, int bits, double tail)
    {
        ref double row = ref ShortRow(ref table, at, bits, tail, out double t);
        return Quartic(ref row, t);
    }

    /// <summary>As <see cref="LinearCurve"/>, with cubics in single precision.</summary>
    [MethodImpl(Inline)]
    public static float FloatCurve(ref double table, nint at, int bits, float tail)
    {
        var whole = CreateScalarUnsafe(tail).AsInt32();
        var start = whole & Create(-1 << (23 - bits));
        float t = ((whole ^ start) | Create(1f).AsInt32()).AsSingle().ToScalar() - 1f;
        nuint offset = (uint)(Vector.Abs(start) >> (23 - bits - 4)).ToScalar();
        ref double rows = ref Unsafe.Add(ref table, at);
        nint fromFirst = (nint)offset - (OneCell.FirstFloatKeyOctave << (bits + 4));
        ref float row = ref Unsafe.As<double, float>(ref Unsafe.AddByteOffset(ref rows, fromFirst));

        // The sum of Cubic.SumInPairs, spelt out so that each coefficient is an operand in memory.
        float lower = (float)((float)(t * Unsafe.Add(ref row, 1)) + row);
        float upper = (float)((float)(t * Unsafe.Add(ref row, 3)) + Unsafe.Add(ref row, 2));
        return (float)(lower + (float)((float)(t * t) * upper));
    }

    /// <summary>Returns which of 2^<paramref name="bits"/> equal parts of the unit interval a word falls in.</summary>
    [MethodImpl(Inline)]
    public static nint EvenBucket(ulong word, int bits) => (nint)(word >> (64 - bits));

    /// <summary>Returns which of 2^<paramref name="bits"/> parts of an octave of either tail a word falls in.</summary>
    [MethodImpl(Inline)]
    public static nint OctaveBucket(ulong word, int bits)
    {
        var start = CreateScalarUnsafe(ScaledTail(word)).AsUInt64() & Create(OneCell.StartMask(bits));
        return (nint)(ShortCells.Key(start.AsDouble()).AsUInt64() >> (52 - bits)).ToScalar() - (OneCell.FirstKeyOctave << bits);
    }

    /// <summary>Returns how many thresholds are at most a word's uniform, from a bucket in which that changes at most once.</summary>
    [MethodImpl(Inline)]
    public static nint SplitRank(ref double table, nint at, nint bucket, ulong word)
    {
        ref ulong row = ref Unsafe.As<double, ulong>(ref Unsafe.Add(ref Unsafe.Add(ref table, at), 2 * bucket));
        bool past = word >= row;
        return (nint)Unsafe.Add(ref Unsafe.As<ulong, uint>(ref Unsafe.Add(ref row, 1)), (nint)Unsafe.As<bool, byte>(ref past));
    }

    /// <summary>Returns the same from a bucket that holds up to four thresholds.</summary>
    [MethodImpl(Inline)]
    public static nint WindowRank(ref double table, nint at, nint startsAt, nint bucket, ulong word)
    {
        nint first = Unsafe.Add(ref Unsafe.As<double, ushort>(ref Unsafe.Add(ref table, startsAt)), bucket);
        ref long window = ref Unsafe.As<double, long>(ref Unsafe.Add(ref Unsafe.Add(ref table, at), first));
        long step = (long)(word >> WordGuide.DroppedBits);
#if NET
        if (Vector256.IsHardwareAccelerated)
        {
            uint above = Vector256.GreaterThan(Vector256.LoadUnsafe(ref window), Vector256.Create(step)).ExtractMostSignificantBits();
            return first + WordGuide.Window - (nint)(uint)System.Numerics.BitOperations.PopCount(above);
        }
#endif

        // A difference shifts to -1 where the threshold is above the step.
        long lower = ((step - window) >> 63) + ((step - Unsafe.Add(ref window, 1)) >> 63);
        long upper = ((step - Unsafe.Add(ref window, 2)) >> 63) + ((step - Unsafe.Add(ref window, 3)) >> 63);
        return first + WordGuide.Window + (nint)(lower + upper);
    }

    /// <summary>Evaluates a curve whose kind is known only at run time.</summary>
    [MethodImpl(Inline)]
    internal static double ShortCurve(Operation kind, ref double rows, int bits, double tail) =>
        kind == Operation.QuarticCurve ? QuarticCurve(ref rows, 0, bits, tail)
        : kind == Operation.CubicCurve ? CubicCurve(ref rows, 0, bits, tail)
        : kind == Operation.QuadraticCurve ? QuadraticCurve(ref rows, 0, bits, tail)
        : kind == Operation.LinearCurve ? LinearCurve(ref rows, 0, bits, tail)
        : FloatCurve(ref rows, 0, bits, (float)tail);

    /// <summary>The sum of <see cref="OneCell.Quartic"/>, spelt out so that each coefficient is an operand in memory.</summary>
    [MethodImpl(Inline)]
    internal static double Quartic(ref double row, double t)
    {
        double square = t * t, leading = Unsafe.Add(ref row, 3);
        double upper = (t * ShortCells.Hidden(CreateScalarUnsafe(leading)).ToScalar()) + Unsafe.Add(ref row, 2) + (square * leading);
        return (t * Unsafe.Add(ref row, 1)) + row + (square * upper);
    }

    [MethodImpl(Inline)]
    private static ref double ShortRow(ref double table, nint at, int bits, double tail, out double t)
    {
        const int RowShift = 5;
        var start = (CreateScalarUnsafe(tail).AsUInt64() & Create(OneCell.StartMask(bits))).AsDouble();
        t = tail - start.ToScalar();
        nint offset = (nint)(ShortCells.Key(start).AsUInt64() >> (52 - bits - RowShift)).ToScalar();

        // The offset is brought into the table before it is added, since a reference must never point outside its array.
        return ref Unsafe.AddByteOffset(ref table, offset + ((at * sizeof(double)) - (OneCell.FirstKeyOctave << (bits + RowShift))));
    }
}
