using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Sums;

/// <summary>
/// The moments of an exponential of a sum, and of a power of a product. Each is a product of independent factors, one for each
/// part, so the moments follow from those of the factors. Integrating the total would miss them wherever they come from beyond its
/// computed tails, as the variance of exp(normal(0, 6) + uniform) does.
/// </summary>
internal sealed class FactoredMoments
{
    /// <summary>A factor's mean is right to about 1e-14, and each copy adds that error again. More copies are integrated instead.</summary>
    private const double MostCopies = 1e5;

    /// <summary>A random sum's variance is a difference. Below this share of the squared mean, it keeps fewer than eight digits.</summary>
    private const double LeastRelativeVariance = 1e-5;

    private static readonly Precision FactorPrecision = Precision.ForTails(tolerance: 1e-12);

    private static readonly Expr X = new Variable(0);

    private readonly Site site;
    private readonly Budget budget;

    private FactoredMoments(Site site, Budget budget) => (this.site, this.budget) = (site, budget);

    /// <summary>Returns null unless the image is a + b exp(c x) of a sum, or a + b x^c of a product or quotient.</summary>
    public static Moments? Of(Image image, Budget budget)
    {
        var factors = new FactoredMoments(image.Site, budget.Spare);
        try
        {
            return image.Operand.WholeTotal switch
            {
                Combination { Combiner: Combiner.Add or Combiner.Subtract } or RepeatedSum => factors.OfExponentialFormula(image),
                Combination { Combiner: Combiner.Multiply or Combiner.Divide } => factors.OfPowerFormula(image),
                _ => null,
            };
        }
        catch (FaultException)
        {
            // A factor alone may overflow, or have no real power, where the whole law is sound.
            return null;
        }
    }

    private Moments? OfExponentialFormula(Image image) =>
        FormulaShape.AsExponential(image.Formula) is { } shape ? shape.Around(OfExponential(image.Operand, shape.Exponent)) : null;

    private Moments? OfPowerFormula(Image image) =>
        FormulaShape.AsPower(image.Formula) is { } shape ? shape.Around(OfPower(image.Operand, shape.Exponent)) : null;

    /// <summary>The moments of exp(rate * x).</summary>
    private Moments? OfExponential(Declaration law, Wide rate) => law.WholeTotal switch
    {
        Combination { Combiner: Combiner.Add } sum => OfPositiveFactors(OfExponential(sum.Left, rate), OfExponential(sum.Right, rate)),
        Combination { Combiner: Combiner.Subtract } difference =>
            OfPositiveFactors(OfExponential(difference.Left, rate), OfExponential(difference.Right, -rate)),
        RepeatedSum sum => OfExponential(sum.Term, rate) is { } factor ? OfCopies(sum.Count, factor) : null,
        _ => Integrated(law, Exp.Of(rate * X)),
    };

    /// <summary>The moments of x to a power.</summary>
    private Moments? OfPower(Declaration law, Wide power)
    {
        if (law.WholeTotal is not Combination { Combiner: Combiner.Multiply or Combiner.Divide } product)
        {
            return Integrated(law, Power.Of(X, power));
        }

        Wide rightPower = product.Combiner == Combiner.Multiply ? power : -power;
        return OfPower(product.Left, power) is { } left ? MomentRules.Product(left, OfPower(product.Right, rightPower)) : null;
    }

    private static Moments? OfPositiveFactors(Moments? left, Moments? right) =>
        left is { } a && right is { } b ? MomentRules.Product(a, b) ?? new(Wide.PositiveInfinity, Wide.PositiveInfinity) : null;

    /// <summary>The moments of a product of n positive factors, where n has the law <paramref name="count"/>.</summary>
    private Moments? OfCopies(Declaration count, Moments factor)
    {
        Law counts = LawBuilder.Build(count, FactorPrecision, budget);
        if (counts.Maximum == 0 || counts.Quantile(0.5) > MostCopies)
        {
            return null;
        }

        // Given n, a moment of the product is that of one factor to the power n.
        Wide? MeanOfPower(Wide moment) => moment.IsFinite ? OfExponential(count, WideMath.Log(moment))?.Mean : moment;
        if (MeanOfPower(factor.Mean) is not { } mean || MeanOfPower(factor.Variance + (factor.Mean * factor.Mean)) is not { } square)
        {
            return null;
        }

        Wide variance = square.IsFinite ? square - (mean * mean) : square;
        return variance >= LeastRelativeVariance * mean * mean ? new(mean, variance) : null;
    }

    private Moments Integrated(Declaration law, Expr formula)
    {
        Piece piece = Piece.Of(new Image(site, law, formula));
        Measure measure = DerivedPieces.Of(piece, Wide.NegativeInfinity, Wide.PositiveInfinity, FactorPrecision, maySpread: false, budget);
        (Wide mean, Wide variance) = LawSummary.Moments(measure);
        return new(mean, variance);
    }
}
