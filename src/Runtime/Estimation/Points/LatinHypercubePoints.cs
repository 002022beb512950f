using System.Runtime.InteropServices;

namespace Variates;

/// <summary>A Latin hypercube (McKay, Beckman and Conover). Its permutations are computed from keys, so it takes constant memory.</summary>
internal sealed class LatinHypercubePoints : PointSet
{
    // For each coordinate: a rotation, and one key for each round of the permutation.
    private const int Rounds = 4;
    private const int KeysPerCoordinate = 1 + Rounds;

    private readonly int _dimension;
    private readonly ulong _count;
    private readonly int _bits = 1;
    private readonly ulong[] _keys;
    private Philox4x32 _source;
    private ulong _index;

    public LatinHypercubePoints(int dimension, long count, Philox4x32 source)
    {
        (_dimension, _count, _source) = (dimension, (ulong)count, source);
        while (1ul << _bits < _count)
        {
            _bits++;
        }

        _keys = new ulong[dimension * KeysPerCoordinate];
        _source.Fill(_keys);
        for (int j = 0; j < dimension; j++)
        {
            _keys[j * KeysPerCoordinate] %= _count;
        }
    }

    public override void Fill(Span<double> points)
    {
        Span<ulong> words = MemoryMarshal.Cast<double, ulong>(points);
        _source.Fill(words);
        for (int first = 0; first < points.Length; first += _dimension, _index++)
        {
            for (int j = 0; j < _dimension; j++)
            {
                long slice = (long)Slice(_keys.AsSpan(j * KeysPerCoordinate, KeysPerCoordinate));
                points[first + j] = (slice + Uniform.FromBits(words[first + j])) / (long)_count;
            }
        }
    }

    private ulong Slice(ReadOnlySpan<ulong> keys)
    {
        // Each round permutes the numbers of _bits bits. Repeating until the result is in range permutes the range (cycle walking).
        ulong mask = (1ul << _bits) - 1, x = _index;
        int half = (_bits + 1) / 2;
        do
        {
            foreach (ulong key in keys[1..])
            {
                x = ((x * (key | 1)) + (key >> 32)) & mask;
                x ^= x >> half;
            }
        }
        while (x >= _count);

        // The rotation makes each point uniform, and so the estimate unbiased, however good the permutation is.
        x += keys[0];
        return x < _count ? x : x - _count;
    }
}
