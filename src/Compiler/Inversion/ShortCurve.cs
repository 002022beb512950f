using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>
/// Inverts a law that is one smooth curve, in the cells that are quickest to draw from. A few series of high degree are fitted to
/// the law and stored. The cells are unpacked from those, with the lowest degree that keeps the tolerance.
/// </summary>
internal static class ShortCurve
{
    // The share of the tolerance that the series may use. They seldom need it, and the cells get what they leave.
    private const double SeriesShare = 0.25;

    // The share that series and cells may use together at their probes. The rest is for the law's own error, and between probes.
    private const double TotalShare = 0.8;

    // Rounding the tail to a float moves it by up to this fraction of itself.
    private const double FloatRounding = 1.0 / (1 << 24);

    // Below this tolerance no law but a polynomial fits quartics, so fitting series would be wasted.
    private const double LeastTolerance = 1e-12;

    // With 32 cells an octave, 99% of draws read 14 KB. Twice as many are worth it only to avoid degree 7.
    private const int FewestBits = 2;
    private const int MostBits = 5;
    private const int MostQuarticBits = 6;

    // From the least to store upward. Sixteen terms follow a logarithm over an octave to 1e-13.
    private static readonly (int Bits, CellFormat Format)[] Shapes =
    [
        (0, CellFormat.Series(4)), (0, CellFormat.Series(6)), (0, CellFormat.Series(8)), (0, CellFormat.Series(10)),
        (0, CellFormat.Series(12)), (0, CellFormat.Series(16)), (1, CellFormat.Series(12)), (1, CellFormat.Series(16)),
        (2, CellFormat.Series(16)),
    ];

    private static readonly string[] Names = ["lines", "quadratics", "cubics", "quartics"];

    /// <summary>Returns null if the law is too rough, or the tolerance too fine, for short cells.</summary>
    public static Inversion? Invert(ProgramBuilder builder, Node u, Reach reach, double tolerance, Budget budget, bool single)
    {
        double rounding = single ? FloatRounding : 0;
        if (tolerance < LeastTolerance || rounding >= TotalShare * tolerance || FitSeries(reach, tolerance, budget) is not { } series)
        {
            return null;
        }

        reach = single ? KeepToFloats(reach, series.Shape, series.Stored) : reach;
        var check = new ShortCellCheck(series.Stored, reach, (TotalShare * tolerance) - series.Error - rounding, budget);
        if (Recipes(series.Shape, single).FirstOrDefault(check.Accepts) is not { } recipe)
        {
            return null;
        }

        string cells = Names[recipe.Degree - 1] + (single ? " in single precision" : string.Empty);
        return new(
            builder.Curve(recipe, series.Stored, u),
            series.Error + rounding + check.Error,
            Invariant($"The bits of the nearer tail pick one of {2 * recipe.Count:N0} {cells}, which are unpacked on first use."));
    }

    /// <summary>
    /// Narrows the support to the floats inside it, and moves each series that starts outside those in, by under a float's ulp.
    /// </summary>
    private static Reach KeepToFloats(Reach reach, SeriesShape shape, double[] stored)
    {
        reach = reach with { Least = Doubles.CeilingFloat(reach.Least), Greatest = 0 - Doubles.CeilingFloat(-reach.Greatest) };
        for (int start = shape.Start(0, upper: false); start < stored.Length; start += shape.Terms)
        {
            stored[start] = reach.Round(stored[start]);
        }

        return reach;
    }

    /// <summary>Lists the recipes from the quickest to the slowest.</summary>
    private static IEnumerable<CurveRecipe> Recipes(SeriesShape shape, bool single)
    {
        for (int degree = single ? 3 : 1; degree <= (single ? 3 : 4); degree++)
        {
            for (int bits = FewestBits; bits <= (degree == 4 ? MostQuarticBits : MostBits); bits++)
            {
                yield return new(shape, bits, degree, single);
            }
        }
    }

    private static (SeriesShape Shape, double[] Stored, double Error)? FitSeries(Reach reach, double tolerance, Budget budget)
    {
        foreach ((int bits, CellFormat format) in Shapes)
        {
            var fitter = new CellFitter(format, SeriesShare * tolerance, budget);
            foreach (bool odd in (bool[])[true, false])
            {
                if (OctaveTable.Fit(reach, fitter, bits, odd, out double error) is { } rows)
                {
                    // The last of the rows is the cell for 1/2 alone.
                    var shape = new SeriesShape(bits, fitter.Length, odd);
                    int length = shape.Length - 1;
                    return (shape, [rows[length], .. rows.Take(length)], error);
                }
            }
        }

        return null;
    }
}
