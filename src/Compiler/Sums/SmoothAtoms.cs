using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Turns a long list of probabilities that has become smooth, as that of many dice does, into a wide count.</summary>
internal static class SmoothAtoms
{
    /// <summary>The points of the interpolating polynomial.</summary>
    private const int Points = 6;

    /// <summary>Sixth differences of the logarithm below this are rounding, which a difference of that order magnifies 64 times.</summary>
    private const double Smoothness = 1e-11;

    /// <summary>Lighter atoms lack a share of their mass, which was negligible in the terms of the sum, and need not be smooth.</summary>
    private const double LeastSmooth = 1e-20;

    private const int InterpolationCost = 20;

    private static readonly double[] SixthDifference = [1, -6, 15, -20, 15, -6, 1];

    /// <summary>Returns null unless the measure is one smooth run of whole numbers that is negligible at both ends.</summary>
    public static FittedMeasure? Fitted(FittedMeasure measure, Effort effort)
    {
        AtomList atoms = measure.Atoms;
        Wide first = atoms.Positions[0], last = atoms.Positions[atoms.Count - 1];
        bool fadesOut = Math.Max(atoms.Masses[0], atoms.Masses[atoms.Count - 1]) < DensityFitter.Negligible;
        if (measure.Density is not null || last - first != atoms.Count - 1 || !fadesOut)
        {
            return null;
        }

        effort.Spend(atoms.Count);
        double[] logs = [.. atoms.Masses.Select(DoubleMath.Log)];
        List<Landmark> peaks = [];
        for (int i = Points / 2; i < logs.Length - (Points / 2); i++)
        {
            if (atoms.Masses[i] < LeastSmooth)
            {
                continue;
            }

            if (Math.Abs(SixthDifference.Select((weight, j) => weight * logs[i + j - (Points / 2)]).Sum()) > Smoothness)
            {
                return null;
            }

            double curvature = (2 * logs[i]) - logs[i - 1] - logs[i + 1];
            if (logs[i] > logs[i - 1] && logs[i] >= logs[i + 1])
            {
                peaks.Add(Landmark.Feature(atoms.Positions[i], Math.Min(logs.Length, 1 / Math.Sqrt(curvature))));
            }
        }

        double Log(Place place)
        {
            effort.Spend(InterpolationCost);
            return Interpolate(logs, (double)place.From(new(first, 0)));
        }

        FittedDensity? density = DensityFitter.Fit(new(Log, first, last, peaks), effort)?.WithoutBreaks();
        return density is null ? null : measure with
        {
            Atoms = AtomList.Empty,
            Density = density,
            HasWideCount = true,
            Error = measure.Error + Math.Abs(density.Mass - atoms.Mass),
        };
    }

    /// <summary>Lagrange's polynomial through the values nearest to a fractional index.</summary>
    private static double Interpolate(double[] values, double index)
    {
        int start = Math.Max(0, Math.Min(values.Length - Points, (int)index + 1 - (Points / 2)));
        double sum = 0;
        for (int i = start; i < start + Points; i++)
        {
            double term = values[i] - values[start];
            for (int j = start; j < start + Points; j++)
            {
                term *= j == i ? 1 : (index - j) / (i - j);
            }

            sum += term;
        }

        return values[start] + sum;
    }
}
