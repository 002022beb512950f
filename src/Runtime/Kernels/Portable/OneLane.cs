using System.Runtime.CompilerServices;

namespace Variates.Kernels;

/// <summary>The part of the Vector128 API that the kernels use, on a lone double. A comparison gives all ones or all zeros.</summary>
internal static class OneLane
{
    public static double Create(double value) => value;

    public static ulong Create(ulong value) => value;

    public static double CreateScalarUnsafe(double value) => value;

    public static double ToScalar(this double value) => value;

    public static ulong AsUInt64(this double value) => (ulong)BitConverter.DoubleToInt64Bits(value);

    public static double AsDouble(this ulong bits) => BitConverter.Int64BitsToDouble((long)bits);

    public static double Abs(double value) => Math.Abs(value);

    public static double Sqrt(double value) => Math.Sqrt(value);

    public static double Floor(double value) => Math.Floor(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double BitwiseAnd(double a, double b) => (a.AsUInt64() & b.AsUInt64()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double BitwiseOr(double a, double b) => (a.AsUInt64() | b.AsUInt64()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LessThan(double a, double b) => BitConverter.Int64BitsToDouble(-(a < b ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LessThanOrEqual(double a, double b) => BitConverter.Int64BitsToDouble(-(a <= b ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ConditionalSelect(double mask, double whenSet, double whenClear) =>
        ((mask.AsUInt64() & whenSet.AsUInt64()) | (~mask.AsUInt64() & whenClear.AsUInt64())).AsDouble();
}
