using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Inversion;

/// <summary>Fits one cell with a polynomial, and checks it in the arithmetic of the run time.</summary>
internal sealed class CellFitter(CellFormat format, double tolerance, Budget budget)
{
    // The share of the tolerance that a probe may use. The rest covers the law's own error, a boundary's rounding, and a
    // peak of the error that lies beside a probe.
    private const double Margin = 0.75;

    // Of the 8 ulp that are promised, the rest cover rounding between the probes.
    private const double Ulps = 4;

    // What a call of Quantile costs, in the budget's units.
    private const int QuantileCost = 20;

    // Toward an end that may be singular, each probe is this many times nearer than the last.
    private const double Approach = 8;

    // A cell wider than this many times its distance from the end of the unit interval is also probed toward that end.
    private const double WideCell = 4;

    // How often a polynomial's slope is eased, by a doubling number of ulp, to keep it inside the support.
    private const int Nudges = 3;

    public double Tolerance => tolerance;

    public Budget Budget => budget;

    /// <summary>The worst error in u, relative to the nearer tail, that the last successful check found.</summary>
    public double Error { get; private set; }

    /// <summary>The coefficients of a polynomial.</summary>
    public int Length => format.Nodes.Length;

    /// <summary>Returns the coefficients, or null if no polynomial keeps the tolerance and the support on the whole cell.</summary>
    public double[]? Fit(in Reach reach, in Cell cell)
    {
        double[] row = new double[Length];
        if (cell.Far - cell.Near <= Margin * tolerance * cell.Near)
        {
            // One value is within the tolerance of the whole cell.
            Error = (cell.Far - cell.Near) / cell.Near / 2;
            row[0] = reach.Round(reach.Quantile(((Wide)cell.Near + cell.Far) * 0.5, cell.Upper));
            return Doubles.IsFinite(row[0]) ? row : null;
        }

        if (!Interpolate(reach, cell, row) || !IsAccurate(reach, cell, row))
        {
            return null;
        }

        for (int nudge = 0; nudge <= Nudges; nudge++)
        {
            if (StaysInside(reach, cell, row))
            {
                return nudge == 0 || IsAccurate(reach, cell, row) ? row : null;
            }

            // Rounding can carry the far end an ulp or two past the end of the stretch.
            double ulp = Doubles.Ulp(Math.Max(Math.Abs(row[0]), Math.Abs(row[1] * cell.Span)));
            bool falls = cell.Upper == (cell.Scale > 0);
            row[1] -= (falls ? -ulp : ulp) * (1 << nudge) / cell.Span;
        }

        return null;
    }

    /// <summary>Checks a polynomial that was fitted elsewhere.</summary>
    public bool Accepts(in Reach reach, in Cell cell, double[] row) => IsAccurate(reach, cell, row) && StaysInside(reach, cell, row);

    // A series is only stored, and never drawn from. The cells that are unpacked from it are proved inside by ShortCellCheck.
    private bool StaysInside(in Reach reach, in Cell cell, double[] row) =>
        format.IsSeries || CellBounds.Holds(row, cell, reach.Least, reach.Greatest);

    private bool Interpolate(in Reach reach, in Cell cell, double[] row)
    {
        budget.Spend(Length * QuantileCost);
        double[] nodes = format.Nodes;
        Wide origin = cell.Origin + ((Wide)cell.Shift / cell.Scale), width = (Wide)cell.Span / cell.Scale;
        Wide start = reach.Quantile(origin, cell.Upper);
        Wide rise = reach.Quantile(origin + width, cell.Upper) - start;
        if (!rise.IsFinite || !Doubles.IsFinite((double)start))
        {
            return false;
        }

        if (!rise.IsZero)
        {
            // Newton's divided differences, on values scaled to [0, 1] so that no size of draw over- or underflows.
            Wide inverse = 1 / rise;
            for (int i = 1; i < Length - 1; i++)
            {
                row[i] = (double)((reach.Quantile(origin + (width * nodes[i]), cell.Upper) - start) * inverse);
            }

            row[Length - 1] = 1;
            for (int order = 1; order < Length; order++)
            {
                for (int i = Length - 1; i >= order; i--)
                {
                    row[i] = (row[i] - row[i - 1]) / (nodes[i] - nodes[i - order]);
                }
            }

            for (int order = Length - 2; order > 0; order--)
            {
                for (int i = order; i < Length - 1; i++)
                {
                    row[i] -= nodes[order] * row[i + 1];
                }
            }

            for (int i = 1; i < Length; i++)
            {
                rise *= 1 / cell.Span;
                row[i] = (double)(rise * row[i]);
            }
        }

        row[0] = reach.Round(start);
        return true;
    }

    private bool IsAccurate(in Reach reach, in Cell cell, double[] row)
    {
        Error = 0;
        double width = Math.Abs(cell.Span / cell.Scale), nearest = width * format.Probes[0];
        foreach (double probe in format.Probes)
        {
            if (!Passes(reach, cell, row, cell.Snap(cell.Origin + ((cell.Shift + (cell.Span * probe)) / cell.Scale)), measure: true))
            {
                return false;
            }
        }

        // Near a pole of the density, or toward u = 0, a tiny error in x is a large one in u.
        return (!(cell.WatchNear || width > WideCell * cell.Near) || PassesToward(reach, cell, row, cell.Near, nearest))
            && (!cell.WatchFar || PassesToward(reach, cell, row, cell.Far, -nearest));
    }

    private bool PassesToward(in Reach reach, in Cell cell, double[] row, double end, double distance)
    {
        do
        {
            distance /= Approach;
            if (!Passes(reach, cell, row, cell.Snap(end + distance), measure: false))
            {
                return false;
            }
        }
        while (Math.Abs(distance) > (end > ProgramBuilder.LeastTail ? tolerance * end : end));

        return Passes(reach, cell, row, end, measure: false);
    }

    private bool Passes(in Reach reach, in Cell cell, double[] row, double tail, bool measure)
    {
        budget.Spend(2 * QuantileCost);
        double x = format.Sum(row, cell.Place(tail));
        double slack = Margin * tolerance * tail;
        Wide outer = reach.Quantile((Wide)tail - slack, cell.Upper), inner = reach.Quantile((Wide)tail + slack, cell.Upper);
        Wide above = x - (cell.Upper ? inner : outer), below = (cell.Upper ? outer : inner) - x;
        Wide rounding = (Wide)Doubles.Ulp(x) * Ulps;
        if (!Doubles.IsFinite(x) || !(above >= -rounding && below >= -rounding))
        {
            return false;
        }

        Wide excess = Wide.Abs(above - below) - rounding - rounding;
        if (measure && excess.Sign > 0 && tail - slack > cell.Near && tail + slack < cell.Far)
        {
            Error = Math.Max(Error, Margin * tolerance * Math.Min(1, (double)(excess / Wide.Abs(above + below))));
        }

        return true;
    }
}
