namespace Variates;

/// <summary>A vector of 64-bit words, so that each generator is written once for every width.</summary>
/// <remarks>
/// .NET Standard has no static abstract members: <see cref="Count"/>, <see cref="Load"/> and <see cref="Broadcast"/> ignore their receiver.
/// </remarks>
internal interface IWords<TSelf> where TSelf : struct, IWords<TSelf>
{
    int Count { get; }

    TSelf Load(ref ulong source);

    TSelf Broadcast(ulong word);

    void Store(ref ulong destination);

    TSelf Add(TSelf other);

    TSelf Xor(TSelf other);

    TSelf Xor(TSelf second, TSelf third);

    TSelf ShiftLeft(int count);

    TSelf ShiftRight(int count);

    TSelf RotateLeft(byte count);
}
