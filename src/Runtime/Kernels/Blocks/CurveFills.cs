// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Feeds <see cref="ShortCurves"/> from each kind of source. A count is a multiple of 8 doubles or of 16 floats.</summary>
#if NET
[SkipLocalsInit]
#endif
internal static unsafe class CurveFills
{
    private const int Lanes = Xoshiro256PlusPlusX8.Lanes;

    // The words that any other source is asked for at a time.
    private const int WordBlock = 512;

    private static int Width => sizeof(V) / sizeof(double);

    private static int MostDraws => ShortCurves.MostSteps * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill<TRng, TWords, T>(ref TRng rng, in ShortCurveTable curve, T* into, int count)
        where TRng : struct, IRandomSource
        where TWords : struct, IWords<TWords>
        where T : unmanaged
    {
        if (typeof(TRng) == typeof(Xoshiro256PlusPlusX8))
        {
            FromLanes<TWords, T>(Unsafe.As<TRng, Xoshiro256PlusPlusX8>(ref rng).LendState(), curve, into, count);
        }
        else if (typeof(TRng) == typeof(Xoshiro256PlusPlus) && count > 2 * ScalarTails.Ahead)
        {
            FromScalar(ref Unsafe.As<TRng, Xoshiro256PlusPlus>(ref rng), curve, into, count);
        }
        else
        {
            FromAny(ref rng, curve, into, count);
        }
    }

    /// <summary>Inverts a block of the machine.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void FromUniforms(in ShortCurveTable curve, double* u, double* into, nint count)
    {
        var tails = new UniformTails(u);
        if (curve.Kind != Operation.FloatCurve)
        {
            Consecutive(ref tails, curve, into, count);
            return;
        }

        float* floats = stackalloc float[(int)count];
        nint whole = count & -ShortCurves.FloatWidth;
        Consecutive(ref tails, curve, floats, whole);
        for (nint i = 0; i < count; i++)
        {
            into[i] = i < whole ? floats[i] : curve.Invert(u[i]);
        }
    }

    // Narrow vectors make one pass for each group of lanes, so that the state stays in registers.
    [MethodImpl(Compilation.Loop)]
    private static void FromLanes<TWords, T>(Span<ulong> state, in ShortCurveTable curve, T* into, nint count)
        where TWords : struct, IWords<TWords>
        where T : unmanaged
    {
        const int Block = Lanes * ShortCurves.MostSteps;
        for (; count > 0; count -= Block, into += Block)
        {
            for (int lane = 0; lane < Lanes; lane += Width)
            {
                ref TWords first = ref Unsafe.As<ulong, TWords>(ref state[lane]);
                int next = Lanes / Width;
                LaneTails<TWords> tails;
                (tails.S0, tails.S1) = (first, Unsafe.Add(ref first, next));
                (tails.S2, tails.S3) = (Unsafe.Add(ref first, 2 * next), Unsafe.Add(ref first, 3 * next));
                ShortCurves.Run(ref tails, curve, into + lane, Lanes, (count < Block ? count : Block) / Lanes);
                (first, Unsafe.Add(ref first, next)) = (tails.S0, tails.S1);
                (Unsafe.Add(ref first, 2 * next), Unsafe.Add(ref first, 3 * next)) = (tails.S2, tails.S3);
            }
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void FromScalar<T>(ref Xoshiro256PlusPlus rng, in ShortCurveTable curve, T* into, nint count)
        where T : unmanaged
    {
        ulong* space = stackalloc ulong[WordBlock + ScalarTails.Ahead + Lanes];
        ulong* words = (ulong*)Dispatch.CacheLineOf(space);
        var early = new Span<ulong>(words, ScalarTails.Ahead);
        rng.Fill(early);

        ScalarTails tails;
        (tails.S0, tails.S1, tails.S2, tails.S3) = rng.State;
        for (nint left = count - ScalarTails.Ahead, length; left > 0; left -= length, into += length)
        {
            length = left < WordBlock ? left : WordBlock;
            tails.Words = words;
            Consecutive(ref tails, curve, into, length);
            new Span<ulong>(words + length, ScalarTails.Ahead).CopyTo(early);
        }

        rng.Resume(tails.S0, tails.S1, tails.S2, tails.S3);
        var last = new WordTails(words);
        Consecutive(ref last, curve, into, ScalarTails.Ahead);
    }

    private static void FromAny<TRng, T>(ref TRng rng, in ShortCurveTable curve, T* into, int count)
        where TRng : struct, IRandomSource
        where T : unmanaged
    {
        ulong* space = stackalloc ulong[WordBlock + Lanes];
        ulong* words = (ulong*)Dispatch.CacheLineOf(space);
        for (int length; count > 0; count -= length, into += length)
        {
            length = Math.Min(count, WordBlock);
            rng.Fill(new Span<ulong>(words, length));
            var tails = new WordTails(words);
            Consecutive(ref tails, curve, into, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Consecutive<TTails, T>(ref TTails tails, in ShortCurveTable curve, T* into, nint count)
        where TTails : struct, ITails
        where T : unmanaged
    {
        for (; count > 0; count -= MostDraws, into += MostDraws)
        {
            ShortCurves.Run(ref tails, curve, into, Width, (nint)((nuint)(count < MostDraws ? count : MostDraws) / (nuint)Width));
        }
    }
}
