using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Variates.Benchmarks;

/// <summary>Walker's alias method with Vose's set-up: one word, one 128-bit product and no jump.</summary>
internal readonly struct AliasTable : ISampler<int>
{
    private readonly (ulong Keep, int Alias)[] columns;

    public AliasTable(double[] weights)
    {
        double mean = weights.Average();
        double[] heights = [.. weights.Select(weight => weight / mean)];
        IEnumerable<int> indices = Enumerable.Range(0, weights.Length);
        columns = [.. indices.Select(i => (ulong.MaxValue, i))];
        Stack<int> low = new(indices.Where(i => heights[i] < 1)), high = new(indices.Where(i => heights[i] >= 1));
        while (low.TryPop(out int taker) && high.TryPop(out int giver))
        {
            columns[taker] = ((ulong)Math.ScaleB(heights[taker], 64), giver);
            heights[giver] -= 1 - heights[taker];
            (heights[giver] < 1 ? low : high).Push(giver);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sample(ref Xoshiro256PlusPlus rng)
    {
        ulong word = rng.NextUInt64(), count = (ulong)columns.Length;
        int index = (int)Math.BigMul(word, count, out _);
        (ulong keep, int alias) = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(columns), index);
        return alias + ((index - alias) & -(word * count < keep ? 1 : 0));
    }
}
