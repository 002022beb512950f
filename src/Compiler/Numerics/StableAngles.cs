namespace Variates.Compiler.Numerics;

/// <summary>Zolotarev's function V of a stable law, on the angles from 0 to <see cref="Length"/>. It is monotone.</summary>
internal readonly struct StableAngles
{
    private readonly Wide alpha;
    private readonly Wide beta;

    public StableAngles(Wide alpha, Wide beta)
    {
        (this.alpha, this.beta) = (alpha, beta);
        Wide pi = WideMath.Pi;
        if (alpha == 1)
        {
            (Length, Scale) = (pi, 1);
            return;
        }

        // At full skew an end of the range is exactly 0 or pi, which the arctangent would miss by a rounding.
        Wide slope = beta * WideMath.Tan(pi * alpha / 2);
        Wide turn = Wide.Abs(beta) == 1 ? beta * pi * (alpha < 1 ? alpha : alpha - 2) / 2 : WideMath.Atan(slope);
        Length = alpha < 1 && beta == -1 ? 0 : (pi / 2) + (turn / alpha);
        NearGap = alpha < 1 && beta == 1 ? 0 : pi - Length;
        FarGap = alpha > 1 && beta == -1 ? 0 : pi - (alpha * Length);
        Scale = WideMath.Pow(1 + (slope * slope), -1 / (2 * alpha));
    }

    /// <summary>Pi times the probability of a positive draw.</summary>
    public Wide Length { get; }

    /// <summary>Pi minus the length.</summary>
    public Wide NearGap { get; }

    /// <summary>Pi minus alpha times the length.</summary>
    public Wide FarGap { get; }

    /// <summary>The factor on x that takes the skew out of the size of the characteristic exponent.</summary>
    public Wide Scale { get; }

    /// <summary>log V at an angle, which is given by its distances from both ends so that neither loses its digits.</summary>
    public Wide LogV(Wide angle, Wide rest)
    {
        if (alpha == 1)
        {
            Wide nearer = Wide.Min(angle, rest), sine = WideMath.Sin(nearer);
            Wide lever = ((1 - beta) * WideMath.Pi / 2) + (beta * angle);
            Wide tangent = (angle < rest ? -1 : 1) * WideMath.Cos(nearer) / sine;
            return WideMath.Log(2 * lever / (WideMath.Pi * sine)) + (lever * tangent / beta);
        }

        Wide ofRest = Sine(rest, NearGap + angle);
        Wide ofAngle = Sine(alpha * angle, FarGap + (alpha * rest));
        Wide ofBoth = Sine(rest + (alpha * angle), alpha < 1 ? NearGap + ((1 - alpha) * angle) : FarGap + ((alpha - 1) * rest));
        return (alpha / (alpha - 1) * WideMath.Log(ofRest / ofAngle)) + WideMath.Log(ofBoth / ofRest);
    }

    /// <summary>The sine of an angle, given that angle and pi minus it.</summary>
    private static Wide Sine(Wide angle, Wide supplement) => WideMath.Sin(Wide.Min(angle, supplement));
}
