using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Inversion;

/// <summary>
/// Checks each cell that a recipe unpacks against its series, in the arithmetic of the run time, and proves it inside the support.
/// </summary>
/// <param name="stored">The series.</param>
/// <param name="reach">The curve that they follow.</param>
/// <param name="tolerance">The error in u, relative to the nearer tail, that a cell may add to that of its series.</param>
/// <param name="budget">Counts the work.</param>
internal sealed unsafe class ShortCellCheck(double[] stored, Reach reach, double tolerance, Budget budget)
{
    // Of the 8 ulp that are promised, a series may use 4 of a double's. A cell takes 2, and rounding between the probes the rest.
    private const double Ulps = 2;

    // An error in x is turned into one in u by the slope at the probes. That is sound only if the slope changes little between them.
    private const double MostSlopeRatio = 1.5;

    // What checking a cell costs, in the budget's units.
    private const int CellCost = 4;

    // For each degree, the extrema of the error of interpolation.
    private static readonly double[][] Probes = [.. Enumerable.Range(2, 4).Select(terms => CellFormat.Series(terms).Probes)];

    /// <summary>The worst error in u, relative to the nearer tail, that the last accepted recipe adds.</summary>
    public double Error { get; private set; }

    public bool Accepts(CurveRecipe recipe)
    {
        Error = 0;
        fixed (double* source = stored)
        {
            // From both ends by turns, since too few cells fail first at one or the other.
            for (int turn = 0; turn < recipe.Count; turn++)
            {
                int index = turn % 2 == 0 ? recipe.Count - 1 - (turn / 2) : turn / 2;
                if (!Accepts(recipe, source, index, upper: false) || (!recipe.Series.Odd && !Accepts(recipe, source, index, upper: true)))
                {
                    return false;
                }
            }

            return IsInside(Round(recipe, source[SeriesShape.Median]));
        }
    }

    private static double Round(CurveRecipe recipe, double x) => recipe.IsSingle ? (float)x : x;

    private static double Ulp(CurveRecipe recipe, double x) => recipe.IsSingle ? Doubles.FloatUlp(x) : Doubles.Ulp(x);

    private static double Sum(CurveRecipe recipe, double* row, double t) => recipe.IsSingle
        ? Cubic.SumInPairs((float)row[0], (float)row[1], (float)row[2], (float)row[3], (float)t)
        : Evaluation.ShortSum(row, recipe.Degree, t);

    /// <summary>Returns the size of a series' derivative.</summary>
    private static double Slope(double* series, int terms, double t)
    {
        double slope = 0;
        for (int power = terms - 1; power > 0; power--)
        {
            slope = (slope * t) + (power * series[power]);
        }

        return Math.Abs(slope);
    }

    private bool Accepts(CurveRecipe recipe, double* source, int index, bool upper)
    {
        // Close to 1 there are cells that no double falls in.
        Cell cell = OctaveTable.CellAt(index, recipe.Bits, upper);
        if (cell.Near > cell.Far)
        {
            return true;
        }

        budget.Spend(CellCost);
        double* row = stackalloc double[CurveRecipe.RowLength];
        recipe.Fit(source, index, upper, row);
        double* series = recipe.SeriesOf(source, index, upper);
        double origin = recipe.Origin(index), width = recipe.Width(index, upper);
        double first = Slope(series, recipe.Series.Terms, origin), last = Slope(series, recipe.Series.Terms, origin + cell.Span);
        double flattest = Math.Min(first, last), steepest = Math.Max(first, last), error = 0;
        foreach (double probe in Probes[recipe.Degree - 1])
        {
            double place = origin + (cell.Span * probe), slope = Slope(series, recipe.Series.Terms, place);
            (flattest, steepest) = (Math.Min(flattest, slope), Math.Max(steepest, slope));
            double x = Sum(recipe, row, width * probe);
            double excess = Math.Abs(x - series[0] - recipe.Series.Rise(series, place)) - (Ulps * Ulp(recipe, x));
            double tailInOctaves = (cell.Origin * cell.Scale) + (cell.Span * probe);
            error = excess <= 0 ? error : Math.Max(error, excess / slope / tailInOctaves);
        }

        Error = Math.Max(Error, error);
        return (error == 0 || (error <= tolerance && steepest <= MostSlopeRatio * flattest)) && StaysInside(recipe, row, width);
    }

    /// <summary>
    /// If the higher terms together are under half the linear one, a draw lies between the constant term and that plus four times the
    /// linear term's reach, since each of two roundings at most doubles a step. Otherwise it lies within twice all the terms' sizes.
    /// </summary>
    private bool StaysInside(CurveRecipe recipe, double* row, double width)
    {
        double size = Math.Abs(width), start = Round(recipe, row[0]), linear = Round(recipe, row[1]) * width;
        double cubic = recipe.Degree == 4
            ? Math.Abs(ShortCells.Hidden(row[3])) + (Math.Abs(row[3]) * size)
            : Math.Abs(Round(recipe, row[3]));
        double higher = (Math.Abs(Round(recipe, row[2])) + (cubic * size)) * size * size;
        if (higher <= Math.Abs(linear) / 2)
        {
            return IsInside(start) && IsInside(Round(recipe, start + (4 * linear)));
        }

        double spread = 2 * (Math.Abs(linear) + higher);
        return IsInside(Round(recipe, start - spread)) && IsInside(Round(recipe, start + spread));
    }

    private bool IsInside(double x) => x >= reach.Least && x <= reach.Greatest;
}
