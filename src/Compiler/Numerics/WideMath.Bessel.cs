namespace Variates.Compiler.Numerics;

// The modified Bessel function of the first kind.
internal static partial class WideMath
{
    /// <summary>From this root of order^2 + x^2 on, the terms of Debye's expansion fall below a wide number's rounding.</summary>
    private const double DebyeRadius = 80;
    private const int DebyeTerms = 32;

    /// <summary>A term below this share of a sum changes none of its 32 digits.</summary>
    private const double LastBesselTerm = 1e-33;

    private static readonly Lazy<Wide[][]> DebyePolynomials = new(TabulateDebye);

    /// <summary>I(order, x), for an order above -1 and x from 0. With a whole order, both may have either sign.</summary>
    public static Wide BesselI(Wide order, Wide x)
    {
        if (order.IsInteger && (order.Sign < 0 || x.Sign < 0))
        {
            bool flips = x.Sign < 0 && !(order / 2).IsInteger;
            return (flips ? -1 : 1) * BesselI(Wide.Abs(order), Wide.Abs(x));
        }

        if (!(order > -1 && x >= 0) || !order.IsFinite)
        {
            return Wide.NaN;
        }

        if (x.IsZero || !x.IsFinite)
        {
            return x.IsZero && order.Sign >= 0 ? (order.IsZero ? 1 : 0) : Wide.PositiveInfinity;
        }

        Wide radius = Sqrt((order * order) + (x * x));
        return radius < DebyeRadius ? BesselSeries(order, x) : Debye(Wide.Abs(order), x, radius);
    }

    private static Wide BesselSeries(Wide order, Wide x)
    {
        Wide quarterSquare = x * x / 4, term = 1, sum = 1;
        for (int k = 1; term > LastBesselTerm * sum; k++)
        {
            term *= quarterSquare / (k * (order + k));
            sum += term;
        }

        return Pow(x / 2, order) / Gamma(order + 1) * sum;
    }

    /// <summary>Debye's uniform expansion, in powers of 1 / radius so that it holds down to order 0.</summary>
    private static Wide Debye(Wide order, Wide x, Wide radius)
    {
        Wide cosine = order / radius, square = cosine * cosine, power = 1, sum = 0;
        Wide bound = 1;
        for (int k = 0; k < DebyeTerms && bound > LastBesselTerm; k++)
        {
            Wide[] polynomial = DebyePolynomials.Value[k];
            Wide value = 0;
            for (int j = k; j >= 0; j--)
            {
                value = (value * square) + polynomial[j];
            }

            sum += value * power;
            power /= radius;

            // On [0, 1] the polynomial of degree k stays below k!.
            bound *= (k + 1) / radius;
        }

        Wide exponent = radius + (order.IsZero ? 0 : order * Log(x / (order + radius)));
        return Exp(exponent) * sum / Sqrt(2 * Pi * radius);
    }

    /// <summary>
    /// Row k holds u(k, p) / p^k as a polynomial in p^2, from u(k + 1) = p^2 (1 - p^2) u' / 2 + the integral of (1 - 5 p^2) u / 8.
    /// </summary>
    private static Wide[][] TabulateDebye()
    {
        var rows = new Wide[DebyeTerms][];
        rows[0] = [1];
        for (int k = 0; k + 1 < DebyeTerms; k++)
        {
            var next = new Wide[k + 2];
            for (int j = 0; j <= k; j++)
            {
                Wide power = k + (2 * j);
                next[j] += rows[k][j] * ((power / 2) + (1 / (8 * (power + 1))));
                next[j + 1] -= rows[k][j] * ((power / 2) + (5 / (8 * (power + 3))));
            }

            rows[k + 1] = next;
        }

        return rows;
    }
}
