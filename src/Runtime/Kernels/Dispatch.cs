using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Variates.Kernels;

/// <summary>Cuts spans into blocks, and hands them to the machine of one vector width.</summary>
#if NET
[SkipLocalsInit] // Blocks are written before they are read, and zeroing them would cost as much as a short Fill.
#endif
internal static unsafe class Dispatch
{
    /// <summary>Long enough to hide the cost of decoding an instruction; short enough to leave the L1 cache to the table.</summary>
    public const int BlockLength = 256;

    /// <summary>The doubles in the widest vector. Every block is a multiple of it.</summary>
    private const int Group = 8;

    /// <summary>A program with many slots gets shorter blocks, to keep within this many doubles of stack.</summary>
    private const int StackDoubles = 4096;

    /// <summary>The widest vectors, in bits, that this processor runs well.</summary>
    public static int Widest =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 512 :
        Vector256.IsHardwareAccelerated && Avx2.IsSupported ? 256 :
        Vector128.IsHardwareAccelerated ? 128 :
#endif
        64;

    /// <summary>Returns the first address from <paramref name="space"/> on that starts a cache line.</summary>
    public static void* CacheLineOf(void* space) => (void*)(((nint)space + 63) & ~63);

    /// <summary>Fills a span from a program that is one curve in short cells, in its own precision.</summary>
    public static void FillCurve<TRng, T>(int width, ref TRng rng, in ShortCurveTable curve, T* into, int length)
        where TRng : struct, IRandomSource
        where T : unmanaged
    {
        // The eight lanes are stepped only between whole steps, and the vectors take whole cache lines of draws.
        int first = typeof(TRng) == typeof(Xoshiro256PlusPlusX8)
            ? Math.Min(length, Unsafe.As<TRng, Xoshiro256PlusPlusX8>(ref rng).Pending)
            : 0;
        int whole = (length - first) & -(Group * sizeof(double) / sizeof(T));
        if (first > 0)
        {
            FillSingly(ref rng, curve, into, first);
        }

        switch (width)
        {
#if NET
            case 512:
                Bits512.CurveFills.Fill<TRng, Words512, T>(ref rng, curve, into + first, whole);
                break;
            case 256:
                Bits256.CurveFills.Fill<TRng, Words256, T>(ref rng, curve, into + first, whole);
                break;
            case 128:
                Bits128.CurveFills.Fill<TRng, Words128, T>(ref rng, curve, into + first, whole);
                break;
#endif
            default:
                Bits64.CurveFills.Fill<TRng, Words64, T>(ref rng, curve, into + first, whole);
                break;
        }

        if (first + whole < length)
        {
            FillSingly(ref rng, curve, into + first + whole, length - first - whole);
        }
    }

    /// <summary>Runs a program over arrays of one length. The output may be one of the inputs.</summary>
    public static void Run(int width, double* table, double** inputs, double* into, int length)
    {
        ProgramLayout.RequireKnown(((int*)table)[ProgramLayout.Version]);
        int inputCount = ((int*)table)[ProgramLayout.Inputs];
        int slotCount = ((int*)table)[ProgramLayout.Slots];
        int block = Math.Max(Group, Math.Min(Math.Min(BlockLength, length), StackDoubles / slotCount) & -Group);
        double* space = stackalloc double[(slotCount * block) + Group];
        double** slots = stackalloc double*[slotCount];
        double* aligned = (double*)CacheLineOf(space);
        for (int slot = 0; slot < slotCount; slot++)
        {
            slots[slot] = aligned + (slot * block);
        }

        int whole = length & -Group;
        for (int start = 0, count; start < whole; start += count)
        {
            count = Math.Min(block, whole - start);
            slots[ProgramLayout.OutputSlot] = into + start;
            for (int input = 0; input < inputCount; input++)
            {
                slots[ProgramLayout.FirstInputSlot + input] = inputs[input] + start;
            }

            RunBlock(width, table, slots, count);
        }

        if (whole < length)
        {
            // The last few are padded with copies of the very last, so that every lane holds a valid argument.
            double* output = slots[ProgramLayout.OutputSlot] = aligned + (ProgramLayout.OutputSlot * block);
            for (int input = 0; input < inputCount; input++)
            {
                double* padded = slots[ProgramLayout.FirstInputSlot + input] = aligned + ((ProgramLayout.FirstInputSlot + input) * block);
                for (int lane = 0; lane < Group; lane++)
                {
                    padded[lane] = inputs[input][whole + Math.Min(lane, length - whole - 1)];
                }
            }

            RunBlock(width, table, slots, Group);
            for (int i = whole; i < length; i++)
            {
                into[i] = output[i - whole];
            }
        }
    }

    public static void ToUniforms(int width, ulong* words, double* into, int length)
    {
        int done = width switch
        {
#if NET
            512 => Bits512.Machine.ToUniforms(words, into, length),
            256 => Bits256.Machine.ToUniforms(words, into, length),
            128 => Bits128.Machine.ToUniforms(words, into, length),
#endif
            _ => 0,
        };
        for (int i = done; i < length; i++)
        {
            into[i] = Uniform.FromBits(words[i]);
        }
    }

    /// <summary>
    /// Clamps uniforms a vector at a time, up to the first vector with one outside [0, 1], and returns how many that was.
    /// </summary>
    public static int ClampUniforms(double* u, double* into, int length) => Widest switch
    {
#if NET
        512 => Bits512.Machine.ClampUniforms(u, into, length),
        256 => Bits256.Machine.ClampUniforms(u, into, length),
        128 => Bits128.Machine.ClampUniforms(u, into, length),
#endif
        _ => 0,
    };

    /// <summary>Inverts the bins of a run-time table a vector at a time, and returns how many draws that made.</summary>
    public static int InvertBins(byte* knots, long* offsets, double* u, double* into, int length) => Widest switch
    {
#if NET
        512 => Bits512.Bins.Invert(knots, offsets, u, into, length),
        256 => Bits256.Bins.Invert(knots, offsets, u, into, length),
        128 => Bits128.Bins.Invert(knots, offsets, u, into, length),
#endif
        _ => Bits64.Bins.Invert(knots, offsets, u, into, length),
    };

    private static void FillSingly<TRng, T>(ref TRng rng, in ShortCurveTable curve, T* into, int length)
        where TRng : struct, IRandomSource
        where T : unmanaged
    {
        for (int i = 0; i < length; i++)
        {
            double draw = curve.Draw(rng.NextUInt64());
            if (typeof(T) == typeof(float))
            {
                ((float*)into)[i] = (float)draw;
            }
            else
            {
                ((double*)into)[i] = draw;
            }
        }
    }

    private static void RunBlock(int width, double* table, double** slots, int count)
    {
        switch (width)
        {
#if NET
            case 512:
                Bits512.Machine.Run(table, slots, count);
                break;
            case 256:
                Bits256.Machine.Run(table, slots, count);
                break;
            case 128:
                Bits128.Machine.Run(table, slots, count);
                break;
#endif
            default:
                Bits64.Machine.Run(table, slots, count);
                break;
        }
    }
}
