#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Variates;

/// <summary>Two words.</summary>
internal readonly struct Words128(Vector128<ulong> value) : IVectorWords<Words128>
{
    public readonly Vector128<ulong> Value = value;

    public static bool IsAccelerated => Sse2.IsSupported || AdvSimd.Arm64.IsSupported;

    public int Count => Vector128<ulong>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 Load(ref ulong source) => new(Vector128.LoadUnsafe(ref source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 Broadcast(ulong word) => new(Vector128.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref ulong destination) => Value.StoreUnsafe(ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreInterleaved(Words128 odd, ref ulong destination)
    {
        Vector128<ulong> first = Sse2.IsSupported ? Sse2.UnpackLow(Value, odd.Value) : Vector128.Create(Value[0], odd.Value[0]);
        Vector128<ulong> second = Sse2.IsSupported ? Sse2.UnpackHigh(Value, odd.Value) : Vector128.Create(Value[1], odd.Value[1]);
        first.StoreUnsafe(ref destination);
        second.StoreUnsafe(ref destination, 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 Add(Words128 other) => new(Value + other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 Xor(Words128 other) => new(Value ^ other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 Xor(Words128 second, Words128 third) => new(Value ^ (second.Value ^ third.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 ShiftLeft(int count) => new(Value << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 ShiftRight(int count) => new(Value >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 RotateLeft(byte count) => new((Value << count) | (Value >> (64 - count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 MultiplyLowerHalves(ulong factor) => new(Sse2.IsSupported
        ? Sse2.Multiply(Value.AsUInt32(), Vector128.Create(factor).AsUInt32())
        : AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(Value), Vector64.Create((uint)factor)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 LowerHalves(Words128 other) => new(Sse2.IsSupported
        ? Sse.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0x88).AsUInt64()
        : AdvSimd.Arm64.UnzipEven(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 UpperHalves(Words128 other) => new(Sse2.IsSupported
        ? Sse.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0xDD).AsUInt64()
        : AdvSimd.Arm64.UnzipOdd(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 InterleaveFirst(Words128 other) => new(Sse2.IsSupported
        ? Sse2.UnpackLow(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64()
        : AdvSimd.Arm64.ZipLow(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 InterleaveSecond(Words128 other) => new(Sse2.IsSupported
        ? Sse2.UnpackHigh(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64()
        : AdvSimd.Arm64.ZipHigh(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words128 SwapMiddle() => new(Vector128.Shuffle(Value.AsUInt32(), Vector128.Create(0u, 2, 1, 3)).AsUInt64());
}
#endif
