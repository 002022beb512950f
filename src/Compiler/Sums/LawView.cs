using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The probabilities below and above a point. Each has relative accuracy, and they total 1.</summary>
internal readonly record struct Tails(Wide Below, Wide Above)
{
    public Tails Swapped => new(Above, Below);

    /// <summary>The probability from an earlier point to this one, taken in the nearer tail.</summary>
    public Wide Since(Tails earlier) => Wide.Max(0, Below < earlier.Above ? Below - earlier.Below : earlier.Above - Above);
}

/// <summary>Reads a law at wide points, through its panels, which are cheaper than its formula and are never 0/0.</summary>
internal sealed class LawView(Law law, Effort effort)
{
    private const int ReadingCost = 40;

    /// <summary>Between this and its reciprocal a double has all its digits, and its logarithm is cheaper than a wide one.</summary>
    private const double LeastPlain = 1e-300;

    private readonly Panel[] panels = [.. law.Continuum.Sections.SelectMany(section => section.Panels)];

    public Law Law => law;

    private Section[] Sections => law.Continuum.Sections;

    /// <summary>The law as atoms and a fitted density.</summary>
    public FittedMeasure Fitted()
    {
        if (panels.Length == 0 || law.Floored)
        {
            return panels.Length == 0 ? AtomsAlone() : WideCounts.Fitted(this, AtomsAlone(), effort);
        }

        FittedMeasure fitted = WithDensity(DensitySource.ShareForPoles);
        if (CrowdedEnds.MayExplain(fitted.Error, effort))
        {
            FittedMeasure? rounded = effort.Attempt(
                () => new LawView(CrowdedEnds.Rounded(law, effort), effort).WithDensity(DensitySource.ShareForLimits));
            fitted = rounded?.Error < fitted.Error ? rounded : fitted;
        }

        effort.Record(fitted.Error, "one of its parts has a pole or a tail that reaches past the range of a double");
        return fitted;
    }

    public static double Log(Wide value) =>
        (double)value is > LeastPlain and < 1 / LeastPlain and var x ? DoubleMath.Log(x) : (double)WideMath.Log(value);

    /// <summary>The value that has a tail below it, or with <paramref name="upper"/> above it, however small that tail is.</summary>
    public static Wide Quantile(Law law, Wide tail, bool upper)
    {
        int low = 0, high = law.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            Stretch stretch = law.Outline(middle);
            bool isReached = upper ? stretch.Above <= tail : stretch.Below + stretch.Mass > tail;
            (low, high) = isReached ? (low, middle) : (middle + 1, high);
        }

        return law.Quantile(low, tail, upper);
    }

    public Wide Density(Wide x)
    {
        effort.Spend(ReadingCost);
        return PanelAt(x) is { } panel ? Wide.Max(0, panel.Mass * panel.Slope(x)) : 0;
    }

    /// <summary>The tails at x. An atom at x counts as below it, unless <paramref name="justBefore"/> is set.</summary>
    public Tails TailsAt(Wide x, bool justBefore = false)
    {
        effort.Spend(ReadingCost);
        int rank = law.Atoms.Rank((double)x);
        bool isAbove = rank > 0 && (justBefore ? law.Atoms.Positions[rank - 1] >= x : law.Atoms.Positions[rank - 1] > x);
        rank -= isAbove ? 1 : 0;
        Wide below = law.Atoms.Totals.Below[rank] + Continuous(x, upper: false);
        if (below <= 0.5)
        {
            return new(below, 1 - below);
        }

        Wide above = law.Atoms.Totals.Above[rank] + Continuous(x, upper: true);
        return new(1 - above, above);
    }

    /// <summary>The ends of the sections, their marks, and the median of each that is unbounded.</summary>
    public List<Landmark> Landmarks()
    {
        List<Landmark> landmarks = [];
        for (int i = 0; i < Sections.Length; i++)
        {
            Section section = Sections[i];
            if (section.Panels.Count == 0)
            {
                continue;
            }

            landmarks.AddRange(new[] { section.From, section.To }.Where(end => end.IsFinite).Select(end => Landmark.Break(end)));
            bool isBounded = section.From.IsFinite && section.To.IsFinite;
            if (section.Marks.Count > 0 || !isBounded)
            {
                var alone = new Continuum([section]);
                Wide Quartile(int number) => alone.Locate(0, alone.Mass * number / 4, upper: false);
                IEnumerable<Wide> marks = isBounded ? section.Marks : section.Marks.Append(Quartile(2));
                double spread = (double)(Quartile(3) - Quartile(1));
                landmarks.AddRange(marks.Select(x => Marked(x, spread)).OfType<Landmark>());
            }
        }

        return landmarks;
    }

    private FittedMeasure AtomsAlone()
    {
        AtomList atoms = AtomList.Of(law.Atoms.Positions.Select((x, i) => (Lattice.AsWritten(x), (double)law.Atoms.Masses[i])));
        return new(atoms, null, Lattice.AsWritten(law.Minimum), Lattice.AsWritten(law.Maximum));
    }

    /// <summary>The error counts whatever the fit and the law together lack of a total of 1.</summary>
    private FittedMeasure WithDensity(double leastShareOfAnchor)
    {
        var source = new DensitySource(place => Log(Density(place.Value)), Sections[0].From, Sections[Sections.Length - 1].To, Landmarks())
        {
            LeastShareOfAnchor = leastShareOfAnchor,
        };
        FittedDensity? density = DensityFitter.Fit(source, effort);
        double mass = (double)(1 - law.Atoms.Totals.Above[0]);
        double error = density?.DistanceFrom(place => (double)Continuous(place.Value, upper: false), mass) ?? mass;
        return AtomsAlone() with { Density = density, Error = error };
    }

    /// <summary>The landmark at a mark, no wider than the panels beside it, or null if the mass there is negligible.</summary>
    private Landmark? Marked(Wide x, double spread)
    {
        int index = LastPanelFrom(x);
        Panel[] beside = [.. new[] { index - 1, index }.Where(i => i >= 0 && panels[i].To >= x).Select(i => panels[i])];
        if (beside.Length == 0)
        {
            return null;
        }

        double limit = Math.Min(spread, beside.Min(panel => (double)(panel.To - panel.From)));
        double width = Survey.WidthAt(place => Log(Density(place.Value)), new(x, 0), limit);
        return width > Survey.BreakShare * limit ? Landmark.Feature(x, width) : Landmark.Break(x);
    }

    private Panel? PanelAt(Wide x) => LastPanelFrom(x) is >= 0 and int index && x <= panels[index].To ? panels[index] : null;

    private int LastPanelFrom(Wide x)
    {
        int low = 0, high = panels.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = panels[middle].From <= x ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }

    private Wide Continuous(Wide x, bool upper)
    {
        if (Sections.Length == 0)
        {
            return 0;
        }

        int section = Math.Max(0, law.Continuum.SectionAt((double)x));
        return law.Continuum.Tail(section > 0 && Sections[section].From > x ? section - 1 : section, x, upper);
    }
}
