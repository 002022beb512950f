using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>One word, for processors and runtimes without vectors.</summary>
internal readonly struct Words64(ulong value) : IWords<Words64>
{
    public readonly ulong Value = value;

    public int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 Load(ref ulong source) => new(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 Broadcast(ulong word) => new(word);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref ulong destination) => destination = Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 Add(Words64 other) => new(Value + other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 Xor(Words64 other) => new(Value ^ other.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 Xor(Words64 second, Words64 third) => new(Value ^ (second.Value ^ third.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 ShiftLeft(int count) => new(Value << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 ShiftRight(int count) => new(Value >> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words64 RotateLeft(byte count) => new((Value << count) | (Value >> (64 - count)));
}
