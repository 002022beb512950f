using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Compiler.Programs;
using Variates.Kernels;
#if NET
using Variates.Kernels.Bits512;
#endif

namespace Variates.CompilerServices;

/// <summary>
/// Runs generated programs over spans. For generated code only: a program is trusted, and so is the range of its inputs.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
#if NET
[SkipLocalsInit] // Blocks are written before they are read, and zeroing them would cost as much as a short Fill.
#endif
public static unsafe partial class Batch
{
    // The words that Fill asks of its source at a time.
    private const int FillLength = 2 * Dispatch.BlockLength;

    /// <summary>Fills a span with draws from a program whose only input is u.</summary>
    public static void Fill<TRng, T>(ref TRng rng, ReadOnlySpan<byte> program, Span<T> into)
        where TRng : struct, IRandomSource
        where T : unmanaged
    {
        fixed (byte* table = program)
        fixed (T* output = into)
        {
            ProgramLayout.RequireKnown(((int*)table)[ProgramLayout.Version]);
            if (ShortCurveTable.IsWhole<T>((double*)table))
            {
                var curve = new ShortCurveTable((double*)table, (int*)table + ProgramLayout.Stride);
                Dispatch.FillCurve(Dispatch.Widest, ref rng, curve, output, into.Length);
                return;
            }

            int start = 0;
#if NET
            if (typeof(TRng) == typeof(Xoshiro256PlusPlusX8) && into.Length >= 2 * FusedCurve.Lead && FusedCurve.Serves<T>((double*)table))
            {
                ref Xoshiro256PlusPlusX8 source = ref Unsafe.As<TRng, Xoshiro256PlusPlusX8>(ref rng);
                int pending = source.Pending, fused = (into.Length - pending) & -FusedCurve.Lead;
                FillBlocks(ref rng, (double*)table, output, pending);
                FusedCurve.Fill(source.LendState(), (double*)table, output + pending, fused);
                start = pending + fused;
            }
#endif
            FillBlocks(ref rng, (double*)table, output + start, into.Length - start);
        }
    }

    /// <summary>Runs a program over the inputs that it reads, in order. The output may be the same span as an input.</summary>
    public static void Run(
        ReadOnlySpan<byte> program,
        Span<double> into,
        ReadOnlySpan<double> a = default,
        ReadOnlySpan<double> b = default,
        ReadOnlySpan<double> c = default,
        ReadOnlySpan<double> d = default,
        ReadOnlySpan<double> e = default,
        ReadOnlySpan<double> f = default)
    {
        fixed (byte* table = program)
        fixed (double* output = into, first = a, second = b, third = c, fourth = d, fifth = e, sixth = f)
        {
            ProgramLayout.RequireKnown(((int*)table)[ProgramLayout.Version]);
            double** inputs = stackalloc double*[] { first, second, third, fourth, fifth, sixth };
            int* lengths = stackalloc int[] { a.Length, b.Length, c.Length, d.Length, e.Length, f.Length };
            for (int input = 0; input < ((int*)table)[ProgramLayout.Inputs]; input++)
            {
                RequireLength(lengths[input], into.Length);
                if (inputs[input] != output && new ReadOnlySpan<double>(inputs[input], into.Length).Overlaps(into))
                {
                    throw new ArgumentException("The output overlaps an input without being the same span.", nameof(into));
                }
            }

            Dispatch.Run(Dispatch.Widest, (double*)table, inputs, output, into.Length);
        }
    }

    /// <summary>
    /// Runs a program over any number of inputs, which lie one after another, each as long as the output and apart from it.
    /// </summary>
    public static void RunColumns(ReadOnlySpan<byte> program, Span<double> into, ReadOnlySpan<double> columns)
    {
        fixed (byte* table = program)
        fixed (double* output = into, first = columns)
        {
            int inputCount = ((int*)table)[ProgramLayout.Inputs];
            if ((long)inputCount * into.Length > columns.Length || columns.Overlaps(into))
            {
                throw new ArgumentException("There must be a column for each input, apart from the output.", nameof(columns));
            }

            double** inputs = stackalloc double*[inputCount];
            for (int input = 0; input < inputCount; input++)
            {
                inputs[input] = first + (input * into.Length);
            }

            Dispatch.Run(Dispatch.Widest, (double*)table, inputs, output, into.Length);
        }
    }

    /// <summary>Fills a span with the uniforms of the source's next words.</summary>
    public static void Uniforms<TRng>(ref TRng rng, Span<double> into)
        where TRng : struct, IRandomSource
    {
        rng.Fill(MemoryMarshal.Cast<double, ulong>(into));
        fixed (double* u = into)
        {
            Dispatch.ToUniforms(Dispatch.Widest, (ulong*)u, u, into.Length);
        }
    }

    private static void FillBlocks<TRng, T>(ref TRng rng, double* table, T* into, int length)
        where TRng : struct, IRandomSource
        where T : unmanaged
    {
        double* space = stackalloc double[FillLength + 8];
        double* u = (double*)Dispatch.CacheLineOf(space);
        for (int start = 0, count; start < length; start += count)
        {
            count = Math.Min(FillLength, length - start);
            rng.Fill(new Span<ulong>(u, count));
            Dispatch.ToUniforms(Dispatch.Widest, (ulong*)u, u, count);
            Dispatch.Run(Dispatch.Widest, table, &u, typeof(T) == typeof(double) ? (double*)into + start : u, count);
            if (typeof(T) != typeof(double))
            {
                FromDoubles(new ReadOnlySpan<double>(u, count), new Span<T>(into + start, count));
            }
        }
    }

    private static void RequireLength(int length, int expected)
    {
        if (length != expected)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The spans must have one length, but there are {length} inputs for {expected} outputs."));
        }
    }
}
