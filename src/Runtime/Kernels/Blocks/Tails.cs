// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Gives the scaled tails that <see cref="ShortCells"/> describes, a vector at a time.</summary>
internal interface ITails
{
    V Next();
}

/// <summary>The tails of uniforms in memory.</summary>
internal unsafe struct UniformTails(double* u) : ITails
{
    private V* next = (V*)u;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Next() => ShortCells.Tail(*next++);
}

/// <summary>The tails of a source's words in memory.</summary>
internal unsafe struct WordTails(ulong* words) : ITails
{
    private V* next = (V*)words;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Next() => Of(*next++);

    /// <summary>Returns the tails of the words whose bits a vector holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Of(V words)
    {
        if (ShortRows.ConvertsIntegers)
        {
            var odd = (words.AsUInt64() & Create(~(ulong)Uniform.DroppedBits)) | Create((ulong)Uniform.HalfStep);
            return ShortRows.FromIntegers(odd.AsDouble());
        }

        // With its top bit flipped, a word makes the mantissa of 1.5 * 2^64 plus its signed value. Every step is exact.
        V middle = Create(1.5 * ShortCells.Scale);
        return ((words.AsUInt64() >> 12) ^ middle.AsUInt64()).AsDouble() - middle + Create((double)Uniform.HalfStep);
    }
}

/// <summary>The tails of as many lanes of <see cref="Xoshiro256PlusPlusX8"/> as a vector holds.</summary>
internal struct LaneTails<TWords> : ITails
    where TWords : struct, IWords<TWords>
{
    public TWords S0;
    public TWords S1;
    public TWords S2;
    public TWords S3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Next()
    {
        TWords words = Xoshiro256PlusPlusX8.Step(ref S0, ref S1, ref S2, ref S3);
#if NET
        return WordTails.Of(Unsafe.BitCast<TWords, V>(words));
#else
        return WordTails.Of(Unsafe.As<TWords, V>(ref words));
#endif
    }
}

/// <summary>
/// The tails of <see cref="Xoshiro256PlusPlus"/>, which steps in the integer units while the vector units sum cells. It writes
/// its words <see cref="Ahead"/> of where it reads, since a vector cannot be read at once from several recent stores.
/// </summary>
internal unsafe struct ScalarTails : ITails
{
    public const int Ahead = 32;

    public ulong S0;
    public ulong S1;
    public ulong S2;
    public ulong S3;
    public ulong* Words;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Next()
    {
        // The JIT does not unroll a loop this long, but it drops the tests.
        Write(0);
        if (ShortCurves.Width >= 2)
        {
            Write(1);
        }

        if (ShortCurves.Width >= 4)
        {
            Write(2);
            Write(3);
        }

        if (ShortCurves.Width >= 8)
        {
            Write(4);
            Write(5);
            Write(6);
            Write(7);
        }

        V words = *(V*)Words;
        Words += ShortCurves.Width;
        return WordTails.Of(words);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(int lane) => Words[Ahead + lane] = Xoshiro256PlusPlus.Step(ref S0, ref S1, ref S2, ref S3);
}
