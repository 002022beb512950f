using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>A density of total 1 or less that can be evaluated anywhere from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal sealed record DensitySource(Func<Place, double> Log, Wide Low, Wide High, IEnumerable<Landmark> Landmarks)
{
    /// <summary>At this share of an anchor, an offset that is added to it keeps 12 of its digits, which a pole's power needs.</summary>
    public const double ShareForPoles = 1.4e-20;

    /// <summary>At this share an offset keeps 5 digits, which is enough where the density has a finite limit.</summary>
    public const double ShareForLimits = 1e-26;

    /// <summary>
    /// The least offset from an anchor at which the function may be read, as a share of the anchor. It is 0 unless the function adds
    /// the offset to the anchor, and so cannot tell a tiny one from none.
    /// </summary>
    public double LeastShareOfAnchor { get; init; }
}

/// <summary>
/// Covers a density with patches. It cuts the line at the anchors, and then splits, round by round, every trial whose misfit is
/// large beside the tail that it lies in. Splits are graded toward the anchors, so a scale 1e-9 of another costs only a few more.
/// </summary>
internal sealed class DensityFitter
{
    /// <summary>A part with less mass than this is left out. It is far enough below the least u, 1e-16, to leave that tail exact.</summary>
    public const double Negligible = 1e-30;

    /// <summary>The range of distances from an anchor. It leaves a double room for the densities there.</summary>
    public const double LeastDistance = 1e-270, GreatestDistance = 1e290;

    /// <summary>An error in mass that is always allowed, since the operands of a sum lack their own negligible parts.</summary>
    private const double AllowedAnywhere = 1000 * Negligible;

    /// <summary>The share of <see cref="Effort.Misfit"/> times its tail that one patch may be off by, as there are many.</summary>
    private const double ShareOfTail = 0.1;

    /// <summary>A series that is further off than this says nothing even of its own mass.</summary>
    private const double GreatestMisfit = 0.01;

    /// <summary>A misfit that this many halvings in a row have not lessened is noise in the values, if it is small.</summary>
    private const int StallsForNoise = 3;
    private const double NoiseInMisfits = 1000;

    /// <summary>A tract this many times its anchor's clearance is cut at the clearance, in one step.</summary>
    private const double LongReach = 8;

    /// <summary>One series in the logarithm of the distance is tried over at most this many octaves.</summary>
    private const int LongestCutInOctaves = 128;

    /// <summary>Halving stops at this share of the offset from the anchor, where doubles no longer part the nodes.</summary>
    private const double NarrowestShare = 1e-22;

    private readonly DensitySource source;
    private readonly Effort effort;
    private readonly TrialFits fits;

    private DensityFitter(DensitySource source, Effort effort) => (this.source, this.effort, fits) = (source, effort, new(source, effort));

    /// <summary>Returns null if all of the density is negligible.</summary>
    public static FittedDensity? Fit(DensitySource source, Effort effort) => new DensityFitter(source, effort).Fit();

    private FittedDensity? Fit()
    {
        // An end beyond the range of distances is fitted as an unbounded tail. Whatever mass lies past that shows as an error.
        Wide low = source.Low < -GreatestDistance ? Wide.NegativeInfinity : source.Low;
        Wide high = source.High > GreatestDistance ? Wide.PositiveInfinity : source.High;
        if (low > GreatestDistance || high < -GreatestDistance)
        {
            return null;
        }

        IEnumerable<Landmark> inRange = source.Landmarks.Where(each => Wide.Abs(each.X) + each.Width <= GreatestDistance);
        List<Anchor> anchors = Anchors.Choose(inRange.DefaultIfEmpty(Landmark.Feature(0, 1)), low, high);
        UnboundedSide? lower = low.IsFinite ? null : new(source.Log, anchors[0], -1);
        UnboundedSide? upper = high.IsFinite ? null : new(source.Log, anchors[anchors.Count - 1], 1);
        List<Trial> trials = [];
        if (lower is not null)
        {
            trials.Add(fits.Try(new(Tract.Linear(lower.Edge, lower.Anchor.Place), null, lower.Anchor)));
        }

        for (int i = 1; i < anchors.Count; i++)
        {
            trials.Add(fits.Try(new(Tract.Linear(anchors[i - 1].Place, anchors[i].Place), anchors[i - 1], anchors[i])));
        }

        if (upper is not null)
        {
            trials.Add(fits.Try(new(Tract.Linear(upper.Anchor.Place, upper.Edge), upper.Anchor, null)));
        }

        while (Refined(trials) is { } refined)
        {
            trials = refined;
        }

        if (trials.TrueForAll(trial => trial.Patch is null))
        {
            return null;
        }

        DensityPatch? before = trials[0].Patch is null ? null : lower?.Continuation();
        DensityPatch? after = trials[trials.Count - 1].Patch is null ? null : upper?.Continuation();
        DensityPatch[] patches = [.. trials.Select(trial => trial.Patch).Prepend(before).Append(after).OfType<DensityPatch>()];
        var cumulative = new Cumulative(patches, effort);
        return new(patches, Survey.Landmarks(anchors, trials, patches, cumulative), source.Low, source.High, cumulative, effort)
        {
            IsOpen = (before is { Tract.IsLinear: false }, after is { Tract.IsLinear: false }),
        };
    }

    /// <summary>One round. Returns null if every trial is good enough.</summary>
    private List<Trial>? Refined(List<Trial> trials)
    {
        effort.Spend(trials.Count);
        double[] above = new double[trials.Count + 1];
        for (int i = trials.Count - 1; i >= 0; i--)
        {
            above[i] = above[i + 1] + trials[i].Mass;
        }

        List<Trial> refined = new(trials.Count);
        double below = 0;
        for (int i = 0; i < trials.Count; i++)
        {
            Trial trial = trials[i];
            if (IsGood(trial, Math.Min(effort.Kept, Math.Min(below, above[i + 1]))))
            {
                refined.Add(trial);
            }
            else
            {
                refined.AddRange(Split(trial.Span).Select(span => fits.Try(span, trial)));
            }

            below += trial.Mass;
        }

        return refined.Count > trials.Count ? refined : null;
    }

    private bool IsGood(Trial trial, double tail)
    {
        Tract tract = trial.Span.Tract;
        bool isNoise = trial.Stalls >= StallsForNoise && trial.Misfit <= NoiseInMisfits * effort.Misfit;
        double allowedMass = (ShareOfTail * effort.Misfit * tail) + AllowedAnywhere;
        bool isSlight = trial.Misfit <= GreatestMisfit && trial.Misfit * trial.Mass <= allowedMass;
        bool isNarrowest = trial.IsFinal || tract.Width < NarrowestShare * Math.Abs((double)tract.End.Offset);
        return trial.Misfit <= effort.Misfit || isSlight || isNoise || isNarrowest;
    }

    private FitSpan[] Split(FitSpan span)
    {
        Tract tract = span.Tract;
        if (span.OnlyAnchor is not { } anchor)
        {
            (Tract left, Tract right) = tract.Halves();
            return [new(left, span.AtStart, null), new(right, null, span.AtEnd)];
        }

        // Each cut toward an anchor takes twice the octaves of the last.
        bool isLong = tract.Width > LongReach * anchor.Clearance;
        double wanted = isLong ? anchor.Clearance : tract.Width * DoubleMath.Exp2(-span.Octaves);
        double length = Math.Max(Math.Max(wanted, tract.Width * DoubleMath.Exp2(-LongestCutInOctaves)), fits.ShortestStub(anchor) / 2);
        int octaves = isLong ? 1 : Math.Min(LongestCutInOctaves, 2 * span.Octaves);
        bool isAtStart = span.AtStart is not null;
        Place cut = anchor.Place.Plus(isAtStart ? length : -length);
        var outer = new FitSpan(Tract.Graded(anchor.Place, cut, isAtStart ? tract.End : tract.Start), null, null);
        return isAtStart
            ? [new(Tract.Linear(anchor.Place, cut), anchor, null, octaves), outer]
            : [outer, new(Tract.Linear(cut, anchor.Place), null, anchor, octaves)];
    }
}
