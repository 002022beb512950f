using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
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

    public static Measure Of(Piece piece, Wide from, Wide to, Precision precision, bool maySpread, Budget budget)
    {
        Derivation derivation = piece.Derivation!;
        if (!from.IsFinite && !to.IsFinite)
        {
            return Whole(derivation, precision, maySpread, budget);
        }

        Measure kept = Cut(Whole(derivation, precision, derivation.IsWhole, budget), from, to, precision, piece.Site, budget);
        if (derivation.CombinesLaws && kept.Mass < LeastCombinedShare && piece.Weight is not null)
        {
            const string Reason = "a total of laws is computed only to 1e-14 of its tails. Widen the bounds.";
            throw new FaultException(Fault.Limit, piece.Site, $"From {from} to {to} the law has a probability of less than 1e-14, and {Reason}");
        }

        if (kept.Mass < SmallShare && !derivation.CombinesLaws && !precision.IsAbsolute)
        {
            Precision deeper = precision with { Depth = precision.Depth * (kept.Mass.Sign > 0 ? kept.Mass : Precision.Queries.Depth) };
            kept = Cut(Whole(derivation, deeper, derivation.IsWhole, budget), from, to, precision, piece.Site, budget);
        }

        return maySpread ? kept : SpreadCounts.Listed(kept, precision, piece.Site, budget);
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

    /// <summary>The part of a measure from one bound to another, both included. Its sections are integrated anew, for their new tails.</summary>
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
                List<Wide> marks = PieceMeasure.Split(first, last, section.Marks.Select(x => new Mark(x, false))).First().Marks;
                kept.Sections.Add(new(first, last, section.Density, marks) { Count = counts ? k => section.Factor * section.Count!(k) : null });
            }
        }

        kept.Error = Paneling.Integrate(kept.Sections, precision, site, budget).Error;
        return kept;
    }
}
