using System.Buffers.Binary;

namespace Variates;

/// <summary>
/// A <see cref="Random"/> on the stream of <see cref="Xoshiro256PlusPlus"/>, for lambdas, iterators and other libraries,
/// which cannot take a source by <c>ref</c>. Models take whole words from it. It is not thread-safe, and not cryptographic.
/// </summary>
public sealed partial class XoshiroRandom : Random
{
    private const int FloatBits = 24;

    private Xoshiro256PlusPlus source;

    /// <summary>Starts the stream of <c>new Xoshiro256PlusPlus(seed)</c>.</summary>
    public XoshiroRandom(ulong seed)
        : base(0) => source = new(seed);

    /// <summary>Starts the stream of the unsigned seed that has the same bits.</summary>
    public XoshiroRandom(long seed)
        : this(unchecked((ulong)seed))
    {
    }

    /// <summary>Returns the next word of the stream.</summary>
    public ulong NextUInt64() => source.NextUInt64();

    /// <inheritdoc/>
    public override int Next() => Next(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)Below(maxValue, nameof(maxValue));

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)Between(minValue, maxValue);

    /// <summary>Returns a uniform number between 0 and 1, never either of them, from one word.</summary>
    public override double NextDouble() => source.NextDouble();

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer) => NextBytes((buffer ?? throw new ArgumentNullException(nameof(buffer))).AsSpan());

    /// <summary>Fills a span from whole words, low byte first. What is left of the last word is dropped.</summary>
    public override void NextBytes(Span<byte> buffer)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        while (!buffer.IsEmpty)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(word, source.NextUInt64());
            int count = Math.Min(word.Length, buffer.Length);
            word[..count].CopyTo(buffer);
            buffer = buffer[count..];
        }
    }

#if NET
    /// <inheritdoc/>
    public override long NextInt64() => NextInt64(long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue) => Below(maxValue, nameof(maxValue));

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue) => Between(minValue, maxValue);

    /// <inheritdoc/>
    public override float NextSingle() => (source.NextUInt64() >> (64 - FloatBits)) / (float)(1 << FloatBits);
#endif

    /// <inheritdoc/>
    protected override double Sample() => NextDouble();

    private long Below(long bound, string name) =>
        bound >= 0 ? Between(0, bound) : throw new ArgumentOutOfRangeException(name, bound, "The bound must be at least 0.");

    /// <summary>An empty range gives its lower end, as <see cref="Random"/> does.</summary>
    private long Between(long minValue, long maxValue)
    {
        if (minValue > maxValue)
        {
            throw new ArgumentOutOfRangeException(nameof(minValue), minValue, "The least value must not exceed the bound.");
        }

        ulong width = unchecked((ulong)(maxValue - minValue));
        return width == 0 ? minValue : unchecked(minValue + (long)RandomSourceExtensions.Below(ref source, width));
    }
}
