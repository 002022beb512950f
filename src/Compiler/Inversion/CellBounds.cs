namespace Variates.Compiler.Inversion;

/// <summary>
/// Proves that a cell's draws lie between two bounds, so that they need no clamp. Rounding is monotone, so the run time's
/// own operations, applied to the ends of intervals, enclose what it computes in between.
/// </summary>
internal static class CellBounds
{
    // A polynomial that touches a bound takes a few intervals for each of 53 halvings.
    private const int MostIntervals = 1000;

    public static bool Holds(double[] row, in Cell cell, double least, double greatest)
    {
        int intervals = MostIntervals;
        return Holds(row, cell, cell.Near, cell.Far, new(least, greatest), ref intervals);
    }

    private static bool Holds(double[] row, in Cell cell, double near, double far, Bounds allowed, ref int intervals)
    {
        Bounds t = cell.Scale > 0 ? new(cell.Place(near), cell.Place(far)) : new(cell.Place(far), cell.Place(near));
        Bounds draws = Sum(row, t);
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
        return Holds(row, cell, near, adjacent ? near : middle, allowed, ref intervals)
            && Holds(row, cell, adjacent ? far : middle, far, allowed, ref intervals);
    }

    // These must be the operations of Cells.Sum in the same order, or the bounds would not hold for its rounding.
    private static Bounds Sum(double[] c, Bounds t)
    {
        Bounds t2 = t * t, t4 = t2 * t2;
        Bounds Pair(int i) => new Bounds(c[i], c[i]) + (new Bounds(c[i + 4], c[i + 4]) * t4);
        return Pair(0) + (Pair(2) * t2) + ((Pair(1) + (Pair(3) * t2)) * t);
    }

    private readonly record struct Bounds(double Low, double High)
    {
        public static Bounds operator +(Bounds a, Bounds b) => new(a.Low + b.Low, a.High + b.High);

        /// <summary>The product with an interval that is not negative.</summary>
        public static Bounds operator *(Bounds a, Bounds t) =>
            new(a.Low * (a.Low < 0 ? t.High : t.Low), a.High * (a.High < 0 ? t.Low : t.High));
    }
}
