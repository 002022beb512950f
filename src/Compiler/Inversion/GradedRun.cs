using Variates.Compiler.Programs;

namespace Variates.Compiler.Inversion;

/// <summary>
/// The u from <paramref name="First"/> to <paramref name="Last"/>, all on one side of 1/2, cut into cells by the octave and
/// top mantissa bits of their distance from an <paramref name="Origin"/> outside. The nearer the origin, the finer the
/// cells at that end.
/// </summary>
internal readonly record struct GradedRun(Reach Reach, double First, double Last, double Origin, int Bits)
{
    public bool Rising => Origin < First;

    /// <summary>The numbers of the cells nearest to and farthest from the origin: the bits of a distance, less those of the place.</summary>
    public long NearestCell => Key(Rising ? First : Last);

    public long FarthestCell => Key(Rising ? Last : First);

    /// <summary>Returns the cell of this number, or null if no double falls in it.</summary>
    public Cell? CellAt(long key)
    {
        long first = Bisect(Rising ? key : key + 1), end = Bisect(Rising ? key + 1 : key);
        if (first >= end)
        {
            return null;
        }

        double low = BitConverter.Int64BitsToDouble(first), high = BitConverter.Int64BitsToDouble(end - 1);
        double scale = Doubles.Power(1023 - (int)(key >> Bits)), width = Doubles.Power(-Bits), shift = 1 + ((key & ((1 << Bits) - 1)) * width);
        bool upper = First >= 0.5;

        // The farthest cell is fitted only as far as it is used, since the stretch may end there.
        double span = key == FarthestCell ? Math.Max((Math.Abs((Rising ? high : low) - Origin) * scale) - shift, ProgramBuilder.LeastTail) : width;
        return upper
            ? new(true, 1 - Origin, Rising ? -scale : scale, span, 1 - high, 1 - low) { Shift = shift, WatchNear = high == Last, WatchFar = low == First }
            : new(false, Origin, Rising ? scale : -scale, span, low, high) { Shift = shift, WatchNear = low == First, WatchFar = high == Last };
    }

    private long Key(double u) => BitConverter.DoubleToInt64Bits(Math.Abs(u - Origin)) >> (52 - Bits);

    /// <summary>Returns the bits of the first u past the edge between cell <paramref name="key"/> and the one before.</summary>
    private long Bisect(long key)
    {
        long low = BitConverter.DoubleToInt64Bits(First), high = BitConverter.DoubleToInt64Bits(Last) + 1;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = Key(BitConverter.Int64BitsToDouble(middle)) >= key == Rising ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
