using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums;

namespace Variates.Compiler.Laws;

/// <summary>Computes the measure of a piece that is derived from other laws, and cuts it to the piece's bounds.</summary>
internal static class DerivedPieces
{
    /// <summary>A cut that keeps less than this has too few of the listed values of a count, which is then listed further out.</summary>
    private const double SmallShare = 1e-3;

    /// <summary>The tails of a total of laws keep their relative accuracy down to this.</summary>
    private const double LeastCombinedShare = 1e-14;

    /// <summary>A total is first computed for a cut that keeps this share of it, so that most cuts need no second pass.</summary>
    private const double ExpectedShare = 0.1;

    public static Measure Of(Piece piece, Wide from, Wide to, Precision precision, bool maySpread, Budget budget)
    {
        Measure measure = Between(piece, from, to, precision, maySpread, budget);
        if (precision.Moments)
        {
            Divergence.Note(piece, measure, budget);
        }

        return measure;
    }

    private static Measure Between(Piece piece, Wide from, Wide to, Precision precision, bool maySpread, Budget budget)
    {
        Derivation derivation = piece.Derivation!;
        if (!from.IsFinite && !to.IsFinite)
        {
            return Whole(derivation, precision, maySpread, budget);
        }

        Measure CutOf(Derivation law, Precision depth) =>
            Cut(Whole(law, depth, derivation.IsWhole, budget), from, to, precision, piece.Site, budget);
        Measure kept = derivation.CombinesLaws ? CutTotal(piece, from, to, law => CutOf(law, precision)) : CutOf(derivation, precision);
        if (kept.Mass < SmallShare && !derivation.CombinesLaws && !precision.IsAbsolute)
        {
            Precision deeper = precision with { Depth = precision.Depth * (kept.Mass.Sign > 0 ? kept.Mass : Precision.Queries.Depth) };
            kept = CutOf(derivation, deeper);
        }

        return maySpread ? kept : SpreadCounts.Listed(kept, precision, piece.Site, budget);
    }

    /// <summary>Cuts a total of laws, and computes it again, more closely, if the cut keeps less than was allowed for.</summary>
    private static Measure CutTotal(Piece piece, Wide from, Wide to, Func<Derivation, Measure> cut)
    {
        Derivation total = piece.Derivation!;
        double leastShare = LeastCombinedShare / total.Kept;
        for (double expected = ExpectedShare; ;)
        {
            Measure kept = cut(total.Magnified(kept: expected, growth: 1));
            double share = (double)kept.Mass;
            bool missesSupport = kept.Sections.Count == 0 && kept.Atoms.Count == 0 && kept.Unbounded == default;
            bool isSlight = share < leastShare && expected < leastShare;
            if (isSlight && !missesSupport && piece.Weight is not null)
            {
                string message = $"From {from} to {to} the law has a probability of less than 1e-14, "
                    + "and a total of laws is computed only to 1e-14 of its tails. Widen the bounds.";
                throw new FaultException(Fault.Limit, piece.Site, message);
            }

            if (share >= expected || isSlight)
            {
                return kept;
            }

            expected = ExpectedShare * Math.Max(share, leastShare);
        }
    }

    private static Measure Whole(Derivation derivation, Precision precision, bool maySpread, Budget budget)
    {
        if (derivation is not Image image)
        {
            return DerivedMeasure.Of(derivation, precision, maySpread, budget);
        }

        Measure measure = image.Formula.As(Functions.Floor)?[0] is Variable
            ? FloorMeasure.Of(image, precision, budget)
            : ImageMeasure.Of(image, precision, budget);
        return maySpread ? measure : SpreadCounts.Listed(measure, precision, image.Site, budget);
    }

    /// <summary>The part of a measure from one bound to another, both included. Its sections are integrated anew.</summary>
    private static Measure Cut(Measure whole, Wide from, Wide to, Precision precision, Site site, Budget budget)
    {
        var kept = new Measure { Unbounded = (whole.Unbounded.Below && !from.IsFinite, whole.Unbounded.Above && !to.IsFinite) };
        kept.Atoms.AddRange(whole.Atoms.Where(atom => atom.X >= (double)from && atom.X <= (double)to));
        foreach (Section section in whole.Sections)
        {
            bool counts = section.Count is not null;
            Wide first = Wide.Max(section.From, counts ? Wide.Ceiling(from) : from);
            Wide last = Wide.Min(section.To, counts ? Wide.Floor(to) + 1 : to);
            if (first < last)
            {
                Func<Wide, Wide>? count = counts ? k => section.Factor * section.Count!(k) : null;
                kept.Sections.Add(PieceMeasure.PartOf(section, first, last, count));
            }
        }

        kept.Error = Paneling.Integrate(kept.Sections, precision, site, budget).Error;
        return kept;
    }
}
