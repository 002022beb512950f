using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// A stretch on which a density or a mass falls away from its start, in either direction. Places are distances from the start,
/// and values are relative to the one there, so that a stretch far out in a tail keeps its digits.
/// </summary>
internal readonly struct FallingStretch(FamilyLaw law, FamilyArguments args, double start, double logAtStart, double direction)
    : IRealFunction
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

    /// <summary>The sum of the masses, or the integral of the density, up to a distance that may be infinite.</summary>
    public double Total(double length) => law.IsDiscrete ? Sum(length) : Integral(0, length, FirstWidth(length));

    public double At(double distance) => Exp(law.LogRatio(start, logAtStart, direction * distance, args));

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
            double area = KronrodRule.Integrate(this, from, end, out double error);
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

            // The error of Gauss's rule grows with the 15th power of the width, so a panel of twice the width needs this much room.
            const double RoomToDouble = 1e-5;
            width = (end - from) * (error < RoomToDouble * allowed ? 2 : 1.25);
            (from, before) = (end, after);
        }

        return double.NaN;
    }
}
