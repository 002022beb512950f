namespace Variates;

/// <summary>A vector of 64-bit words, so that each generator is written once for every width.</summary>
/// <remarks>.NET Standard has no static abstract members: <see cref="Count"/>, <see cref="Load"/> and <see cref="Broadcast"/> ignore their receiver.</remarks>
internal interface IWords<TSelf> where TSelf : struct, IWords<TSelf>
{
    int Count { get; }

    TSelf Load(ref ulong source);

    TSelf Broadcast(ulong word);

    void Store(ref ulong destination);

    /// <summary>Stores the lanes of this vector and of <paramref name="odd"/> by turns.</summary>
    void StoreInterleaved(TSelf odd, ref ulong destination);

    TSelf Add(TSelf other);

    TSelf Xor(TSelf other);

    TSelf Xor(TSelf second, TSelf third);

    /// <summary>Returns lanes whose lower halves are those of this vector, and whose upper are the lower of <paramref name="upper"/>.</summary>
    TSelf JoinLowerHalves(TSelf upper);

    TSelf ShiftLeft(int count);

    TSelf ShiftRight(int count);

    TSelf RotateLeft(byte count);

    /// <summary>Returns the 64-bit products of the lower 32 bits of each lane.</summary>
    TSelf MultiplyLowerHalves(TSelf other);
}
