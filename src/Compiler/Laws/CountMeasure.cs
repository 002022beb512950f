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

    /// <summary>A formula may vanish on some residues, so a run ends only after this many negligible terms.</summary>
    private const int QuietTerms = 12;

    /// <summary>The sixth difference that still leaves the terms omitted from <see cref="Spread"/> below 1e-16.</summary>
    private const double Smoothness = 2e-12;

    private static readonly int[] HeadLengths = [0, 256, 1024, LongestRun];

    private readonly Func<Wide, Wide> formula;
    private readonly Piece piece;
    private readonly Precision precision;
    private readonly bool maySpread;
    private readonly Measure measure = new();
    private readonly List<(Wide From, Wide To)> spread = [];
    private Wide peak, mode;

    private CountMeasure(Piece piece, Precision precision, bool maySpread, Budget budget) =>
        (formula, this.piece, this.precision, this.maySpread) = (PieceMeasure.Function(piece.Formula, budget), piece, precision, maySpread);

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
        count.KeepEnd(from);
        count.KeepEnd(to);
        return count.measure;
    }

    /// <summary>Accounts for the integers from first to last, between which the mass has no peak.</summary>
    private void Cover(Wide first, Wide last)
    {
        bool spreadsUp = first.IsFinite && Run(ref first, last, 1), spreadsDown = last.IsFinite && Run(ref last, first, -1);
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

    /// <summary>Lists atoms from k toward stop. Returns whether a smooth density must take over from there, the rest not being negligible.</summary>
    private bool Run(ref Wide k, Wide stop, int step)
    {
        Wide start = k;
        if (maySpread && (stop - k) * step > 2 * LongestRun + 8 && !IsNegligible(k + (step * LongestRun), stop) && !IsNegligible(k, stop))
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

    /// <summary>An end of the support is not lost for having too little mass to be drawn.</summary>
    private void KeepEnd(Wide end)
    {
        if (!end.IsFinite && measure.Atoms.Count > 0 && measure.Sections.All(section => (end.Sign > 0 ? section.To : section.From) != end))
        {
            double edge = end.Sign > 0 ? measure.Atoms.Max(atom => atom.X) + 1 : measure.Atoms.Min(atom => atom.X) - 1;
            bool goesOn = formula(edge).Sign > 0 || formula(edge + end.Sign).Sign > 0;
            measure.Unbounded = (measure.Unbounded.Below || (goesOn && end.Sign < 0), measure.Unbounded.Above || (goesOn && end.Sign > 0));
        }
    }

    private bool IsNegligible(Wide k, Wide stop, Wide? known = null)
    {
        Wide distance = Wide.Abs(k - mode) + 1, mass = known ?? Mass(k), rest = mass * Wide.Min(Wide.Abs(stop - k) + 1, 100 * distance);
        return rest <= precision.Depth * peak && (!precision.Moments || rest * distance * distance <= 1e-17 * peak);
    }

    private bool IsSmooth(Wide k) => Differences(k) is var (value, _, _, sixth) && Wide.Abs(sixth) <= Smoothness * value
        && Differences(k + 0.5) is var (between, _, _, _) && Wide.Abs(between - value) <= 0.01 * value;

    private Wide Mass(Wide k)
    {
        Wide mass = formula(k);
        return !mass.IsFinite ? throw new FaultException(Fault.Undefined, piece.Site, $"The mass is {(mass.IsNaN ? "undefined" : "infinite")} at k = {k}. Narrow the piece to where it has a value.")
            : mass < -1e-25 * peak ? throw new FaultException(Fault.Negative, piece.Site, $"The mass is {mass} at k = {k}. A probability cannot be negative.")
            : Wide.Max(0, mass);
    }

    private Wide List(Wide k)
    {
        Wide mass = Mass(k);
        if (measure.Atoms.Count >= MostAtoms || (Wide.Abs(k) > 9007199254740992 && mass > precision.Depth * peak))
        {
            throw new FaultException(Fault.Limit, piece.Site, $"The count has too many values to list (the limit is {MostAtoms}, none past 2^53), and near k = {k} it cannot be treated as a smooth curve.");
        }

        peak = Wide.Max(peak, mass);
        measure.Atoms.Add(((double)k, mass));
        return mass;
    }

    /// <summary>The density whose integral over [k, k + 1) is the mass of k: the series of Stirling's derivative formula.</summary>
    private Wide Spread(Wide y)
    {
        (Wide value, Wide second, Wide fourth, Wide sixth) = Differences(y - 0.5);
        if (Wide.Abs(sixth) <= 1e4 * Smoothness * value)
        {
            return value - (second / 24) + (3 * fourth / 640) - (5 * sixth / 7168);
        }

        // Only a tail far below any draw may be too steep, and there the first terms still serve.
        return !value.IsFinite ? value
            : value > 1e-30 * peak ? throw new FaultException(Fault.Limit, piece.Site, $"The count has too many values to list, and near k = {Wide.Floor(y)} it changes too fast to be treated as a smooth curve.")
            : Wide.Abs(second) < value ? value - (second / 24) + (3 * fourth / 640) - (5 * sixth / 7168) : value;
    }

    private (Wide Value, Wide Second, Wide Fourth, Wide Sixth) Differences(Wide k)
    {
        Wide f = formula(k);
        if (Wide.Abs(k) > 1e20)
        {
            return (f, 0, 0, 0);
        }

        Wide one = formula(k - 1) + formula(k + 1), two = formula(k - 2) + formula(k + 2), three = formula(k - 3) + formula(k + 3);
        return (f, one - (2 * f), two - (4 * one) + (6 * f), three - (6 * two) + (15 * one) - (20 * f));
    }
}
