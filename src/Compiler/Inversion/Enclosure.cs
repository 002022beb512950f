namespace Variates.Compiler.Inversion;

/// <summary>
/// Proves that a cell's draws lie between two bounds, so that they need no clamp. Rounding is monotone, so the run time's
/// own operations, applied to the ends of intervals, enclose what it computes in between.
/// </summary>
internal static class Enclosure
{
    // A polynomial that touches a bound takes a few intervals for each of 53 halvings.
    private const int MostIntervals = 1000;

    public static bool Holds(CellFormat format, double[] row, in Cell cell, double least, double greatest)
    {
        int intervals = MostIntervals;
        return Holds(format, row, cell, cell.Near, cell.Far, new(least, greatest), ref intervals);
    }

    private static bool Holds(CellFormat format, double[] row, in Cell cell, double near, double far, Bounds allowed, ref int intervals)
    {
        Bounds t = cell.Scale > 0 ? new(cell.Place(near), cell.Place(far)) : new(cell.Place(far), cell.Place(near));
        Bounds draws = format.IsSingle ? SumCubic(row, t.Single) : Sum(row, t);
        if (draws.Low >= allowed.Low && draws.High <= allowed.High)
        {
            return true;
        }

        if (near == far || --intervals < 0)
        {
            return false;
        }

        double middle = cell.Snap((near + far) / 2);
        bool adjacent = middle <= near || middle >= far;
        return Holds(format, row, cell, near, adjacent ? near : middle, allowed, ref intervals)
            && Holds(format, row, cell, adjacent ? far : middle, far, allowed, ref intervals);
    }

    // The order of Cells.Sum.
    private static Bounds Sum(double[] c, Bounds t)
    {
        Bounds t2 = t * t, t4 = t2 * t2;
        Bounds Pair(int i) => new Bounds(c[i], c[i]) + (new Bounds(c[i + 4], c[i + 4]) * t4);
        return Pair(0) + (Pair(2) * t2) + ((Pair(1) + (Pair(3) * t2)) * t);
    }

    // The order of Cubic.Sum. A sum or product of floats, worked out in doubles and then rounded, is the float result.
    private static Bounds SumCubic(double[] c, Bounds t)
    {
        Bounds Step(int i, Bounds higher) => (new Bounds(c[i], c[i]) + (higher * t).Single).Single;
        return Step(0, Step(1, Step(2, new(c[3], c[3]))));
    }

    private readonly record struct Bounds(double Low, double High)
    {
        public Bounds Single => new((float)Low, (float)High);

        public static Bounds operator +(Bounds a, Bounds b) => new(a.Low + b.Low, a.High + b.High);

        /// <summary>The product with an interval that is not negative.</summary>
        public static Bounds operator *(Bounds a, Bounds t) => new(a.Low * (a.Low < 0 ? t.High : t.Low), a.High * (a.High < 0 ? t.Low : t.High));
    }
}
