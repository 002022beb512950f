using System.Globalization;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws;

/// <summary>Checks that a CDF formula starts each of its sections at the probability that lies to the left.</summary>
internal static class CdfJoins
{
    /// <summary>The share by which rounding moves the value of a formula in wide numbers. Far in a tail it exceeds the mass.</summary>
    private const double FormulaRounding = 1e-28;

    /// <summary>The formula is a component's own CDF, so only steps inside it matter.</summary>
    public static void CheckComponent(Piece piece, Measure measure)
    {
        var formula = new Tape(piece.Formula);
        Wide mass = measure.Mass, reached = Wide.NaN;
        foreach (Section section in measure.Sections)
        {
            Wide start = Start(formula, section);
            Wide slack = (LawBuilder.Slack * mass) + (FormulaRounding * Wide.Abs(start));
            CheckStep(piece, section.From, reached, start, slack, remedy: false);
            reached = start + section.Mass;
        }
    }

    /// <summary>The formula is a law by itself, so it must rise from 0 to 1.</summary>
    public static void CheckComplete(Piece piece, Measure measure)
    {
        CheckComponent(piece, measure);
        Wide start = Start(new Tape(piece.Formula), measure.Sections[0]);
        Wide end = start + measure.Mass;
        Wide slack = LawBuilder.Slack + (LawBuilder.ErrorMargin * measure.Error);
        if (!(Wide.Abs(start) <= slack && Wide.Abs(end - 1) <= slack))
        {
            string found = $"from {(Wide.Abs(start) <= slack ? "0" : start.ToString(12))} to {end.ToString(12)}";
            string message = $"The CDF rises {found}, not from 0 to 1. Correct the formula or its bounds.";
            throw new FaultException(Fault.Total, piece.Site, message);
        }
    }

    /// <summary>The formulas are the CDF of the whole variable, whose atoms and sections are in <paramref name="all"/>.</summary>
    public static void CheckWhole(List<MeasuredPiece> pieces, Measure all, Wide scale)
    {
        if (!pieces.Any(each => each.Piece.IsWholeCdf))
        {
            return;
        }

        CheckOverlaps(pieces);
        var atoms = new AtomTable(all.Atoms, 1);
        Section[] ordered = [.. all.Sections.OrderBy(section => section.From)];
        Dictionary<Section, Wide> below = [];
        Wide sum = 0;
        foreach (Section section in ordered)
        {
            below[section] = sum;
            sum += section.Mass;
        }

        Wide slack = (LawBuilder.Slack * scale) + (LawBuilder.ErrorMargin * all.Error);
        foreach ((Piece piece, _, _, Measure measure) in pieces.Where(each => each.Piece.IsWholeCdf).OrderBy(each => each.From))
        {
            var formula = new Tape(piece.Formula);
            foreach (Section section in measure.Sections)
            {
                int rank = atoms.Rank((double)section.From);
                if (rank < atoms.Count && atoms.Positions[rank] < (double)section.To)
                {
                    string message = $"An atom at {(Wide)atoms.Positions[rank]} lies inside this Cdf piece, "
                        + "whose formula has no step there. Split the piece at the atom, or give it a Weight.";
                    throw new FaultException(Fault.Malformed, new(piece.Site.Attribute), message);
                }

                Wide reached = below[section] + atoms.Totals.Below[rank];
                CheckStep(piece, section.From, reached, Start(formula, section), slack, remedy: true);
            }
        }
    }

    /// <summary>A C# literal for a remedy.</summary>
    public static string Literal(Wide value, int digits) => ((double)value).ToString("G" + digits, CultureInfo.InvariantCulture);

    private static void CheckOverlaps(List<MeasuredPiece> pieces)
    {
        // How far the pieces seen so far reach: all of them, and those that are the CDF of the whole variable.
        Wide anyEnd = Wide.NegativeInfinity, cdfEnd = Wide.NegativeInfinity;
        IEnumerable<MeasuredPiece> ordered = pieces.Select(WithBoundsInX).Where(each => each.From < each.To).OrderBy(each => each.From);
        foreach ((Piece piece, Wide from, Wide to, _) in ordered)
        {
            Wide end = piece.IsWholeCdf ? anyEnd : cdfEnd;
            if ((double)from < (double)end)
            {
                string message = $"This piece overlaps another from {from} to {Wide.Min(to, end)}, and nothing may overlap a Cdf piece. "
                    + "Correct the bounds, or give the pieces a Weight to mix them.";
                throw new FaultException(Fault.Malformed, new(piece.Site.Attribute), message);
            }

            (anyEnd, cdfEnd) = (Wide.Max(anyEnd, to), piece.IsWholeCdf ? Wide.Max(cdfEnd, to) : cdfEnd);
        }
    }

    /// <summary>A quantile piece need not have bounds, so the values that it reaches stand for them.</summary>
    private static MeasuredPiece WithBoundsInX(MeasuredPiece measured) => measured.Piece.Kind != PieceKind.Quantile ? measured
        : measured with
        {
            From = measured.Measure.Sections.Select(section => section.From).DefaultIfEmpty(0).Min(),
            To = measured.Measure.Sections.Select(section => section.To).DefaultIfEmpty(0).Max(),
        };

    /// <summary>The limit at the section's start, taken back from a point inside, since the end itself may be singular.</summary>
    public static Wide Start(Tape formula, Section section)
    {
        // The panel nearest the median is the safest. A power panel only models its pole, so no point is taken from one.
        (Panel Panel, Wide Before)? chosen = null;
        Wide before = 0, half = section.Mass / 2;
        foreach (Panel panel in section.Panels)
        {
            if (panel is not PowerPanel)
            {
                chosen = (panel, before);
                if (before + panel.Mass >= half)
                {
                    break;
                }
            }

            before += panel.Mass;
        }

        if (chosen is not var (inner, below))
        {
            return formula.Evaluate(Section.Inside(section.From, section.To));
        }

        Wide x = inner.Locate(0.5, upper: false);
        return formula.Evaluate(x) - below - (inner.Mass * inner.Share(x, upper: false));
    }

    private static void CheckStep(Piece piece, Wide x, Wide reached, Wide start, Wide slack, bool remedy)
    {
        Wide step = start - reached;
        if (!(Wide.Abs(step) > slack))
        {
            return;
        }

        if (step.Sign < 0)
        {
            string fall = $"The CDF falls by {-step}, from {reached} to {start}, at x = {x}. "
                + "It must start from the probability to its left.";
            throw new FaultException(Fault.Decreasing, piece.Site, fall);
        }

        if (!x.IsFinite)
        {
            string limit = $"The CDF tends to {start} at -inf, not to 0. Correct the formula, or set Weight = 1 to rescale it.";
            throw new FaultException(Fault.Total, piece.Site, limit);
        }

        string jump = $"The CDF jumps from {reached} to {start} at x = {x} with no atom there. "
            + $"Add an atom of probability {step}{(remedy ? "" : " as a component of its own")}, or correct the formula.";
        throw new FaultException(Fault.Jump, piece.Site, jump, remedy ? new AddAtomRemedy(Literal(x, 15), Literal(step, 12)) : null);
    }
}
