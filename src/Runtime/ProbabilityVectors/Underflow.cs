using static System.FormattableString;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates;

/// <summary>
/// The part of a law that lies below the least full double. Most of gamma(1e-4, 1) does, and which of several such draws is the
/// largest decides the whole vector. The CDF is continued there as the power of x that it is just above.
/// </summary>
/// <param name="AtZero">The probability of exactly 0.</param>
/// <param name="Lost">The probability between 0 and <see cref="Limit"/>.</param>
/// <param name="Power">The power of x that this probability grows with.</param>
internal readonly record struct Underflow(double AtZero, double Lost, double Power)
{
    /// <summary>The least double that has all its digits.</summary>
    public const double Limit = 2.2250738585072014e-308;

    /// <summary>With a larger sum, a draw below the limit gives a component below 1e-299, and its digits do not matter.</summary>
    public const double HarmlessSum = 1e-8;

    /// <summary>The power is measured over two stretches of this ratio above the limit, which must agree.</summary>
    private const double Stretch = 1e20;

    /// <summary>The probability that may be misplaced because the CDF is not quite a power.</summary>
    private const double GreatestMisfit = 1e-6;

    /// <summary>Beside an atom at 0, a rise of the CDF by less than this share is rounding, from which no power can be read.</summary>
    private const double CdfNoise = 1e-12;

    /// <summary>Measures a law, given draws of it that may have underflowed. Null if the small ones are true zeros.</summary>
    /// <exception cref="ArgumentException">The law underflows, and cannot be continued.</exception>
    public static Underflow? Of<TLaw>(TLaw law, ReadOnlySpan<double> draws) where TLaw : IDistribution<double>
    {
        if (law is not IUnivariateDistribution<double>)
        {
            foreach (double draw in draws)
            {
                if (draw is > 0 and < Limit)
                {
                    throw CannotContinue("it has no CDF to continue", nameof(law));
                }
            }

            return null;
        }

        // Each cast stands alone, so that the JIT calls a struct without boxing it.
        double atZero = ((IUnivariateDistribution<double>)law).Cdf(0);
        double lost = ((IUnivariateDistribution<double>)law).Cdf(Limit) - atZero;
        if (!(lost > CdfNoise * atZero))
        {
            return null;
        }

        double middle = ((IUnivariateDistribution<double>)law).Cdf(Limit * Stretch) - atZero;
        double far = ((IUnivariateDistribution<double>)law).Cdf(Limit * Stretch * Stretch) - atZero;
        double growth = Log(middle / lost);
        double misfit = lost * Math.Abs((Log(far / middle) / growth) - 1);
        return misfit <= GreatestMisfit
            ? new(atZero, lost, growth / Log(Stretch))
            : throw CannotContinue(Invariant($"its CDF, which is {atZero + lost:G3} there, is not a power of x"), nameof(law));
    }

    /// <summary>
    /// Draws the values below the limit again, as logarithms, with one more word each. Then it scales all so that the largest is 1.
    /// Returns their sum, which is 0 only if all are true zeros.
    /// </summary>
    public double Rescale<TRng>(ref TRng rng, Span<double> draws) where TRng : struct, IRandomSource
    {
        double greatest = double.NegativeInfinity;
        foreach (ref double draw in draws)
        {
            draw = draw >= Limit ? Log(draw) : LogBelowLimit(Uniform.FromBits(rng.NextUInt64()));
            greatest = Math.Max(greatest, draw);
        }

        double sum = 0;
        foreach (ref double draw in draws)
        {
            draw = double.IsNegativeInfinity(draw) ? 0 : Exp(draw - greatest);
            sum += draw;
        }

        return sum;
    }

    private static ArgumentException CannotContinue(string reason, string name) => new(
        $"The law gave a draw below 1e-308, too small for a double, which decides the vector; and {reason}. "
        + "Scale the law up, or for gamma components use Sampler.Dirichlet.",
        name);

    private double LogBelowLimit(double u)
    {
        double share = ((u * (AtZero + Lost)) - AtZero) / Lost;
        return share > 0 ? Log(Limit) + (Log(share) / Power) : double.NegativeInfinity;
    }
}
