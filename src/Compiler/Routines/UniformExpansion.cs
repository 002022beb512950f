using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// Temme's expansion of the gamma and beta laws of large shapes about the normal law. It serves the middle of such a law,
/// where the continued fractions need ever more terms as the shapes grow.
/// </summary>
internal static class UniformExpansion
{
    // With these limits each term is below a tenth of the one before.
    public const double LeastShape = 200;
    private const double GreatestDeviance = 8;
    private const int MostTerms = 20;

    public static bool Applies(double lesserShape, double deviance) => lesserShape >= LeastShape && deviance <= GreatestDeviance;

    /// <summary>Returns the tail on the side of the mean where the variable lies.</summary>
    /// <remarks>
    /// Let w be the standardized variable and z^2 / 2 the deviance. Then w w' = z (1 + skew w - inverseTotal w^2), which gives the
    /// power series of w / z term by term. The density of z is the normal one times z / w, and is integrated term by term too.
    /// </remarks>
    /// <param name="deviance">How far the log density of the logarithm or log odds lies below its peak.</param>
    /// <param name="upper">Whether the variable is above the mean.</param>
    /// <param name="skew">(b - a) / sqrt(a b (a + b)) for the beta law, and 1 / sqrt(shape) for the gamma law.</param>
    /// <param name="inverseTotal">1 / (a + b) for the beta law, and 0 for the gamma law.</param>
    /// <param name="stirlingErrors">The error of Stirling's formula in the logarithm of the law's gamma or beta function.</param>
    public static unsafe Tail TailAt(double deviance, bool upper, double skew, double inverseTotal, double stirlingErrors)
    {
        const double Negligible = 1e-17;
        double z = Math.Sqrt(2 * deviance);
        skew = upper ? skew : -skew;

        // The series of w / z, of its square and of its reciprocal.
        double* ratio = stackalloc double[MostTerms];
        double* square = stackalloc double[MostTerms];
        double* reciprocal = stackalloc double[MostTerms];
        ratio[0] = square[0] = reciprocal[0] = 1;

        // The integrals of z^n times the normal density over the tail, without the factor exp(-deviance).
        double moment = NormalFunctions.ScaledTail(z);
        double momentBefore = 0;
        double power = NormalFunctions.PeakDensity;
        double sum = moment;
        double termBefore = sum;
        for (int n = 1; n < MostTerms; n++)
        {
            square[n] = 2 * ((skew * ratio[n - 1]) - (n < 2 ? 0 : inverseTotal * square[n - 2])) / (n + 2);
            double inSquare = 0;
            double inReciprocal = 0;
            for (int i = 1; i < n; i++)
            {
                inSquare += ratio[i] * ratio[n - i];
                inReciprocal += ratio[i] * reciprocal[n - i];
            }

            ratio[n] = 0.5 * (square[n] - inSquare);
            reciprocal[n] = -(ratio[n] + inReciprocal);
            (moment, momentBefore) = (power + ((n - 1) * momentBefore), moment);
            power *= z;

            // A symmetric law has no odd terms, so two in a row must be small.
            double term = reciprocal[n] * moment;
            sum += term;
            if (Math.Abs(term) + Math.Abs(termBefore) < Negligible * sum)
            {
                break;
            }

            termBefore = term;
        }

        return new(new(sum * Exp(-stirlingErrors), -deviance), upper);
    }
}
