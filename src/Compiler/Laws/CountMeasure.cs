using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>
/// Sums a mass formula. It lists atoms outward from each end and mode until they are negligible. Where they are too
/// many, it spreads each over [k, k + 1) as one smooth density, so that the count is the floor of a continuous draw.
/// </summary>
internal sealed class CountMeasure
{
    /// <summary>A run of atoms up to this long is listed, which gives the faster sampler.</summary>
    private const int LongestRun = 4096;

    /// <summary>A range this short is listed without a search for its modes.</summary>
    public const int ShortRange = 512;

    private const int MostAtoms = 300_000;

    /// <summary>2^53, past which a double does not hold every whole number.</summary>
    private const long GreatestWhole = 1L << 53;

    /// <summary>A formula may vanish on some residues, so a run ends only after this many negligible terms.</summary>
    private const int QuietTerms = 12;

    /// <summary>The sixth difference that still leaves the terms omitted from <see cref="Spread"/> below 1e-16.</summary>
    private const double Smoothness = 2e-12;

    /// <summary>
    /// Smoothness is tested only where a spread starts. Further in, the sixth difference may be this many times as large.
    /// </summary>
    private const double InnerRoughness = 1e4;

    /// <summary>
    /// A smooth formula changes by less than this share in half a step. One that oscillates between whole numbers does not.
    /// </summary>
    private const double HalfStepChange = 0.01;

    /// <summary>Past this k the differences are taken to be 0, since a step of 1 is then too small a part of k to measure them.</summary>
    private const double LargestDifferenced = 1e20;

    /// <summary>A tail is taken to hold its first mass for this many times its distance from the mode, as k^-1.01 does.</summary>
    private const double TailLengths = 100;

    /// <summary>A second moment of this share of the peak is below the rounding of a variance in doubles.</summary>
    private const double NegligibleMoment = 1e-17;

    /// <summary>A negative mass of up to this share of the peak is the rounding of a formula that is 0 there.</summary>
    private const double NegativeRounding = 1e-25;

    /// <summary>No draw reaches a mass that is this share of the peak.</summary>
    private const double UndrawnShare = 1e-30;

    /// <summary>How many atoms may be listed before a spread starts. The shortest from which on the formula is smooth is used.</summary>
    private static readonly int[] HeadLengths = [0, 256, 1024, LongestRun];

    private readonly Func<Wide, Wide> formula;
    private readonly Piece piece;
    private readonly Precision precision;
    private readonly bool maySpread;
    private readonly Measure measure = new();
    private readonly List<(Wide From, Wide To)> spread = [];
    private Wide peak, mode;

    private CountMeasure(Piece piece, Precision precision, bool maySpread, Budget budget)
    {
        formula = PieceMeasure.Function(piece.Formula, budget);
        (this.piece, this.precision, this.maySpread) = (piece, precision, maySpread);
    }

    public static Measure Of(Piece piece, Wide from, Wide to, Precision precision, bool maySpread, Budget budget)
    {
        var count = new CountMeasure(piece, precision, maySpread, budget);
        if (to - from < ShortRange)
        {
            for (Wide k = from; k <= to; k += 1)
            {
                count.List(k);
            }

            return count.measure;
        }

        // Each seed is the first whole number of a range in which the mass has no peak.
        IReadOnlyList<Mark> marks = Marks.Find(piece.Formula, from, to, budget);
        List<Wide> seeds = [.. marks.Select(mark => Wide.Floor(mark.X) + 1).Concat([from, to + 1]).Distinct().OrderBy(k => k)];
        if (!seeds.Any(k => k.IsFinite))
        {
            seeds.Insert(1, 0);
        }

        foreach (Wide k in seeds.SelectMany(k => new[] { k - 1, k, k + 1 }).Where(k => k.IsFinite && k >= from && k <= to))
        {
            Wide mass = count.Mass(k);
            (count.peak, count.mode) = mass > count.peak ? (mass, k) : (count.peak, count.mode);
        }

        for (int i = 1; i < seeds.Count; i++)
        {
            count.Cover(seeds[i - 1], seeds[i] - 1);
        }

        List<Section> sections = count.measure.Sections;
        foreach ((Wide first, Wide last) in count.spread)
        {
            sections.Add(new(first, last + 1, count.Spread, [.. seeds.Where(k => k > first && k < last)]) { Count = count.formula });
        }

        count.measure.Error += Paneling.Integrate(sections, precision, piece.Site, budget).Error;
        count.NoteUnboundedEnd(from);
        count.NoteUnboundedEnd(to);
        return count.measure;
    }

    /// <summary>Accounts for the integers from first to last, between which the mass has no peak.</summary>
    private void Cover(Wide first, Wide last)
    {
        bool spreadsUp = first.IsFinite && Run(ref first, last, 1);
        bool spreadsDown = last.IsFinite && Run(ref last, first, -1);
        if (first > last || !(spreadsUp || spreadsDown))
        {
            return;
        }

        bool joins = spread.Count > 0 && spread[spread.Count - 1].To + 1 == first;
        if (joins)
        {
            spread[spread.Count - 1] = (spread[spread.Count - 1].From, last);
        }
        else
        {
            spread.Add((first, last));
        }
    }

    /// <summary>
    /// Lists atoms from k toward stop, and moves k past them. Returns whether a smooth density must take over from there.
    /// </summary>
    private bool Run(ref Wide k, Wide stop, int step)
    {
        Wide start = k;
        bool hasRoom = (stop - k) * step > (2 * LongestRun) + 8;
        if (maySpread && hasRoom && !IsNegligible(k + (step * LongestRun), stop) && !IsNegligible(k, stop))
        {
            int head = HeadLengths.Reverse().TakeWhile(length => IsSmooth(start + (step * length))).DefaultIfEmpty(-1).Last();
            for (int i = 0; i < head; i++, k += step)
            {
                List(k);
            }

            if (head >= 0)
            {
                return true;
            }
        }

        for (int quiet = 0; (stop - k).Sign * step >= 0 && quiet < QuietTerms; k += step)
        {
            quiet = IsNegligible(k, stop, List(k)) ? quiet + 1 : 0;
        }

        return false;
    }

    /// <summary>Records that the support runs on to an infinite end, where the listing stopped only because the masses grew tiny.</summary>
    private void NoteUnboundedEnd(Wide end)
    {
        bool isUpper = end.Sign > 0;
        if (end.IsFinite || measure.Atoms.Count == 0 || measure.Sections.Any(section => (isUpper ? section.To : section.From) == end))
        {
            return;
        }

        double next = isUpper ? measure.Atoms.Max(atom => atom.X) + 1 : measure.Atoms.Min(atom => atom.X) - 1;
        bool goesOn = formula(next).Sign > 0 || formula(next + end.Sign).Sign > 0;
        measure.Unbounded = (measure.Unbounded.Below || (goesOn && end.Sign < 0), measure.Unbounded.Above || (goesOn && isUpper));
    }

    /// <summary>Whether the masses from k to stop matter neither to the total nor, if it is wanted, to the variance.</summary>
    private bool IsNegligible(Wide k, Wide stop, Wide? knownMass = null)
    {
        Wide distance = Wide.Abs(k - mode) + 1;
        Wide terms = Wide.Min(Wide.Abs(stop - k) + 1, TailLengths * distance);
        Wide rest = (knownMass ?? Mass(k)) * terms;
        return rest <= precision.Depth * peak && (!precision.Moments || rest * distance * distance <= NegligibleMoment * peak);
    }

    private bool IsSmooth(Wide k)
    {
        (Wide value, _, _, Wide sixth) = Differences(k);
        return Wide.Abs(sixth) <= Smoothness * value && Wide.Abs(Differences(k + 0.5).Value - value) <= HalfStepChange * value;
    }

    private Wide Mass(Wide k)
    {
        Wide mass = formula(k);
        if (!mass.IsFinite)
        {
            string message = $"The mass is {(mass.IsNaN ? "undefined" : "infinite")} at k = {k}. Narrow the piece to where it has a value.";
            throw new FaultException(Fault.Undefined, piece.Site, message);
        }

        if (mass < -NegativeRounding * peak)
        {
            throw new FaultException(Fault.Negative, piece.Site, $"The mass is {mass} at k = {k}. A probability cannot be negative.");
        }

        return Wide.Max(0, mass);
    }

    /// <summary>Adds the atom at k, and returns its mass.</summary>
    private Wide List(Wide k)
    {
        Wide mass = Mass(k);
        if (measure.Atoms.Count >= MostAtoms || (Wide.Abs(k) > GreatestWhole && mass > precision.Depth * peak))
        {
            string message = $"The count has too many values to list (the limit is {MostAtoms}, none past 2^53), "
                + $"and near k = {k} it cannot be treated as a smooth curve.";
            throw new FaultException(Fault.Limit, piece.Site, message);
        }

        peak = Wide.Max(peak, mass);
        measure.Atoms.Add(((double)k, mass));
        return mass;
    }

    /// <summary>The density whose integral over [k, k + 1) is the mass of k: the series of Stirling's derivative formula.</summary>
    private Wide Spread(Wide y)
    {
        (Wide value, Wide second, Wide fourth, Wide sixth) = Differences(y - 0.5);
        Wide density = value - (second / 24) + (3 * fourth / 640) - (5 * sixth / 7168);
        if (Wide.Abs(sixth) <= InnerRoughness * Smoothness * value)
        {
            return density;
        }

        if (!value.IsFinite)
        {
            return value;
        }

        if (value > UndrawnShare * peak)
        {
            string message = "The count has too many values to list, "
                + $"and near k = {Wide.Floor(y)} it changes too fast to be treated as a smooth curve.";
            throw new FaultException(Fault.Limit, piece.Site, message);
        }

        // In a tail that no draw reaches a rough density is good enough, as long as its corrections stay smaller than the mass.
        return Wide.Abs(second) < value ? density : value;
    }

    /// <summary>The formula at k, and its central differences with a step of 1.</summary>
    private (Wide Value, Wide Second, Wide Fourth, Wide Sixth) Differences(Wide k)
    {
        Wide f = formula(k);
        if (Wide.Abs(k) > LargestDifferenced)
        {
            return (f, 0, 0, 0);
        }

        Wide one = formula(k - 1) + formula(k + 1);
        Wide two = formula(k - 2) + formula(k + 2);
        Wide three = formula(k - 3) + formula(k + 3);
        return (f, one - (2 * f), two - (4 * one) + (6 * f), three - (6 * two) + (15 * one) - (20 * f));
    }
}
