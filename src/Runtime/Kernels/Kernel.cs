using System.ComponentModel;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
using Vector = System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
using Vector = Variates.Kernels.OneLane;
#endif

namespace Variates.CompilerServices;

/// <summary>
/// The operations of a sampler, for one draw. For generated code only. They work in a 128-bit vector where there is one,
/// because the JIT compiles a choice between doubles to a jump, and a choice between vectors to a mask.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Kernel
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Returns a if it is less than b, else b.</summary>
    [MethodImpl(Inline)]
    public static double Min(double a, double b) => Lanes.Lesser(CreateScalarUnsafe(a), CreateScalarUnsafe(b)).ToScalar();

    /// <summary>Returns a if it is greater than b, else b.</summary>
    [MethodImpl(Inline)]
    public static double Max(double a, double b) => Lanes.Greater(CreateScalarUnsafe(a), CreateScalarUnsafe(b)).ToScalar();

    /// <summary>Returns the nearest value from low to high; low for NaN.</summary>
    [MethodImpl(Inline)]
    public static double Clamp(double x, double low, double high) =>
        Lanes.Lesser(Lanes.Greater(CreateScalarUnsafe(x), CreateScalarUnsafe(low)), CreateScalarUnsafe(high)).ToScalar();

    /// <summary>Returns <c>a &lt; b ? then : otherwise</c>.</summary>
    [MethodImpl(Inline)]
    public static double IfLess(double a, double b, double then, double otherwise) =>
        ConditionalSelect(LessThan(CreateScalarUnsafe(a), CreateScalarUnsafe(b)), CreateScalarUnsafe(then), CreateScalarUnsafe(otherwise))
            .ToScalar();

    /// <summary>Returns <c>a &lt;= b ? then : otherwise</c>.</summary>
    [MethodImpl(Inline)]
    public static double IfLessOrEqual(double a, double b, double then, double otherwise) =>
        ConditionalSelect(
            LessThanOrEqual(CreateScalarUnsafe(a), CreateScalarUnsafe(b)),
            CreateScalarUnsafe(then),
            CreateScalarUnsafe(otherwise)).ToScalar();

    /// <summary>Returns <c>a == b ? then : otherwise</c>.</summary>
    [MethodImpl(Inline)]
    public static double IfEqual(double a, double b, double then, double otherwise) =>
        ConditionalSelect(Lanes.Same(CreateScalarUnsafe(a), CreateScalarUnsafe(b)), CreateScalarUnsafe(then), CreateScalarUnsafe(otherwise))
            .ToScalar();

    /// <summary>Returns the square root. The JIT's scalar instruction would wait for whatever its target last held.</summary>
    [MethodImpl(Inline)]
    public static double Sqrt(double x) => Vector.Sqrt(Create(x)).ToScalar();

    /// <summary>Rounds down, likewise without waiting.</summary>
    [MethodImpl(Inline)]
    public static double Floor(double x) => Vector.Floor(CreateScalarUnsafe(x)).ToScalar();

    /// <summary>Returns e^x.</summary>
    [MethodImpl(Inline)]
    public static double Exp(double x) => Exponential.Exp(Create(x)).ToScalar();

    /// <summary>Returns e^x - 1.</summary>
    [MethodImpl(Inline)]
    public static double Expm1(double x) => Exponential.Expm1(Create(x)).ToScalar();

    /// <summary>Returns the natural logarithm.</summary>
    [MethodImpl(Inline)]
    public static double Log(double x) => Exponential.Log(Create(x)).ToScalar();

    /// <summary>Returns log(1 + x).</summary>
    [MethodImpl(Inline)]
    public static double Log1p(double x) => Exponential.Log1p(Create(x)).ToScalar();

    /// <summary>Returns the sine.</summary>
    [MethodImpl(Inline)]
    public static double Sin(double x) => Circular.Sin(Create(x)).ToScalar();

    /// <summary>Returns the cosine.</summary>
    [MethodImpl(Inline)]
    public static double Cos(double x) => Circular.Cos(Create(x)).ToScalar();

    /// <summary>Returns the arctangent.</summary>
    [MethodImpl(Inline)]
    public static double Atan(double x) => Circular.Atan(Create(x)).ToScalar();

    /// <summary>Truncates a number that fits an int. A cast would also saturate, with jumps.</summary>
    [MethodImpl(Inline)]
    public static int ToInt32(double x) =>
#if NET
        Sse2.IsSupported ? Sse2.ConvertToInt32WithTruncation(CreateScalarUnsafe(x)) :
#endif
        (int)x;

    /// <summary>Returns a draw that is an int already.</summary>
    [MethodImpl(Inline)]
    public static int ToInt32(int x) => x;

    /// <summary>Widens a draw that is an int.</summary>
    [MethodImpl(Inline)]
    public static long ToInt64(int x) => x;

    /// <summary>Truncates a number that fits a long.</summary>
    [MethodImpl(Inline)]
    public static long ToInt64(double x) =>
#if NET
        Sse2.X64.IsSupported ? Sse2.X64.ConvertToInt64WithTruncation(CreateScalarUnsafe(x)) :
#endif
        (long)x;

    /// <summary>Returns true for 1 and false for 0.</summary>
    [MethodImpl(Inline)]
    public static bool ToBoolean(double x) => ToInt32(x) != 0;

    /// <summary>Returns 1 for true and 0 for false.</summary>
    [MethodImpl(Inline)]
    public static double FromBoolean(bool value) => Unsafe.As<bool, byte>(ref value);

    /// <summary>Clamps a u from [0, 1] to the range of <see cref="Uniform.FromBits"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">u is outside [0, 1], or NaN.</exception>
    [MethodImpl(Inline)]
    public static double CheckUniform(double u, string name)
    {
        if (!(u >= 0 && u <= 1))
        {
            ThrowNotUniform(u, name);
        }

        return Clamp(u, Uniform.Least, Uniform.Greatest);
    }

    private static void ThrowNotUniform(double u, string name) =>
        throw new ArgumentOutOfRangeException(name, u, "A uniform must be from 0 to 1.");
}
