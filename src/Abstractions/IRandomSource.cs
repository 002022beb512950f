namespace Variates;

/// <summary>A stream of uniformly distributed 64-bit words. Sources are mutable structs: pass them by <c>ref</c>.</summary>
public interface IRandomSource
{
    /// <summary>Returns the next word.</summary>
    ulong NextUInt64();

    /// <summary>Writes the words that repeated calls of <see cref="NextUInt64"/> would return.</summary>
    void Fill(Span<ulong> words);
}
