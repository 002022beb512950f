// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.OneLane;
using F = float;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// Draws from a curve in short cells, in one loop with whatever makes its tails. Alone, a source waits on its own last step and
/// the cells on their loads; together they fill each other's gaps.
/// </summary>
/// <remarks>
/// A step has two halves. The first finds the cells of a vector of tails, and stores their offsets and places. The second runs
/// <see cref="Lead"/> steps later and reads the offsets back as integers, which is cheaper than moving them out of a vector.
/// </remarks>
#if NET
[SkipLocalsInit]
#endif
internal static unsafe class ShortCurves
{
    /// <summary>The most steps in one call. Their offsets and places take up to 8 KB of the first-level cache.</summary>
    public const int MostSteps = 64;

    // Enough steps for a store to arrive before it is read.
    private const int Lead = 8;

    // A row of doubles has 2^5 bytes, and one of floats 2^4.
    private const int RowShift = 5;
    private const int FloatRowShift = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private interface IPolynomial
    {
        V Sum(byte* rows, long* offsets, V t);
    }

    public static int Width
    {
        [MethodImpl(Inline)]
        get => sizeof(V) / sizeof(double);
    }

    /// <summary>The draws in a step of floats, which takes two vectors of tails wherever there are vectors.</summary>
    public static int FloatWidth => sizeof(F) / sizeof(float);

    /// <summary>
    /// Takes <paramref name="vectors"/> vectors of tails, and writes the draws of each <paramref name="stride"/> after the last.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Run<TTails, T>(ref TTails tails, in ShortCurveTable curve, T* into, nint stride, nint vectors)
        where TTails : struct, ITails
        where T : unmanaged
    {
        if (typeof(T) == typeof(float))
        {
            Floats(ref tails, curve.Rows, curve.Bits, (float*)into, stride, vectors * Width / FloatWidth);
        }
        else if (curve.Kind == Operation.QuarticCurve)
        {
            Doubles<TTails, Quartics>(ref tails, curve.Rows, curve.Bits, (double*)into, stride, vectors);
        }
        else if (curve.Kind == Operation.CubicCurve)
        {
            Doubles<TTails, Cubics>(ref tails, curve.Rows, curve.Bits, (double*)into, stride, vectors);
        }
        else if (curve.Kind == Operation.QuadraticCurve)
        {
            Doubles<TTails, Quadratics>(ref tails, curve.Rows, curve.Bits, (double*)into, stride, vectors);
        }
        else
        {
            Doubles<TTails, Lines>(ref tails, curve.Rows, curve.Bits, (double*)into, stride, vectors);
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void Doubles<TTails, TPolynomial>(ref TTails source, double* cells, int bits, double* into, nint stride, nint steps)
        where TTails : struct, ITails
        where TPolynomial : struct, IPolynomial
    {
        byte* space = stackalloc byte[((2 * MostSteps) + 1) * sizeof(V)];
        V* found = (V*)(((nint)space + sizeof(V) - 1) & -sizeof(V));
        byte* rows = (byte*)cells - ((nint)ShortCells.FirstKeyOctave << (bits + RowShift));
        V mask = Create(ShortCells.StartMask(bits)).AsDouble(), shift = Create((ulong)(52 - bits - RowShift)).AsDouble();

        // A local copy stays in registers.
        TTails tails = source;
        nint lead = steps < Lead ? steps : Lead;
        for (V* step = found; step < found + (2 * lead); step += 2)
        {
            Find(tails.Next(), mask, shift, step);
        }

        V* end = found + (2 * steps);
        for (V* last = end - (2 * lead); found < last; found += 2, into += stride)
        {
            Find(tails.Next(), mask, shift, found + (2 * Lead));
            *(V*)into = default(TPolynomial).Sum(rows, (long*)found, found[1]);
        }

        source = tails;
        for (; found < end; found += 2, into += stride)
        {
            *(V*)into = default(TPolynomial).Sum(rows, (long*)found, found[1]);
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void Floats<TTails>(ref TTails source, double* cells, int bits, float* into, nint stride, nint steps)
        where TTails : struct, ITails
    {
        byte* space = stackalloc byte[((2 * MostSteps) + 1) * sizeof(F)];
        F* found = (F*)(((nint)space + sizeof(F) - 1) & -sizeof(F));
        byte* rows = (byte*)cells - (ShortCells.FirstFloatKeyOctave << (bits + FloatRowShift));
        F mask = Create(-1 << (23 - bits)).AsSingle(), shift = Create(23 - bits - FloatRowShift).AsSingle();

        TTails tails = source;
        nint lead = steps < Lead ? steps : Lead, step = stride * (FloatWidth / Width);
        for (F* next = found; next < found + (2 * lead); next += 2)
        {
            FindFloats(ShortRows.NextFloats(ref tails), mask, shift, next);
        }

        F* end = found + (2 * steps);
        for (F* last = end - (2 * lead); found < last; found += 2, into += step)
        {
            FindFloats(ShortRows.NextFloats(ref tails), mask, shift, found + (2 * Lead));
            ShortRows.StoreHalves(ShortRows.SumCubics(rows, (uint*)found, found[1]), into, stride);
        }

        source = tails;
        for (; found < end; found += 2, into += step)
        {
            ShortRows.StoreHalves(ShortRows.SumCubics(rows, (uint*)found, found[1]), into, stride);
        }
    }

    [MethodImpl(Inline)]
    private static void Find(V tail, V mask, V shift, V* found)
    {
        V start = BitwiseAnd(tail, mask);
        found[0] = Rows.ShiftRight(ShortCells.Key(start), shift);
        found[1] = tail - start;
    }

    // A float has too little range for powers of the tail's own distance, so its place is a fraction of the octave.
    [MethodImpl(Inline)]
    private static void FindFloats(F tail, F mask, F shift, F* found)
    {
        var start = tail.AsInt32() & mask.AsInt32();
        found[0] = ShortRows.ShiftRight(Abs(start).AsSingle(), shift);
        found[1] = ((tail.AsInt32() ^ start) | Create(1f).AsInt32()).AsSingle() - Create(1f);
    }

    private readonly struct Lines : IPolynomial
    {
        [MethodImpl(Inline)]
        public V Sum(byte* rows, long* offsets, V t)
        {
            ShortRows.LoadTwo(rows, offsets, out V c0, out V c1);
            return ShortCells.Line(c0, c1, t);
        }
    }

    private readonly struct Quadratics : IPolynomial
    {
        [MethodImpl(Inline)]
        public V Sum(byte* rows, long* offsets, V t)
        {
            ShortRows.LoadFour(rows, offsets, out V c0, out V c1, out V c2, out _);
            return ShortCells.Quadratic(c0, c1, c2, t);
        }
    }

    private readonly struct Cubics : IPolynomial
    {
        [MethodImpl(Inline)]
        public V Sum(byte* rows, long* offsets, V t)
        {
            ShortRows.LoadFour(rows, offsets, out V c0, out V c1, out V c2, out V c3);
            return ShortCells.Cubic(c0, c1, c2, c3, t);
        }
    }

    private readonly struct Quartics : IPolynomial
    {
        [MethodImpl(Inline)]
        public V Sum(byte* rows, long* offsets, V t)
        {
            ShortRows.LoadFour(rows, offsets, out V c0, out V c1, out V c2, out V c4);
            return ShortCells.Quartic(c0, c1, c2, ShortCells.Hidden(c4), c4, t);
        }
    }
}
