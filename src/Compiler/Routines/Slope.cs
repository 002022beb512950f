using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// A stretch on which a density or a mass falls away from its start, in either direction. Places are distances from the start,
/// and values are relative to the one there, so that a stretch far out in a tail keeps its digits.
/// </summary>
internal readonly struct Slope(FamilyLaw law, FamilyArguments args, double start, double logAtStart, double direction)
{
    /// <summary>What is left of a stretch is dropped when it is this small beside the rest.</summary>
    private const double Negligible = 1e-18;

    /// <summary>The rounding of a place or a logarithm, which no quadrature can undo.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Where Gauss's rule is this close to Kronrod's, the latter is good to rounding.</summary>
    private const double GaussTolerance = 1e-10;

    /// <summary>Enough for panels that double in width across the whole range of the doubles.</summary>
    private const int MostPanels = 5000;

    /// <summary>A mass that still matters after this many terms changes slowly enough for the Euler-Maclaurin formula.</summary>
    private const int TermsAtEnds = 128;

    // The 15-point Kronrod rule on [-1, 1], from the centre out, and the weights of the 7-point Gauss rule inside it.
    private static readonly double[] Nodes =
    [
        0, 0.20778495500789847, 0.40584515137739717, 0.58608723546769113,
        0.74153118559939444, 0.86486442335976907, 0.94910791234275853, 0.99145537112081264,
    ];

    private static readonly double[] KronrodWeights =
    [
        0.20948214108472783, 0.20443294007529889, 0.19035057806478541, 0.16900472663926790,
        0.14065325971552592, 0.10479001032225018, 0.063092092629978553, 0.022935322010529225,
    ];

    private static readonly double[] GaussWeights =
        [0.41795918367346939, 0, 0.38183005050511894, 0, 0.27970539148927667, 0, 0.12948496616886969, 0];

    /// <summary>The sum of the masses, or the integral of the density, up to a distance that may be infinite.</summary>
    public double Total(double length) => law.IsDiscrete ? Sum(length) : Integral(0, length, FirstWidth(length));

    private double At(double distance) => Exp(law.LogRatio(start, logAtStart, direction * distance, args));

    /// <summary>The mass one step further out, over the mass at a distance.</summary>
    private double Ratio(double distance) =>
        direction > 0 ? law.MassRatio(start + distance, args) : 1 / law.MassRatio(start - distance - 1, args);

    private double Sum(double length)
    {
        double listed = length <= 4 * TermsAtEnds ? length : TermsAtEnds;
        double sum = 1;
        double term = 1;
        for (double distance = 0; distance < listed; distance++)
        {
            term *= Ratio(distance);
            sum += term;
            if (term < Negligible * sum)
            {
                return sum;
            }
        }

        if (listed == length)
        {
            return sum;
        }

        // The far end is listed too, since the smooth form of a mass may have a pole just beyond it.
        double edge = length - TermsAtEnds;
        sum += Integral(listed + 0.5, edge + 0.5, TermsAtEnds) + EndCorrection(listed);
        term = double.IsInfinity(edge) ? 0 : At(edge);
        if (term * TermsAtEnds < Negligible * sum)
        {
            return sum;
        }

        sum -= EndCorrection(edge);
        for (int i = 0; i < TermsAtEnds; i++)
        {
            term *= Ratio(edge + i);
            sum += term;
        }

        return sum;
    }

    /// <summary>What the sum of the masses after a distance has over their integral from half a step after it.</summary>
    private double EndCorrection(double distance)
    {
        double first = At(distance + 1) - At(distance);
        double third = At(distance + 2) - At(distance - 1) - (3 * first);
        return (first / 24) - (third * (17.0 / 5760));
    }

    /// <summary>A width over which the density is still far from vanishing, so that the first panel cannot miss it.</summary>
    private double FirstWidth(double length)
    {
        const double LeastDensity = 1e-4;
        double width = double.IsInfinity(length) ? Math.Max(1, Math.Abs(start)) : length;
        while (width > 0 && At(width) < LeastDensity)
        {
            width /= 8;
        }

        return width;
    }

    private double Integral(double from, double to, double width)
    {
        double total = 0;
        double before = At(from);
        double noise = law.HasExactRatio ? 0 : Rounding;
        for (int panel = 0; panel < MostPanels; panel++)
        {
            double end = Math.Min(from + width, Math.Min(to, double.MaxValue));
            double after = At(end);
            double area = Panel(from, end, out double error);
            double allowed = (GaussTolerance * (total + area)) + (noise * Math.Abs(start) * Math.Abs(before - after));
            if (error > allowed + (noise * Math.Abs(logAtStart) * area))
            {
                width = 0.5 * (end - from);
                continue;
            }

            total += area;
            if (!(end < to && end < double.MaxValue && after * end > Negligible * total))
            {
                return total;
            }

            // The error of Gauss's rule grows with the 15th power of the width.
            width = (end - from) * (error < 1e-5 * allowed ? 2 : 1.25);
            (from, before) = (end, after);
        }

        return double.NaN;
    }

    private double Panel(double from, double to, out double error)
    {
        double radius = 0.5 * (to - from);
        double centre = from + radius;
        double kronrod = 0;
        double gauss = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double values = i == 0 ? At(centre) : At(centre - (radius * Nodes[i])) + At(centre + (radius * Nodes[i]));
            kronrod += KronrodWeights[i] * values;
            gauss += GaussWeights[i] * values;
        }

        error = radius * Math.Abs(kronrod - gauss);
        return radius * kronrod;
    }
}
