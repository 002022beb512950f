// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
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
        // The list is padded to eight with NaNs, which count for nothing.
        V first = Create(thresholds[0]), second = Create(thresholds[1]), third = Create(thresholds[2]), fourth = Create(thresholds[3]);
        V fifth = Create(thresholds[4]), sixth = Create(thresholds[5]), seventh = Create(thresholds[6]), eighth = Create(thresholds[7]);
        for (; into < end; into++, x++)
        {
            V lanes = *x;
            V rank = Tally(Tally(Create(Operands.IndexBias), first, lanes), second, lanes);
            if (count > 2)
            {
                rank = Tally(Tally(rank, third, lanes), fourth, lanes);
                if (count > 4)
                {
                    rank = Tally(Tally(Tally(Tally(rank, fifth, lanes), sixth, lanes), seventh, lanes), eighth, lanes);
                }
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
            var key = Cells.Logit(Lesser(Greater(*(V*)(x + i), low), high), left, right).AsUInt64();
            *(V*)(into + i) = BitwiseOr(((key - firstKey) >> shift).AsDouble(), Create(Operands.IndexBias));
        }

        // From here on only the low half of each index changes.
        uint* indices = (uint*)into;
        if (cases != null)
        {
            uint buckets = (uint)sizes[SearchLayout.Buckets];
            for (nint i = 0; i < count; i++)
            {
                indices[2 * i] += (uint)cases[i] * buckets;
            }
        }

        uint* guide = (uint*)(search + SearchLayout.Guide);
        double* thresholds = search + sizes[SearchLayout.Thresholds];
        uint window = (uint)sizes[SearchLayout.Window];
        if (window == SearchLayout.LastWindow)
        {
            for (double* end = x + count; x < end; x += 4, indices += 8)
            {
                uint first = guide[indices[0]], second = guide[indices[2]], third = guide[indices[4]], fourth = guide[indices[6]];
                indices[0] = first + Rows.CountAtMost(ref thresholds[first], x[0]);
                indices[2] = second + Rows.CountAtMost(ref thresholds[second], x[1]);
                indices[4] = third + Rows.CountAtMost(ref thresholds[third], x[2]);
                indices[6] = fourth + Rows.CountAtMost(ref thresholds[fourth], x[3]);
            }

            return;
        }

        for (nint i = 0; i < count; i++)
        {
            uint index = guide[indices[2 * i]];
            for (uint stride = window / 2; stride >= SearchLayout.LastWindow; stride /= 2)
            {
                index += stride & (uint)-(thresholds[index + stride - 1] <= x[i] ? 1 : 0);
            }

            indices[2 * i] = index + Rows.CountAtMost(ref thresholds[index], x[i]);
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void Load(double* values, int length, long* indices, double* into, nint count)
    {
        if (Rows.TryHold(values, length, 1, out V held))
        {
            for (nint i = 0; i < count; i += Width)
            {
                *(V*)(into + i) = Rows.Pick(held, *(V*)(indices + i));
            }

            return;
        }

        // As integers, of which a processor loads more at a time.
        for (long* from = (long*)values, to = (long*)into, end = to + count; to < end; to += 4, indices += 4)
        {
            to[0] = from[(uint)indices[0]];
            to[1] = from[(uint)indices[1]];
            to[2] = from[(uint)indices[2]];
            to[3] = from[(uint)indices[3]];
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void Line(double* lines, int length, long* indices, double* x, double* into, nint count)
    {
        if (Rows.TryHold(lines, length, 3, out V origins) && Rows.TryHold(lines + 1, length, 3, out V values)
            && Rows.TryHold(lines + 2, length, 3, out V slopes))
        {
            for (nint i = 0; i < count; i += Width)
            {
                V index = *(V*)(indices + i);
                *(V*)(into + i) = Rows.Pick(values, index) + (Rows.Pick(slopes, index) * (*(V*)(x + i) - Rows.Pick(origins, index)));
            }

            return;
        }

        for (nint i = 0; i < count; i++)
        {
            double* line = lines + (3 * (nint)(uint)indices[i]);
            into[i] = line[1] + (line[2] * (x[i] - line[0]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Tally(V rank, V threshold, V x) => ConditionalSelect(LessThanOrEqual(threshold, x), rank + Create(1.0), rank);
}
