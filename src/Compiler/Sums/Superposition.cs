using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// The one numerical step from which every total is built: a sum of convolutions of pairs of measures. One pair is the law of
/// a + b, and pairs with <see cref="FittedMeasure.Zero"/> make a mixture. The fitted density is integrated, and compared with the
/// CDF as a second integral gives it: one term's CDF against the other's density.
/// </summary>
internal sealed class Superposition
{
    /// <summary>The cause that a refusal gives when the errors found by second computations have added up.</summary>
    public const string Disagreement = "two independent computations of it disagree";

    /// <summary>A term with less mass than this cannot show, even among many.</summary>
    private const double LeastTerm = DensityFitter.Negligible / 1000;

    /// <summary>The work of adding two landmarks, and how many terms are passed over in a unit of work.</summary>
    private const int LandmarkCost = 10, TermsPerUnit = 4;

    /// <summary>A list of this many landmarks takes 160 MB.</summary>
    private const long MostLandmarks = 4_000_000;

    private readonly List<ShiftedDensity> shifted = [];
    private readonly List<(FittedDensity First, FittedDensity Second, Convolution Integral)> convolved = [];
    private readonly Effort effort;

    private Superposition(Effort effort) => this.effort = effort;

    /// <summary>The law of the sum of two independent variables.</summary>
    public static FittedMeasure Add(FittedMeasure a, FittedMeasure b, Effort effort) =>
        a.IsZero ? b : b.IsZero ? a : Of([(a, b)], effort).Normalized();

    public static FittedMeasure Of(IEnumerable<(FittedMeasure First, FittedMeasure Second)> terms, Effort effort)
    {
        List<(FittedMeasure First, FittedMeasure Second)> pairs = WideCounts.Reconciled([.. terms], effort);
        var superposition = new Superposition(effort);
        List<AtomList> sums = [];
        double error = 0;
        foreach ((FittedMeasure first, FittedMeasure second) in pairs)
        {
            (AtomList sum, double unpaired) = AtomArithmetic.Sum(first.Atoms, second.Atoms, effort);
            sums.Add(sum);
            superposition.Include(first, second);

            // The errors of two terms add. Those of a law and itself are one error twice, which spreads as a random walk does.
            double inherited = (first.Error * second.Mass) + (second.Error * first.Mass);
            error += unpaired + (ReferenceEquals(first, second) ? inherited / DoubleMath.Sqrt2 : inherited);
        }

        AtomList all = sums is [var only] ? only : AtomList.Of(sums.SelectMany(sum => sum.All));
        (AtomList atoms, double merged) = AtomArithmetic.Shortened(all, effort);
        (FittedDensity? density, double misfit) = superposition.Fit();
        error += misfit + merged;
        effort.Record(error, Disagreement);
        Wide low = pairs.Select(pair => Place.Sum(pair.First.Low, pair.Second.Low)).Aggregate(Wide.Min);
        Wide high = pairs.Select(pair => Place.Sum(pair.First.High, pair.Second.High)).Aggregate(Wide.Max);
        bool counts = density is not null && pairs.Exists(pair => pair.First.HasWideCount || pair.Second.HasWideCount);
        var result = new FittedMeasure(atoms, density, low, high) { Error = error };
        return counts ? SmoothAtoms.WithShortHead(result with { Density = density!.WithoutBreaks(), HasWideCount = true }, effort) : result;
    }

    private void Include(FittedMeasure first, FittedMeasure second)
    {
        if (ReferenceEquals(first, second))
        {
            Include(first.Atoms.Scaled(2), first.Density);
        }
        else
        {
            Include(first.Atoms, second.Density);
            Include(second.Atoms, first.Density);
        }

        if (first.Density is { } a && second.Density is { } b && a.Mass * b.Mass > LeastTerm)
        {
            convolved.Add((a, b, new(a.Patches, b.Patches, effort)));
        }
    }

    private void Include(AtomList atoms, FittedDensity? density)
    {
        if (density is not null && atoms.Where((_, mass) => mass * density.Mass > LeastTerm) is { Count: > 0 } shifts)
        {
            shifted.Add(new(shifts, density, effort));
        }
    }

    private (FittedDensity? Density, double Error) Fit()
    {
        if (shifted.Count + convolved.Count == 0)
        {
            return (null, 0);
        }

        (Wide Low, Wide High, double Mass)[] parts =
        [
            .. shifted.Select(term => (
                Place.Sum(term.Shifts.Positions[0], term.Density.Low),
                Place.Sum(term.Shifts.Positions[term.Shifts.Count - 1], term.Density.High),
                term.Shifts.Mass * term.Density.Mass)),
            .. convolved.Select(term => (
                Place.Sum(term.First.Low, term.Second.Low),
                Place.Sum(term.First.High, term.Second.High),
                term.First.Mass * term.Second.Mass)),
        ];
        Wide low = parts.Select(part => part.Low).Aggregate(Wide.Min), high = parts.Select(part => part.High).Aggregate(Wide.Max);
        double mass = parts.Sum(part => part.Mass);
        FittedDensity? density = DensityFitter.Fit(new(LogDensity, low, high, Landmarks()), effort);
        return (density, density?.DistanceFrom(Below, mass) ?? mass);
    }

    private List<Landmark> Landmarks()
    {
        long count = shifted.Sum(term => (long)term.Shifts.Count * term.Density.Landmarks.Count)
            + convolved.Sum(term => (long)term.First.Landmarks.Count * term.Second.Landmarks.Count);
        if (count > MostLandmarks)
        {
            throw effort.Refusal("This law has too many jumps and peaks to follow. Give its parts fewer atoms or pieces.");
        }

        effort.Spend(count * LandmarkCost);
        return
        [
            .. shifted.SelectMany(term => term.Shifts.Positions.SelectMany(x => Sums([Landmark.Break(x, 0)], term.Density.Landmarks))),
            .. convolved.SelectMany(term => Sums(term.First.Landmarks, term.Second.Landmarks)),
        ];

        static IEnumerable<Landmark> Sums(IReadOnlyList<Landmark> first, IReadOnlyList<Landmark> second) =>
            first.SelectMany(a => second.Select(b => a + b));
    }

    private double LogDensity(Place z)
    {
        effort.Spend(shifted.Count / TermsPerUnit);
        double x = (double)z.Value, sum = 0;
        foreach (ShiftedDensity term in shifted)
        {
            sum += term.MayCover(x) ? term.At(z) : 0;
        }

        foreach ((_, _, Convolution integral) in convolved)
        {
            sum += integral.At(z);
        }

        return DoubleMath.Log(sum);
    }

    private double Below(Place z)
    {
        Wide sum = 0;
        foreach (ShiftedDensity term in shifted)
        {
            sum += term.Below(z);
        }

        foreach ((FittedDensity first, FittedDensity second, _) in convolved)
        {
            sum += new Convolution(first.Cumulative.Patches, second.Patches, effort).At(z, scale: first.Mass * second.Mass);
        }

        return (double)sum;
    }
}
