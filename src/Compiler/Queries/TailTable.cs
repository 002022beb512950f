using System.Runtime.CompilerServices;
using Variates.Compiler.Laws;

namespace Variates.Compiler.Queries;

/// <summary>How the probability between the start of a cell and a point in it is computed.</summary>
internal enum CellShape : byte
{
    /// <summary>There is none.</summary>
    Empty,
    Line,
    Polynomial,

    /// <summary>No polynomial fits, as next to a pole, and the table has no answer.</summary>
    Unfitted,
}

/// <summary>An interval up to the next cell's start, with both tails at its own.</summary>
internal struct TailCell
{
    public double Start;

    /// <summary>P(X &lt;= Start) and P(X &gt; Start), to the last bit.</summary>
    public double Lower, Upper;

    /// <summary>The probability of an atom at the start.</summary>
    public double Atom;

    /// <summary>For a line, its probability. For a polynomial, the reciprocal of its width.</summary>
    public double Size;

    /// <summary>Where a polynomial's coefficients start. For a line, where the probability above its end is kept.</summary>
    public int Coefficients;
    public CellShape Shape;
}

/// <summary>
/// The CDF and the atoms of a law with no inputs, in doubles. A guide finds the cell of an x in a step or two, and a polynomial gives
/// the probability within the cell to a few roundings of the nearer tail. It is immutable. Where it has no answer it gives NaN.
/// </summary>
internal sealed class TailTable
{
    /// <summary>The degree of the polynomials, which have no constant term.</summary>
    public const int Degree = 12;

    /// <summary>The least tail or mass that a law with pieces holds to full accuracy, unless it is integrated again.</summary>
    public const double Shallow = 1e-16;

    /// <summary>The guide leaves out this much of each tail, so that a heavy one does not crowd the rest into one bucket.</summary>
    private const double UnguidedTail = 1e-3;

    /// <summary>With this many buckets to a cell, most lie inside one cell, and the search of a bucket seldom takes a step.</summary>
    private const int BucketsPerCell = 16;
    private const int MostBuckets = 1 << 16;

    private readonly TailCell[] cells;
    private readonly double[] coefficients;

    /// <summary>For each bucket, the first cell that it can meet. The last that it can meet is the next bucket's first.</summary>
    private readonly int[] guide;
    private readonly double guideStart, bucketsPerUnit, lastBucket;
    private readonly double minimum, maximum, leastTrusted;
    private readonly bool isFloored;

    /// <param name="law">The law, which nothing else may use meanwhile.</param>
    /// <param name="isComplete">Whether the law is all there is to know, so that even its least tails and masses are answers.</param>
    public TailTable(Law law, bool isComplete)
    {
        (cells, coefficients) = TailFitter.Fit(law);
        (minimum, maximum, isFloored) = (law.Minimum, law.Maximum, law.Floored);
        leastTrusted = isComplete && law.Continuum.Sections.Length == 0 ? 0 : Shallow;

        int buckets = (int)Math.Min(MostBuckets, (long)BucketsPerCell * cells.Length);
        guideStart = law.Quantile(UnguidedTail);
        bucketsPerUnit = buckets / (law.Quantile(1 - UnguidedTail) - guideStart);
        bucketsPerUnit = bucketsPerUnit is > 0 and < double.MaxValue ? bucketsPerUnit : 1;
        lastBucket = buckets + 1;
        guide = new int[buckets + 3];
        for (int bucket = 1, cell = 0; bucket < guide.Length; bucket++)
        {
            while (cell + 1 < cells.Length && BucketOf(cells[cell + 1].Start) < bucket)
            {
                cell++;
            }

            guide[bucket] = cell;
        }
    }

    /// <summary>P(X &lt;= x), or with <paramref name="upper"/> P(X &gt; x).</summary>
    public double Tail(double x, bool upper)
    {
        // A count that is spread over [k, k + 1) has its tails at the next integer.
        double position = isFloored ? Math.Floor(x) + 1 : x;
        int index = Find(position);
        ref TailCell cell = ref cells[index];
        double tail = upper ? cell.Upper : cell.Lower;
        if (cell.Shape == CellShape.Polynomial)
        {
            // The next cell's tail bounds this one's, so that rounding does not make the CDF fall from one cell to the next.
            double within = Polynomial(cell.Coefficients, (position - cell.Start) * cell.Size);
            double bound = upper ? cells[index + 1].Upper : cells[index + 1].Lower;
            tail = upper ? (tail - within > bound ? tail - within : bound) : (tail + within < bound ? tail + within : bound);
        }
        else if (cell.Shape != CellShape.Empty && position != cell.Start)
        {
            tail = cell.Shape == CellShape.Line ? OnLine(index, position, upper) : double.NaN;
        }

        return tail >= leastTrusted ? tail : x < minimum || x >= maximum || (x == minimum && tail == 0) ? 0 : double.NaN;
    }

    /// <summary>P(X = x) if x is an atom that the law lists, or if it can be no atom at all.</summary>
    public double Probability(double x)
    {
        double position = isFloored ? x + 1 : x;
        ref TailCell cell = ref cells[Find(position)];
        double mass = position == cell.Start && x >= minimum ? cell.Atom : 0;
        bool mayBeCount = Math.Floor(x) == x && x >= minimum && x <= maximum;
        return isFloored && Math.Floor(x) != x ? 0 : mass >= leastTrusted || (mass == 0 && !mayBeCount) ? mass : double.NaN;
    }

    /// <summary>The density where it is constant or 0, as in a histogram.</summary>
    public double FlatDensity(double x)
    {
        int index = Find(x);
        return isFloored || leastTrusted == 0 || x < minimum || x > maximum ? 0
            : cells[index].Shape == CellShape.Line ? cells[index].Size / (cells[index + 1].Start - cells[index].Start)
            : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketOf(double x)
    {
        double place = ((x - guideStart) * bucketsPerUnit) + 1;
        return place > 0 ? (int)(place < lastBucket ? place : lastBucket) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(double x)
    {
        int bucket = BucketOf(x), low = guide[bucket], high = guide[bucket + 1];
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            (low, high) = cells[middle].Start <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private double OnLine(int index, double x, bool upper)
    {
        ref TailCell cell = ref cells[index], next = ref cells[index + 1];
        double width = next.Start - cell.Start;
        return upper ? Math.Min(cell.Upper, coefficients[cell.Coefficients] + (cell.Size * ((next.Start - x) / width)))
            : Math.Min(next.Lower, cell.Lower + (cell.Size * ((x - cell.Start) / width)));
    }

    /// <summary>Sums a polynomial by Estrin's scheme, whose short chains the processor runs side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe double Polynomial(int start, double t)
    {
        fixed (double* c = &coefficients[start])
        {
            double t2 = t * t, t4 = t2 * t2;
            double low = c[0] + (c[1] * t) + ((c[2] + (c[3] * t)) * t2);
            double middle = c[4] + (c[5] * t) + ((c[6] + (c[7] * t)) * t2);
            double high = c[8] + (c[9] * t) + ((c[10] + (c[11] * t)) * t2);
            return t * (low + ((middle + (high * t4)) * t4));
        }
    }
}
