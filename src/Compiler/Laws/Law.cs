using System.Collections;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>A probability law in numbers, totalling 1: atoms and a continuous part. Its queries do not allocate.</summary>
internal sealed class Law : IInvertible, IReadOnlyList<Stretch>
{
    /// <summary>A p within the rounding of quadrature above the level of a gap still belongs to the gap's left end.</summary>
    private const double GapSlack = 1 + 2e-15;

    /// <summary>Above this level, a double p says too little about the upper tail for a correction of its rounding to help.</summary>
    private const double UpperTail = 0.999;

    /// <summary>A valley with less than this on one side lies far beyond every draw.</summary>
    private const double UndrawnTail = LawSummary.LeastUniform / 1000;

    /// <summary>One for each stretch: an atom (section -1), or what a section has between an atom and the one before.</summary>
    private readonly List<(int Section, int Atom)> parts = [];

    private readonly Dictionary<int, List<Wide>> valleys = [];
    private double[]? starts;

    public Law(AtomTable atoms, Continuum continuum)
    {
        (Atoms, Continuum) = (atoms, continuum);
        Floored = continuum.Sections.Any(section => section.Count is not null);
        int atom = 0;
        for (int section = 0; section <= continuum.Sections.Length; section++)
        {
            Section? next = section < continuum.Sections.Length ? continuum.Sections[section] : null;
            for (; atom < atoms.Count && (next is null || atoms.Positions[atom] < (double)next.To); atom++)
            {
                if (next is not null && atoms.Positions[atom] > (double)next.From)
                {
                    AddPart(section, atom);
                }

                parts.Add((-1, atom));
            }

            if (next is not null)
            {
                AddPart(section, atom);
            }
        }
    }

    public AtomTable Atoms { get; }

    public Continuum Continuum { get; }

    public bool Floored { get; }

    /// <inheritdoc cref="Measure.Unbounded"/>
    public (bool Below, bool Above) Unbounded { get; init; }

    /// <summary>The mean and variance, where they follow exactly from those of the parts of a total.</summary>
    public (Wide Mean, Wide Variance)? KnownMoments { get; init; }

    public IReadOnlyList<Stretch> Stretches => this;

    public int Count => parts.Count;

    public double Minimum => Unbounded.Below ? double.NegativeInfinity : Math.Min(
        Atoms.Count > 0 ? Atoms.Positions[0] : double.PositiveInfinity,
        Continuum.Sections is [var first, ..] ? (double)first.From : double.PositiveInfinity);

    public double Maximum => Unbounded.Above ? double.PositiveInfinity : Math.Max(
        Atoms.Count > 0 ? Atoms.Positions[Atoms.Count - 1] : double.NegativeInfinity,
        Continuum.Sections is [.., var last] ? (double)last.To - (Floored ? 1 : 0) : double.NegativeInfinity);

    public Stretch this[int index]
    {
        get
        {
            Stretch stretch = Outline(index);
            if (stretch.Kind != StretchKind.Curve)
            {
                return stretch;
            }

            (int section, int atom) = parts[index];
            Wide MassBelow(Wide x) => Atoms.Totals.Below[atom] + Continuum.Tail(section, x, upper: false);
            return stretch with { Valleys = [.. ValleysOf(index, UndrawnTail).Select(MassBelow)] };
        }
    }

    /// <summary>A stretch without its valleys, which take a search.</summary>
    public Stretch Outline(int index)
    {
        (int section, int atom) = parts[index];
        if (section >= 0)
        {
            return Curve(section, atom);
        }

        double x = Atoms.Positions[atom];
        Wide below = Atoms.Totals.Below[atom] + Continuum.Tail(x, upper: false);
        Wide above = Atoms.Totals.Above[atom + 1] + Continuum.Tail(x, upper: true);
        return new(StretchKind.Atom, below, Atoms.Masses[atom], above, x, x);
    }

    /// <summary>The x of each valley inside a curve that has more than <paramref name="least"/> on each side.</summary>
    public IEnumerable<Wide> ValleysOf(int stretch, double least)
    {
        (int section, int atom) = parts[stretch];
        if (!valleys.TryGetValue(section, out List<Wide>? all))
        {
            valleys[section] = all = Valleys.Of(Continuum.Sections[section]);
        }

        (Wide from, Wide to) = Ends(section, atom);
        Wide NearerTail(Wide x) => Wide.Min(Continuum.Tail(section, x, upper: false), Continuum.Tail(section, x, upper: true));
        return all.Where(x => x > from && x < to && NearerTail(x) > least);
    }

    public Wide Quantile(int stretch, Wide tail, bool upper)
    {
        (int section, int atom) = parts[stretch];
        if (section < 0)
        {
            return Atoms.Positions[atom];
        }

        (Wide from, Wide to) = Ends(section, atom);
        Wide continuousTail = tail - (upper ? Atoms.Totals.Above : Atoms.Totals.Below)[atom];
        return Wide.Max(from, Wide.Min(to, Continuum.Locate(section, continuousTail, upper)));
    }

    /// <summary>G(u), with the absolute accuracy of a double u.</summary>
    public Wide Invert(double u)
    {
        starts ??= [.. Enumerable.Range(0, Count).Select(index => (double)Outline(index).Below)];
        int found = Array.BinarySearch(starts, u);
        return Quantile(Math.Max(0, found >= 0 ? found : ~found - 1), u, upper: false);
    }

    /// <summary>P(X &lt;= x), or with <paramref name="upper"/> P(X &gt; x).</summary>
    public Wide Tail(double x, bool upper) =>
        (upper ? Atoms.Totals.Above : Atoms.Totals.Below)[Atoms.Rank(x)] + Continuum.Tail(Floored ? Math.Floor(x) + 1 : x, upper);

    public double Cdf(double x) => Tail(x, false) is var below && below <= 0.5 ? (double)below : (double)(1 - Tail(x, true));

    public double Survival(double x) => Tail(x, true) is var above && above <= 0.5 ? (double)above : (double)(1 - Tail(x, false));

    public double Density(double x) => (double)WideDensity(x);

    /// <summary>The density, also where it is beyond the range of a double.</summary>
    public Wide WideDensity(double x)
    {
        if (Floored || SectionWith(x) is not { } section || double.IsInfinity(x))
        {
            return 0;
        }

        Wide at = x == (double)section.From ? section.From : x == (double)section.To ? section.To : x;
        Wide density = section.Density(at);

        // Where the formula is 0/0 the density is its limit from inside.
        Wide nudge = at.IsZero ? Wide.Scale(1, -Arm.Horizon) : Wide.Scale(Wide.Abs(at), -Arm.AnchorOctaves);
        density = density.IsNaN ? section.Density(at == section.To ? at - nudge : at + nudge) : density;
        return density.Sign > 0 ? density : 0;
    }

    public double Probability(double x) => (double)WideProbability(x);

    /// <summary>P(X = x), also where it is beyond the range of a double.</summary>
    public Wide WideProbability(double x)
    {
        Wide spreadMass = 0;
        if (x == Math.Floor(x) && SectionWith(x) is { Count: { } count } section && x < (double)section.To)
        {
            spreadMass = section.Factor * count(x);
        }

        return Atoms.MassAt(x) + spreadMass;
    }

    /// <summary>The least x whose <see cref="Cdf"/> is at least p.</summary>
    public double Quantile(double p)
    {
        if (p <= 0 || p >= 1)
        {
            return p <= 0 ? Minimum : Maximum;
        }

        int low = 0, high = Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            Stretch stretch = Outline(middle);
            double level = (double)(stretch.Above < 0.5 ? 1 - stretch.Above : stretch.Below + stretch.Mass);
            double slack = stretch.Kind == StretchKind.Curve && level < UpperTail ? GapSlack : 1;
            (low, high) = level * slack >= p ? (low, middle) : (middle + 1, high);
        }

        double x = (double)Quantile(low, p > 0.5 ? 1 - (Wide)p : p, p > 0.5);
        if (!Floored)
        {
            return x;
        }

        // Rounding may have carried the continuous quantile across a whole number, so the CDF has the last word.
        x = Math.Floor(x);
        if (p < UpperTail && Cdf(x - 1) >= p)
        {
            return x - 1;
        }

        return Cdf(x) < p ? Math.Min(Maximum, x + 1) : x;
    }

    public IEnumerator<Stretch> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Section? SectionWith(double x) =>
        Continuum.SectionAt(x) is >= 0 and int index && x <= (double)Continuum.Sections[index].To ? Continuum.Sections[index] : null;

    private void AddPart(int section, int atom)
    {
        if (Curve(section, atom).Mass.Sign > 0)
        {
            parts.Add((section, atom));
        }
    }

    private (Wide From, Wide To) Ends(int index, int atom)
    {
        Section section = Continuum.Sections[index];
        return (
            atom > 0 && Atoms.Positions[atom - 1] > (double)section.From ? Atoms.Positions[atom - 1] : section.From,
            atom < Atoms.Count && Atoms.Positions[atom] < (double)section.To ? Atoms.Positions[atom] : section.To);
    }

    private Stretch Curve(int section, int atom)
    {
        (Wide from, Wide to) = Ends(section, atom);
        Wide below = Continuum.Tail(section, from, false), above = Continuum.Tail(section, to, true);
        Wide mass = below < above ? Continuum.Tail(section, to, false) - below : Continuum.Tail(section, from, true) - above;

        // A count's last value takes up to the next integer, but not that integer itself.
        to = Floored && to.IsFinite ? to - Wide.Scale(Wide.Max(1, Wide.Abs(to)), -52) : to;
        StretchKind kind = Continuum.Sections[section].Panels is [FlatPanel] ? StretchKind.Line : StretchKind.Curve;
        return new(kind, below + Atoms.Totals.Below[atom], mass, above + Atoms.Totals.Above[atom], from, to);
    }
}
