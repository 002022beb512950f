#if NET
namespace Variates;

/// <summary>Two or more words, with what <see cref="Philox4x32"/> does to their 32-bit halves.</summary>
/// <remarks>Each shuffle works on every 128 bits alone. There, this vector's halves are a0 to a3, and the other's b0 to b3.</remarks>
internal interface IVectorWords<TSelf> : IWords<TSelf> where TSelf : struct, IVectorWords<TSelf>
{
    /// <summary>Stores the words of this vector and of <paramref name="odd"/> by turns.</summary>
    void StoreInterleaved(TSelf odd, ref ulong destination);

    /// <summary>Returns the 64-bit products of the lower half of each word with that of a factor.</summary>
    TSelf MultiplyLowerHalves(ulong factor);

    /// <summary>Returns a0, a2, b0, b2.</summary>
    TSelf LowerHalves(TSelf other);

    /// <summary>Returns a1, a3, b1, b3.</summary>
    TSelf UpperHalves(TSelf other);

    /// <summary>Returns a0, b0, a1, b1.</summary>
    TSelf InterleaveFirst(TSelf other);

    /// <summary>Returns a2, b2, a3, b3.</summary>
    TSelf InterleaveSecond(TSelf other);

    /// <summary>Returns a0, a2, a1, a3.</summary>
    TSelf SwapMiddle();
}
#endif
