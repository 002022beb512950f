using Variates.Compiler.Numerics;
using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>
/// The positive side of a standard stable law in doubles, or with alpha 1 the whole of a law of positive skew. It gives Zolotarev's
/// function V on the angles of <see cref="StableAngles"/>.
/// </summary>
internal readonly struct StableSide
{
    public StableSide(double alpha, double beta)
    {
        var angles = new StableAngles(alpha, beta);
        (Alpha, Beta, Scale) = (alpha, beta, angles.Scale);
        Length = Math.Max(0, (double)angles.Length);
        NearGap = Math.Max(0, (double)angles.NearGap);
        FarGap = Math.Max(0, (double)angles.FarGap);
        Exponent = alpha / (alpha - 1);
    }

    public double Alpha { get; }

    public double Beta { get; }

    /// <inheritdoc cref="StableAngles.Length"/>
    public double Length { get; }

    /// <inheritdoc cref="StableAngles.NearGap"/>
    public double NearGap { get; }

    /// <inheritdoc cref="StableAngles.FarGap"/>
    public double FarGap { get; }

    /// <inheritdoc cref="StableAngles.Scale"/>
    public Wide Scale { get; }

    /// <summary>The power of the scaled variable by which V is multiplied.</summary>
    public double Exponent { get; }

    /// <summary>The sine of an angle, given that angle and pi minus it.</summary>
    public static double Sine(double angle, double supplement) => Circular.Sin(Math.Min(angle, supplement));

    /// <summary>log V at an angle, which is given by its distances from both ends so that neither loses its digits.</summary>
    public double LogV(double angle, double rest)
    {
        if (Alpha == 1)
        {
            double sine = Sine(angle, rest);
            double lever = (0.5 * Math.PI * (1 - Beta)) + (Beta * angle);
            double tangent = Circular.Sin(0.5 * (angle - rest)) / sine;
            return Log(2 * lever / (Math.PI * sine)) + (lever * tangent / Beta);
        }

        double turned = Alpha * angle;
        double supplement = Alpha < 1 ? NearGap + ((1 - Alpha) * angle) : FarGap + ((Alpha - 1) * rest);
        double ofRest = Sine(rest, NearGap + angle);
        double ofTurned = Sine(turned, FarGap + (Alpha * rest));
        double ofBoth = Sine(rest + turned, supplement);
        double ratio = ofRest / ofTurned;
        double logRatio = Log(ratio);

        // Near alpha 1 a large exponent would magnify the rounding of a ratio near 1, so the difference of the sines is made a product.
        const double LargeExponent = 8, NearOne = 0.5;
        if (Math.Abs(Exponent) > LargeExponent && Math.Abs(logRatio) < NearOne)
        {
            logRatio = Log1p(2 * Circular.Sin(0.5 * supplement) * Circular.Sin(0.5 * (rest - turned)) / ofTurned);
        }

        return (Exponent * logRatio) + Log(ofBoth / ofRest);
    }
}
