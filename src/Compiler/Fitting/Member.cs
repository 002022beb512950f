using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Fitting;

/// <summary>One member of a continuous family. Its statistics come from the family's formulas, or else from its law.</summary>
internal sealed class Member(Family family, IReadOnlyList<Expr> arguments, Site site, Budget budget)
{
    /// <summary>The law is needed to its last digits in the body, and only as far out as a stated percentile can lie.</summary>
    private static readonly Precision Body = new(1e-13, 1e-24);

    /// <summary>A mode is checked against the density at this fraction of the interquartile range to each side.</summary>
    private const double ModeSteps = 1e6;

    /// <summary>A Newton step longer than this share of x comes from a density near 0, and would do harm.</summary>
    private const double LongestPolish = 1e-9;

    /// <summary>In a standard member, a quantile nearer to 0 than this has an absolute error, not a relative one.</summary>
    private const double NearZero = 1e-3;

    private readonly Scope parameters = family.ScopeOf(arguments);
    private FamilyPiece? piece;
    private Law? law;
    private Law? withMoments;

    private FamilyPiece Piece => piece ??= FamilyTable.Expand(family, parameters, site);

    /// <summary>The statistic that a fact is about. It is NaN if the member has none, and null if the arguments read inputs.</summary>
    public Expr? Measure(Fact fact)
    {
        if (fact.Statistic == Statistic.Mean && family.Mean is { } mean)
        {
            return ArgumentMatching.ParseOwn(mean, site, parameters);
        }

        if (!arguments.All(argument => argument is Number))
        {
            return null;
        }

        return fact.Statistic switch
        {
            Statistic.Mean => (Wide)Moments().Mean,
            Statistic.Deviation => WideMath.Sqrt(Moments().Variance),
            Statistic.Mode => Mode(),
            _ => Quantile(fact.Level),
        };
    }

    private (double Mean, double Variance) Moments() => LawSummary.Moments(law = withMoments ??= Build(Body with { Moments = true }));

    private Law Build(Precision precision)
    {
        Piece only = new(site, PieceKind.Density, Piece.From, Piece.To, Piece.Shape, 1, 1) { IsTrusted = true };
        return LawBuilder.Build(PieceAlgebra.Only(only), precision, budget);
    }

    private Wide Quantile(Wide level)
    {
        if (level.IsZero || level == 1)
        {
            return Declaration.ValueOf(level.IsZero ? Piece.From : Piece.To);
        }

        law ??= Build(Body);
        bool upper = level > 0.5;
        int stretch = 0;
        while (stretch < law.Count - 1 && law.Outline(stretch + 1).Below < level)
        {
            stretch++;
        }

        // One Newton step on a closed CDF takes the law's 14 digits to 28.
        Wide x = law.Quantile(stretch, upper ? 1 - level : level, upper);
        Wide step = Piece.Cdf is null ? 0 : (new Tape(Piece.Cdf).Evaluate(x) - level) / new Tape(Piece.Shape).Evaluate(x);
        return Wide.Abs(step) <= LongestPolish * Wide.Max(Wide.Abs(x), NearZero) ? x - step : x;
    }

    /// <summary>The highest of the ends and marks. It is NaN if two are as high, or if the marks have missed the top.</summary>
    private Wide Mode()
    {
        law ??= Build(Body);
        Func<Wide, Wide> density = PieceMeasure.Function(Piece.Shape, budget);
        IEnumerable<Wide> candidates = law.Continuum.Sections.SelectMany(section => section.Marks.Concat([section.From, section.To]));
        IEnumerable<(Wide X, Wide Height)> heights = candidates.Where(x => x.IsFinite).Distinct().Select(x => (x, density(x)));
        (Wide X, Wide Height)[] ranked = [.. heights.Where(each => !each.Height.IsNaN).OrderByDescending(each => each.Height)];
        if (ranked.Length == 0 || (ranked.Length > 1 && Rounding.AreClose(ranked[0].Height, ranked[1].Height)))
        {
            return Wide.NaN;
        }

        (Wide best, Wide height) = ranked[0];
        Wide reach = (Quantile(0.75) - Quantile(0.25)) / ModeSteps;
        bool IsHigher(Wide x) => x > law.Minimum && x < law.Maximum && density(x) > height;
        return IsHigher(best - reach) || IsHigher(best + reach) ? Wide.NaN : best;
    }
}
