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

    public static int Create(int value) => value;

    public static float Create(float value) => value;

    public static float CreateScalarUnsafe(float value) => value;

    public static float ToScalar(this float value) => value;

    public static int ToScalar(this int value) => value;

    public static ulong ToScalar(this ulong value) => value;

    public static unsafe int AsInt32(this float value) => *(int*)&value;

    public static unsafe float AsSingle(this int bits) => *(float*)&bits;

    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);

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
