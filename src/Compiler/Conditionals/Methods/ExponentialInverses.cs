using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The inverses of exponentials and powers on a bounded range, with u in slot 0. The textbook's forms are 0 / 0 where
/// the rate is 0 or the power is -1, and have no digits near there. These hold throughout.
/// </summary>
internal static class ExponentialInverses
{
    /// <summary>A smaller exponent than this is flat to every digit, and its product with any u is still a normal double.</summary>
    private const double Flat = 1e-100;

    /// <summary>The inverse of a density that is exp(rate * x), or a power of a line in x.</summary>
    public static Expr? OfDensity(Piece piece)
    {
        if (piece is not { Kind: PieceKind.Density, Inner: [] } || IsEndless(piece.From) || IsEndless(piece.To))
        {
            return null;
        }

        if (Rate(piece.Formula) is { } rate)
        {
            (Expr end, Expr step) = FromHeavierEnd(rate, piece.To - piece.From, piece.From, piece.To);
            return end + step;
        }

        (Expr Base, Expr Exponent)[] powers = [.. Varying(piece.Formula).Select(AsPower)];
        if (powers.Select(power => power.Base).Distinct().ToList() is not [var line] || powers.Any(power => power.Exponent.Uses(0))
            || Algebra.Coefficients(line, 0, 1) is not [var offset, var slope])
        {
            return null;
        }

        // In the logarithm of the line, a power is an exponential.
        Expr first = offset + (slope * piece.From), last = offset + (slope * piece.To);
        Expr rateInLogarithm = Algebra.Sum([.. powers.Select(power => power.Exponent)]) + 1;
        (Expr start, Expr growth) = FromHeavierEnd(rateInLogarithm, Log.Of(last / first), first, last);
        return ((start * Exp.Of(growth)) - offset) / slope;
    }

    /// <summary>The inverse of a count whose masses are all equal, or in a constant ratio.</summary>
    public static Expr? OfCount(Piece piece)
    {
        if (Rate(piece.Formula) is not { } rate)
        {
            return null;
        }

        Expr u = new Variable(0), first = -Floor.Of(-piece.From), count = Floor.Of(piece.To) - first + 1;
        (Expr end, Expr step) = rate.Is(0) ? (0, u * count)
            : IsEndless(piece.To) ? (0, Log1p.Of(-u) / rate)
            : FromHeavierEnd(rate, count, 0, count);
        return first + Min.Of(end + Floor.Of(step), count - 1);
    }

    private static bool IsEndless(Expr bound) => bound is Number { Value.IsFinite: false };

    private static IEnumerable<Expr> Varying(Expr formula) => Algebra.Factors(formula).Where(factor => factor.Uses(0));

    /// <summary>The slope of the logarithm of a formula, if that is constant.</summary>
    private static Expr? Rate(Expr formula)
    {
        static Expr? Slope(Expr exponent) => Algebra.Coefficients(exponent, 0, 1) is [_, var slope] ? slope : null;
        static Expr? RateOf((Expr Base, Expr Exponent) power)
        {
            if (power.Base.As(Exp) is { } exp && !power.Exponent.Uses(0) && Slope(exp[0]) is { } inner)
            {
                return inner * power.Exponent;
            }

            return !power.Base.Uses(0) && Slope(power.Exponent) is { } outer ? outer * Log.Of(power.Base) : null;
        }

        Expr?[] rates = [.. Varying(formula).Select(AsPower).Select(RateOf)];
        return rates.Contains(null) ? null : Algebra.Sum(rates!);
    }

    private static (Expr Base, Expr Exponent) AsPower(Expr factor) =>
        factor.As(Power) is { } power ? (power[0], power[1])
        : factor.As(Divide) is { } ratio && ratio[0].Is(1) && AsPower(ratio[1]) is var (below, exponent) ? (below, -exponent)
        : (factor, 1);

    /// <summary>The end at which the density is greater, and the signed distance from it. Counting from there, nothing overflows.</summary>
    private static (Expr End, Expr Step) FromHeavierEnd(Expr rate, Expr width, Expr first, Expr last)
    {
        Expr u = new Variable(0), rises = Less.Of(0, rate * width), fall = Min.Of(-Abs.Of(rate * width), -Flat);
        Expr share = Log1p.Of(Conditional.Of(rises, 1 - u, u) * Expm1.Of(fall)) / fall;
        return (Conditional.Of(rises, last, first), Conditional.Of(rises, -width, width) * share);
    }
}
