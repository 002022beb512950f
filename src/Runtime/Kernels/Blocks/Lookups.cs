using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>The operations that find an index, and those that read one or a few doubles there, each as a loop over a block.</summary>
internal static unsafe class Lookups
{
    private static int Width => sizeof(V) / sizeof(double);

    /// <summary>Counts thresholds by comparing every lane with each.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Count(double* thresholds, int count, V* x, V* into, V* end)
    {
        for (; into < end; into++, x++)
        {
            V lanes = *x;
            V rank = Create(Operands.IndexBias);
            for (nint i = 0; i < count; i++)
            {
                rank = ConditionalSelect(LessThanOrEqual(Create(thresholds[i]), lanes), rank + Create(1.0), rank);
            }

            *into = rank;
        }
    }

    /// <summary>Searches by a guide table. <paramref name="cases"/> is null when there is only one list of thresholds.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Search(double* search, double* x, long* cases, long* into, nint count)
    {
        V low = Create(search[SearchLayout.Low]), high = Create(search[SearchLayout.High]);
        V left = Create(search[SearchLayout.Left]), right = Create(search[SearchLayout.Right]);
        var firstKey = Cells.Logit(low, left, right).AsUInt64();
        int* sizes = (int*)(search + SearchLayout.Sizes);
        int shift = sizes[SearchLayout.Shift];
        for (nint i = 0; i < count; i += Width)
        {
            *(V*)(into + i) = ((Cells.Logit(Lesser(Greater(*(V*)(x + i), low), high), left, right).AsUInt64() - firstKey) >> shift).AsDouble();
        }

        if (cases != null)
        {
            long buckets = sizes[SearchLayout.Buckets];
            for (nint i = 0; i < count; i++)
            {
                into[i] += (uint)cases[i] * buckets;
            }
        }

        uint* guide = (uint*)(search + SearchLayout.Guide);
        double* thresholds = search + sizes[SearchLayout.Thresholds];
        nint window = sizes[SearchLayout.Window];
        if (window == SearchLayout.LastWindow)
        {
            for (nint i = 0; i < count; i++)
            {
                nint index = (nint)guide[into[i]];
                into[i] = Operands.IndexBiasBits + index + Rows.CountAtMost(ref thresholds[index], x[i]);
            }

            return;
        }

        // One pass a step, so that the cache misses of a large table overlap.
        for (nint i = 0; i < count; i++)
        {
            into[i] = guide[into[i]];
        }

        for (nint stride = window / 2; stride >= SearchLayout.LastWindow; stride /= 2)
        {
            for (nint i = 0; i < count; i++)
            {
                into[i] += stride & -(thresholds[into[i] + stride - 1] <= x[i] ? 1 : 0);
            }
        }

        for (nint i = 0; i < count; i++)
        {
            into[i] += Operands.IndexBiasBits + Rows.CountAtMost(ref thresholds[into[i]], x[i]);
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void Load(long* values, long* indices, long* into, long* end)
    {
        for (; into < end; into += 4, indices += 4)
        {
            into[0] = values[(uint)indices[0]];
            into[1] = values[(uint)indices[1]];
            into[2] = values[(uint)indices[2]];
            into[3] = values[(uint)indices[3]];
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void Line(double* lines, long* indices, double* x, double* into, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            double* line = lines + (3 * (nint)(uint)indices[i]);
            into[i] = line[1] + (line[2] * (x[i] - line[0]));
        }
    }
}
