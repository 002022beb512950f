namespace Variates.Compiler.Numerics;

/// <summary>
/// The density of the standard stable law, whose characteristic function is exp(-|t|^alpha (1 - i beta sign(t) tan(pi alpha / 2))).
/// It is right to about 1e-15 of itself. Series serve near 0 and far out, and Zolotarev's integral between them.
/// </summary>
internal sealed class StableDensity
{
    /// <summary>With alpha 1 and less skew than this, the square of the skew is rounding, and the integral would lose its digits.</summary>
    private const double LeastSkew = 1e-8;

    /// <summary>The digamma function at 2.</summary>
    private const double DigammaOfTwo = 0.42278433509846713;

    /// <summary>With alpha 1, two terms of the tail's expansion are exact from here on: the third is (log(x) / x)^2.</summary>
    private const double FarTail = 1e9;

    /// <summary>The digamma function at 3.</summary>
    private const double DigammaOfThree = 0.9227843350984671;

    private const int MostTerms = 60;

    /// <summary>A series serves if its terms fall below this share of its sum.</summary>
    private const double LastTerm = 1e-19;

    /// <summary>Terms up to this many times the sum leave it 20 of its 32 digits.</summary>
    private const double MostCancellation = 1e12;

    /// <summary>Each side of the last few laws is kept, since a quadrature asks for one law thousands of times.</summary>
    private const int KeptSides = 8;

    [ThreadStatic]
    private static WeakReference<List<StableDensity>>? recent;

    private readonly Wide alpha;
    private readonly Wide beta;
    private readonly StableAngles angles;
    private readonly ZolotarevIntegral integral;
    private readonly List<(Wide Size, Wide Sine)> nearTerms = [];
    private readonly List<(Wide Size, Wide Sine)> farTerms = [];

    private StableDensity(Wide alpha, Wide beta)
    {
        (this.alpha, this.beta) = (alpha, beta);
        angles = new(alpha, beta);
        integral = new(angles);
    }

    public static Wide At(Wide x, Wide alpha, Wide beta)
    {
        if (x.IsNaN || !(alpha > 0 && alpha <= 2 && Wide.Abs(beta) <= 1))
        {
            return Wide.NaN;
        }

        if (!x.IsFinite)
        {
            return 0;
        }

        if (alpha == 2)
        {
            return WideMath.Exp(-x * x / 4) / (2 * WideMath.Sqrt(WideMath.Pi));
        }

        if (alpha == 1 && Wide.Abs(beta) < LeastSkew)
        {
            return NearlyCauchy(x, beta);
        }

        // The mirror image has the opposite skew. The integral needs x > 0, or with alpha 1, beta > 0.
        bool mirrored = alpha == 1 ? beta.Sign < 0 : x.Sign < 0;
        StableDensity side = Find(alpha, mirrored ? -beta : beta);
        return alpha == 1 ? side.AtAlphaOne(mirrored ? -x : x) : side.AtPositive(Wide.Abs(x));
    }

    /// <summary>Cauchy's density, with the term of first order in the skew from the expansion of the characteristic function.</summary>
    private static Wide NearlyCauchy(Wide x, Wide beta)
    {
        Wide spread = 1 + (x * x);
        Wide odd = (x * (WideMath.Log(spread) - (2 * DigammaOfTwo))) + (((x * x) - 1) * WideMath.Atan(x));
        return (1 + (2 * beta / WideMath.Pi * odd / spread)) / (WideMath.Pi * spread);
    }

    private static StableDensity Find(Wide alpha, Wide beta)
    {
        if (recent is null || !recent.TryGetTarget(out List<StableDensity>? sides))
        {
            recent = new(sides = []);
        }

        if (sides.Find(side => side.alpha == alpha && side.beta == beta) is not { } found)
        {
            sides.RemoveRange(0, Math.Max(0, sides.Count + 1 - KeptSides));
            sides.Add(found = new(alpha, beta));
        }

        return found;
    }

    /// <summary>The sum of size(k) sin(k angle) z^k from k = 1, or null where it does not settle or cancels too far.</summary>
    private static Wide? Series(List<(Wide Size, Wide Sine)> terms, Wide index, Wide angle, Wide z)
    {
        Wide power = 1, sum = 0, largest = 0;
        for (int k = 1; k <= MostTerms && !angle.IsZero; k++)
        {
            if (terms.Count < k)
            {
                terms.Add((WideMath.Gamma(1 + (k * index)) / WideMath.Gamma(k + 1), WideMath.Sin(k * angle)));
            }

            power *= z;
            Wide size = terms[k - 1].Size * power;
            sum += size * terms[k - 1].Sine;
            largest = Wide.Max(largest, size);
            if (size <= LastTerm * sum)
            {
                return largest <= MostCancellation * sum ? sum : null;
            }
        }

        return null;
    }

    private Wide AtAlphaOne(Wide x)
    {
        if (Wide.Abs(x) < FarTail)
        {
            return integral.Of(-WideMath.Pi * x / (2 * beta)) / (2 * beta);
        }

        Wide skew = x.Sign * beta, distance = Wide.Abs(x);
        Wide correction = 4 * skew / WideMath.Pi * (WideMath.Log(distance) - DigammaOfThree) / distance;
        return (1 + skew) / (WideMath.Pi * x * x) * (1 + correction);
    }

    private Wide AtPositive(Wide x)
    {
        if (angles.Length.IsZero)
        {
            return 0;
        }

        if (x.IsZero)
        {
            return angles.Scale * WideMath.Gamma(1 + (1 / alpha)) * WideMath.Sin(angles.NearGap) / WideMath.Pi;
        }

        Wide y = x * angles.Scale, logarithm = WideMath.Log(y);
        Wide? series = Series(farTerms, alpha, angles.FarGap, WideMath.Exp(-alpha * logarithm))
            ?? Series(nearTerms, 1 / alpha, angles.NearGap, y);
        Wide exponent = alpha / (alpha - 1);
        return (series ?? (Wide.Abs(exponent) * integral.Of(exponent * logarithm))) / (WideMath.Pi * x);
    }
}
