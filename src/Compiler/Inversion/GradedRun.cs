using Variates.Compiler.Numerics;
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

    /// <summary>
    /// The key of the cell nearest to the origin. A key is the exponent and top mantissa bits of a distance from the origin.
    /// </summary>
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

        // The scale takes the cell's octave to [1, 2), where the cell starts at the shift.
        double scale = Doubles.Power(1023 - (int)(key >> Bits));
        double width = Doubles.Power(-Bits);
        double shift = 1 + ((key & ((1 << Bits) - 1)) * width);

        // The farthest cell is fitted only as far as it is used, since the stretch may end there.
        double used = (Math.Abs((Rising ? high : low) - Origin) * scale) - shift;
        double span = key == FarthestCell ? Math.Max(used, ProgramBuilder.LeastTail) : width;
        double slope = Rising ? scale : -scale;
        Cell cell = First >= 0.5
            ? new(Upper: true, 1 - Origin, -slope, span, 1 - high, 1 - low) { WatchNear = high == Last, WatchFar = low == First }
            : new(Upper: false, Origin, slope, span, low, high) { WatchNear = low == First, WatchFar = high == Last };
        return cell with { Shift = shift };
    }

    private long Key(double u) => BitConverter.DoubleToInt64Bits(Math.Abs(u - Origin)) >> (52 - Bits);

    /// <summary>Returns the bits of the first u past the edge between cell <paramref name="key"/> and the one before.</summary>
    private long Bisect(long key)
    {
        long low = BitConverter.DoubleToInt64Bits(First), high = BitConverter.DoubleToInt64Bits(Last) + 1;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            bool isPastEdge = (Key(BitConverter.Int64BitsToDouble(middle)) >= key) == Rising;
            (low, high) = isPastEdge ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
