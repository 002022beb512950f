using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Evenly spaced points that hold every sum of an atom of one list and one of another.</summary>
internal sealed record Lattice(Wide Step, int Length)
{
    /// <summary>An array of this many doubles is 32 MB.</summary>
    private const int MostPoints = 1 << 22;

    /// <summary>A remainder below this share of the range is rounding, which Euclid's algorithm magnifies.</summary>
    private const double RemainderRounding = 1e-20;

    /// <summary>A double with no more significant digits than this was written as a decimal, and is no chance match.</summary>
    private const int WrittenDigits = 12;

    /// <summary>Besides decimals, thirds, sevenths and ninths are recognized.</summary>
    private static readonly int[] Denominators = [1, 63];

    /// <summary>Returns null if the lists share no step that is coarse enough.</summary>
    public static Lattice? Common(Wide[] first, Wide[] second)
    {
        Wide range = first[first.Length - 1] - first[0] + (second[second.Length - 1] - second[0]), step = range;
        foreach (Wide[] positions in new[] { first, second })
        {
            for (int i = 1; i < positions.Length; i++)
            {
                Wide divisor = CommonDivisor(positions[i] - positions[i - 1], step, RemainderRounding * range);
                if (range > MostPoints * divisor)
                {
                    return null;
                }

                step = divisor == step ? step : range / Nearest(range / divisor);
            }
        }

        return new(step, (int)(double)Nearest(range / step) + 1);
    }

    /// <summary>The decimal or simple fraction that a double is the rounding of, or else the double itself.</summary>
    public static Wide AsWritten(double x)
    {
        if (x == Math.Floor(x))
        {
            return x;
        }

        int places = WrittenDigits - 1 - (int)Math.Floor(DoubleMath.Log(Math.Abs(x)) / DoubleMath.Log(10));
        foreach (int denominator in Denominators)
        {
            Wide scale = denominator * WideMath.Pow(10, places), written = Nearest(x * scale) / scale;
            if ((double)written == x)
            {
                return written;
            }
        }

        return x;
    }

    public int[] Indices(Wide[] positions) => [.. positions.Select(x => (int)Math.Round((double)((x - positions[0]) / Step)))];

    /// <summary>A point of the lattice. One that is a whole number but for rounding is that number.</summary>
    public Wide At(Wide origin, int index)
    {
        Wide x = Place.Sum(origin, index * Step);
        return Place.AreSame(x, Nearest(x)) ? Nearest(x) : x;
    }

    private static Wide Nearest(Wide x) => Wide.Floor(x + 0.5);

    private static Wide CommonDivisor(Wide a, Wide b, Wide rounding)
    {
        for (Wide rest; (rest = Wide.Abs(a - (Nearest(a / b) * b))) > rounding;)
        {
            (a, b) = (b, rest);
        }

        return b;
    }
}
