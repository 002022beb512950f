#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Variates;

/// <summary>Eight words.</summary>
internal readonly struct Words512(Vector512<ulong> value) : IVectorWords<Words512>
{
    public readonly Vector512<ulong> Value = value;

    public static bool IsAccelerated => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public int Count => Vector512<ulong>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 Load(ref ulong source) => new(Vector512.LoadUnsafe(ref source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 Broadcast(ulong word) => new(Vector512.Create(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref ulong destination) => Value.StoreUnsafe(ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreInterleaved(Words512 odd, ref ulong destination)
    {
        Avx512F.PermuteVar8x64x2(Value, Vector512.Create(0ul, 8, 1, 9, 2, 10, 3, 11), odd.Value).StoreUnsafe(ref destination);
        Avx512F.PermuteVar8x64x2(Value, Vector512.Create(4ul, 12, 5, 13, 6, 14, 7, 15), odd.Value).StoreUnsafe(ref destination, 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 Add(Words512 other) => new(Value + other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 Xor(Words512 other) => new(Value ^ other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 Xor(Words512 second, Words512 third) => new(Avx512F.TernaryLogic(Value, second.Value, third.Value, 0x96));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 ShiftLeft(int count) => new(Value << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 ShiftRight(int count) => new(Value >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 RotateLeft([ConstantExpected] byte count) => new(Avx512F.RotateLeft(Value, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 MultiplyLowerHalves(ulong factor) =>
        new(Avx512F.Multiply(Value.AsUInt32(), Vector512.Create(factor).AsUInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 LowerHalves(Words512 other) =>
        new(Avx512F.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0x88).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 UpperHalves(Words512 other) =>
        new(Avx512F.Shuffle(Value.AsSingle(), other.Value.AsSingle(), 0xDD).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 InterleaveFirst(Words512 other) =>
        new(Avx512F.UnpackLow(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 InterleaveSecond(Words512 other) =>
        new(Avx512F.UnpackHigh(Value.AsUInt32(), other.Value.AsUInt32()).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words512 SwapMiddle() => new(Avx512F.Shuffle(Value.AsUInt32(), 0xD8).AsUInt64());
}
#endif
