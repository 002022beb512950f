#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Variates;

/// <summary>Four words.</summary>
internal readonly struct Words256(Vector256<ulong> value) : IVectorWords<Words256>
{
    public readonly Vector256<ulong> Value = value;

    public static bool IsAccelerated => Avx2.IsSupported;

    public int Count => Vector256<ulong>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 Load(ref ulong source) => new(Vector256.LoadUnsafe(ref source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 Broadcast(ulong word) => new(Vector256.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref ulong destination) => Value.StoreUnsafe(ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreInterleaved(Words256 odd, ref ulong destination)
    {
        Vector256<ulong> low = Avx2.UnpackLow(Value, odd.Value), high = Avx2.UnpackHigh(Value, odd.Value);
        Avx2.Permute2x128(low, high, 0x20).StoreUnsafe(ref destination);
        Avx2.Permute2x128(low, high, 0x31).StoreUnsafe(ref destination, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 Add(Words256 other) => new(Value + other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 Xor(Words256 other) => new(Value ^ other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 Xor(Words256 second, Words256 third) => new(Value ^ (second.Value ^ third.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 ShiftLeft(int count) => new(Value << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 ShiftRight(int count) => new(Value >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 RotateLeft([ConstantExpected] byte count) =>
        new(Avx512F.VL.IsSupported ? Avx512F.VL.RotateLeft(Value, count) : (Value << count) | (Value >> (64 - count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 MultiplyLowerHalves(ulong factor) =>
        new(Avx2.Multiply(Value.AsUInt32(), Vector256.Create(factor).AsUInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 LowerHalves(Words256 other) =>
        new(Avx.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0x88).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 UpperHalves(Words256 other) =>
        new(Avx.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0xDD).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 InterleaveFirst(Words256 other) =>
        new(Avx2.UnpackLow(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 InterleaveSecond(Words256 other) =>
        new(Avx2.UnpackHigh(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 SwapMiddle() => new(Avx2.Shuffle(Value.AsUInt32(), 0xD8).AsUInt64());
}
#endif
