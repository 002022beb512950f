using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// The values origin + step * k at the whole numbers k. In doubles each is a quotient of whole numbers where it can be, so that
/// 7 steps of 0.01 are the double that is written 0.07.
/// </summary>
internal sealed class ValueGrid
{
    /// <summary>A number this near to a whole one is that number. The rest is rounding, even after ten digits have cancelled.</summary>
    private const double WholeSlack = 1e-20;

    /// <summary>A fraction with a much greater denominator matches any number to the rounding of a wide one.</summary>
    private const double GreatestDenominator = 1e12;

    /// <summary>An origin of more steps than this stays an origin, since as a part of k it would use up the digits of a double.</summary>
    private const double MostStepsToOrigin = 1e9;

    public ValueGrid(Wide step, Wide origin)
    {
        bool holdsZero = AsWhole(origin / step) is { } steps && (step == 1 || Wide.Abs(steps) <= MostStepsToOrigin);
        (Step, Origin) = (step, holdsZero ? 0 : origin);
        Wide ofStep = Denominator(Step);
        Wide common = ofStep * Denominator(Origin * ofStep);
        (Factor, Offset, Divisor) = ((double)(Step * common), (double)(Origin * common), (double)common);
    }

    /// <summary>The whole numbers themselves.</summary>
    public static ValueGrid Unit { get; } = new(1, 0);

    /// <summary>The distance between two values, which is positive.</summary>
    public Wide Step { get; }

    public Wide Origin { get; }

    /// <summary>The value at k is (k * Factor + Offset) / Divisor.</summary>
    public double Factor { get; }

    /// <inheritdoc cref="Factor"/>
    public double Offset { get; }

    /// <inheritdoc cref="Factor"/>
    public double Divisor { get; }

    public bool IsWhole => Divisor == 1 && Factor == Math.Floor(Factor) && Offset == Math.Floor(Offset);

    public bool IsUnit => IsWhole && Factor == 1 && Offset == 0;

    /// <summary>The whole number that a value is but for rounding, or null if it is none.</summary>
    public static Wide? AsWhole(Wide value)
    {
        Wide nearest = value.IsInteger ? value : Wide.Floor(value + 0.5);
        return Wide.Abs(value - nearest) <= WholeSlack * Wide.Max(1, Wide.Abs(value)) ? nearest : null;
    }

    public double ValueAt(double k) => ((k * Factor) + Offset) / Divisor;

    /// <summary>The moments of the values, from those of k.</summary>
    public (double Mean, double Variance) MomentsAt((double Mean, double Variance) ofSteps) =>
        (ValueAt(ofSteps.Mean), (double)(Step * Step * ofSteps.Variance));

    /// <summary>The greatest k whose value, as a double, is at most x.</summary>
    public double IndexAtOrBelow(double x)
    {
        double nearest = Math.Round(((x * Divisor) - Offset) / Factor);
        return ValueAt(nearest) <= x ? nearest : nearest - 1;
    }

    /// <summary>The k of a value, which is not whole if the value lies between two of the grid's.</summary>
    public Wide IndexOf(Wide value)
    {
        Wide index = (value - Origin) / Step;
        return !value.IsFinite ? value : AsWhole(index) ?? index;
    }

    /// <summary>Whether a value is one of the grid's, to the last bit of a double.</summary>
    public bool Holds(Wide value) => IndexOf(value) is { IsInteger: true } k && ValueAt((double)k) == (double)value;

    /// <summary>The value at the k in slot 0.</summary>
    public Expr ValueFormula() => (Expr)Origin + ((Expr)Step * new Variable(0));

    /// <summary>The least whole number whose product with a value is whole, by continued fractions; or 1 if there is none.</summary>
    private static Wide Denominator(Wide value)
    {
        (Wide before, Wide denominator, Wide rest) = (0, 1, Wide.Abs(value));
        while (denominator <= GreatestDenominator)
        {
            if (Rounding.IsWhole(value * denominator))
            {
                return denominator;
            }

            rest = 1 / (rest - Wide.Floor(rest));
            rest = AsWhole(rest) ?? rest;
            (before, denominator) = (denominator, (Wide.Floor(rest) * denominator) + before);
        }

        return 1;
    }
}
