#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Variates;

/// <summary>Four words.</summary>
internal readonly struct Words256(Vector256<ulong> value) : IWords<Words256>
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
    public Words256 JoinLowerHalves(Words256 upper) => new(Avx2.Blend(Value.AsUInt32(), (upper.Value << 32).AsUInt32(), 0xAA).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 ShiftLeft(int count) => new(Value << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 ShiftRight(int count) => new(Value >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 RotateLeft([ConstantExpected] byte count) =>
        new(Avx512F.VL.IsSupported ? Avx512F.VL.RotateLeft(Value, count) : (Value << count) | (Value >> (64 - count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words256 MultiplyLowerHalves(Words256 other) => new(Avx2.Multiply(Value.AsUInt32(), other.Value.AsUInt32()));
}
#endif
