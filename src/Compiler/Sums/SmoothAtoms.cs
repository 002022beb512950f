using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Turns a long list of probabilities that is smooth, as that of many dice is, into the density of a wide count.</summary>
internal static class SmoothAtoms
{
    /// <summary>The points of the interpolating polynomial.</summary>
    private const int Points = 10;

    /// <summary>Midway between its middle points, the polynomial is off by this share of the next difference.</summary>
    private const double ErrorPerDifference = 2.4e-4;

    /// <summary>An error in a logarithm below this many misfits is the noise of the fits that the probabilities came from.</summary>
    private const double NoiseInMisfits = 2;

    /// <summary>Light atoms lack what was negligible in the terms of their sum, so roughness of this much mass is allowed.</summary>
    private const double AllowedMass = 1e4 * DensityFitter.Negligible;

    /// <summary>A shorter head is not worth another fit, and a longer one is no head but a list that spans the law.</summary>
    private const int ShortHead = 200, LongHead = 20_000;

    private const int InterpolationCost = 30, FadeCost = 100;

    private static readonly double[] NextDifference = [1, -10, 45, -120, 210, -252, 210, -120, 45, -10, 1];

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
        if (Enumerable.Range(0, logs.Length - Points).Any(i => IsRough(logs, i, effort)))
        {
            return null;
        }

        double Log(Place place)
        {
            effort.Spend(InterpolationCost);
            return Interpolate(logs, (double)place.From(new(first, 0)));
        }

        FittedDensity? density = DensityFitter.Fit(new(Log, first, last, Peaks(logs, first)), effort)?.WithoutBreaks();
        return density is null ? null : measure with
        {
            Atoms = AtomList.Empty,
            Density = density,
            HasWideCount = true,
            Error = measure.Error + Math.Abs(density.Mass - atoms.Mass),
        };
    }

    /// <summary>
    /// Hands the smooth part of the atoms at the start of a wide count over to its density. Each sum would otherwise double their
    /// number, and the work of the next.
    /// </summary>
    public static FittedMeasure WithShortHead(FittedMeasure measure, Effort effort)
    {
        if (measure is not { Density: { } density, Atoms: { Count: > ShortHead } atoms })
        {
            return measure;
        }

        Wide first = Wide.Min(atoms.Positions[0], Wide.Ceiling(density.Patches[0].Tract.Start.Value));
        Wide lastAtom = atoms.Positions[atoms.Count - 1];
        if (lastAtom - first > LongHead)
        {
            return measure;
        }

        double[] masses = [.. WideCounts.Masses(density, first, lastAtom + Points, effort).Select(each => each.Mass)];
        foreach ((Wide k, double mass) in atoms.All)
        {
            masses[(k - first).ToInteger()] += mass;
        }

        double[] logs = [.. masses.Select(DoubleMath.Log)];
        int smoothFrom = Enumerable.Range(0, logs.Length - Points).LastOrDefault(i => IsRough(logs, i, effort)) + (Points / 2);
        int headLength = smoothFrom + (2 * WideCounts.FadeReach);
        if (2 * headLength > logs.Length)
        {
            return measure;
        }

        Wide fadeStart = first + smoothFrom;
        double Log(Place place)
        {
            double index = (double)(place.Value - first);
            effort.Spend(index < headLength ? FadeCost : InterpolationCost);
            return place.Value > lastAtom
                ? density.LogAt(place)
                : Interpolate(logs, index) + LawView.Log(WideCounts.Faded(place.Value - fadeStart));
        }

        Landmark fade = Landmark.Feature(fadeStart + WideCounts.FadeReach, WideCounts.FadeWidth);
        Landmark[] landmarks = [fade, .. Peaks(logs, first), .. density.Landmarks.Where(each => each.X > lastAtom)];
        FittedDensity? smooth = DensityFitter.Fit(new(Log, fadeStart, density.High, landmarks), effort)?.WithoutBreaks();
        if (smooth is null)
        {
            return measure;
        }

        double Listed(int i) => i < smoothFrom ? masses[i] : masses[i] * (double)(1 - WideCounts.Faded(i - smoothFrom));
        AtomList head = AtomList.Of(Enumerable.Range(0, headLength).Select(i => (first + i, Listed(i))));
        FittedMeasure result = measure with { Atoms = head, Density = smooth };

        // Every probability that was listed is compared with what now stands for it.
        IEnumerable<double> fitted = WideCounts.Masses(smooth, first, lastAtom, effort).Select(each => each.Mass);
        double moved = fitted.Select((mass, i) => Math.Abs(mass + (i < headLength ? Listed(i) : 0) - masses[i])).Sum();
        return result with { Error = measure.Error + moved + Math.Abs(result.Mass - measure.Mass) };
    }

    /// <summary>Whether a polynomial through the logarithms from an index on would be off by more than a fit may be.</summary>
    private static bool IsRough(double[] logs, int start, Effort effort)
    {
        double middle = logs[start + (Points / 2)], difference = 0;
        for (int j = 0; j <= Points; j++)
        {
            difference += NextDifference[j] * (logs[start + j] - middle);
        }

        double error = ErrorPerDifference * Math.Abs(difference);
        return !(error <= NoiseInMisfits * effort.Misfit || error * DoubleMath.Exp(middle) <= AllowedMass);
    }

    /// <summary>The peaks of a run of probabilities, each as wide as its curvature says.</summary>
    private static IEnumerable<Landmark> Peaks(double[] logs, Wide first)
    {
        for (int i = 1; i < logs.Length - 1; i++)
        {
            if (logs[i] > logs[i - 1] && logs[i] >= logs[i + 1])
            {
                double curvature = (2 * logs[i]) - logs[i - 1] - logs[i + 1];
                yield return Landmark.Feature(first + i, Math.Max(1, Math.Min(logs.Length, 1 / Math.Sqrt(curvature))));
            }
        }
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
