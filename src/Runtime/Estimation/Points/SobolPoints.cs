namespace Variates;

/// <summary>Sobol' points in Gray code order, under Matoušek's random linear scramble and a random digital shift.</summary>
internal sealed class SobolPoints : PointSet
{
    // Direction number k of coordinate j, as a binary fraction, is at k * dimension + j.
    private readonly ulong[] _directions;
    private readonly ulong[] _point;
    private long _index;

    public SobolPoints(int dimension, long count, Philox4x32 source)
    {
        if (dimension > SobolDirections.Dimensions)
        {
            throw new ArgumentException(
                $"Sobol' points have at most {SobolDirections.Dimensions} dimensions, but the law has {dimension}. "
                + "Use Sampling.LatinHypercube.");
        }

        int bits = 1;
        while (count >> bits != 0)
        {
            bits++;
        }

        _directions = new ulong[bits * dimension];
        _point = new ulong[dimension];
        source.Fill(_point);
        Span<ulong> plain = stackalloc ulong[bits];
        for (int j = 0; j < dimension; j++)
        {
            SobolDirections.Compute(j, plain);
            for (int digit = 0; digit < bits; digit++)
            {
                // A column of the lower triangular scramble: each digit flips a random set of those after it.
                ulong diagonal = 1ul << (63 - digit);
                ulong column = diagonal | (source.NextUInt64() & (diagonal - 1));
                for (int k = digit; k < bits; k++)
                {
                    _directions[(k * dimension) + j] ^= (plain[k] & diagonal) != 0 ? column : 0;
                }
            }
        }
    }

    public override void Fill(Span<double> points)
    {
        Span<ulong> point = _point;
        for (int first = 0; first < points.Length; first += point.Length)
        {
            // In Gray code order, the next point differs by the direction number of the index's lowest zero bit.
            int row = 0;
            for (long rest = _index++; (rest & 1) != 0; rest >>= 1)
            {
                row += point.Length;
            }

            for (int j = 0; j < point.Length; j++)
            {
                points[first + j] = Uniform.FromBits(point[j]);
                point[j] ^= _directions[row + j];
            }
        }
    }
}
