using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>The gamma function of a positive double, in the forms that densities need to avoid cancellation.</summary>
internal static class GammaFunction
{
    public const double StirlingStart = Asymptotics.StirlingStart;

    public const double LogOfRootOfTwoPi = 0.9189385332046728;

    // The Chebyshev interpolant of (1 / Gamma(1 + x) - 1) / x on [-1/2, 1/2], from tests/Compiler.Tests/Routines/coefficients.py.
    private static readonly double[] Reciprocal =
    [
        0.5772156649015329, -0.6558780715202539, -0.042002635034095515, 0.1665386113822915,
        -0.04219773455552084, -0.00962197152787899, 0.007218943245911072, -0.0011651675917944975,
        -0.00021524166229467653, 0.0001280502813722699, -2.01349556850396e-05, -1.2504847964927132e-06,
        1.1335045480626775e-06, -2.0567504345683355e-07, 4.939580133526093e-09, 5.104149841725505e-09,
    ];

    // The coefficients of 1 / x, 1 / x^3 and so on in Stirling's series.
    private static readonly double[] Stirling =
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156, -3617.0 / 122400];

    // 1/3, 1/5, 1/7 and so on: the series of atanh after its first term, as far as |s| <= 1/4 needs it.
    private static readonly double[] Atanh = [.. Enumerable.Range(1, 12).Select(n => 1.0 / ((2 * n) + 1))];

    /// <summary>Sums a polynomial whose number of coefficients is a multiple of 4, in four chains that run side by side.</summary>
    public static double Polynomial(double[] coefficients, double x)
    {
        double square = x * x;
        double fourth = square * square;
        double sum = 0;
        for (int i = coefficients.Length - 4; i >= 0; i -= 4)
        {
            double group = coefficients[i] + (coefficients[i + 1] * x) + ((coefficients[i + 2] + (coefficients[i + 3] * x)) * square);
            sum = (sum * fourth) + group;
        }

        return sum;
    }

    /// <summary>1 / Gamma(1 + x), for x from 0 to twice <see cref="StirlingStart"/>.</summary>
    public static double InverseFactorial(double x)
    {
        double product = 1;
        for (; x > 0.5; x--)
        {
            product *= x;
        }

        return (1 + (x * Polynomial(Reciprocal, x))) / product;
    }

    /// <summary>log Gamma(1 + x), with a small relative error near x = 0.</summary>
    public static double LogFactorial(double x) => x switch
    {
        <= 0.5 => -Log1p(x * Polynomial(Reciprocal, x)),
        < StirlingStart => -Log(InverseFactorial(x)),
        _ => ((x + 0.5) * Log(x)) - x + LogOfRootOfTwoPi + Asymptotics.StirlingError(x),
    };

    /// <summary>log Gamma(x + step) - log Gamma(x), with an error that shrinks with the step.</summary>
    public static double LogRise(double x, double step)
    {
        // The product of the factors 1 + step / x by which the recurrence raises x to the range of Stirling's series, less 1.
        double first = 0;
        double growth = 0;
        if (x < 1)
        {
            first = Magnitude.Of(step).Over(x).LogOfOneMore;
            x++;
        }

        for (; x < StirlingStart; x++)
        {
            growth += (1 + growth) * (step / x);
        }

        double leading = ((x - 0.5) * Log1p(step / x)) + (step * (Log(x + step) - 1));
        return leading + StirlingErrorRise(x, step) - Log1p(growth) - first;
    }

    /// <summary>log(a B(a, b)), with an error that shrinks with a.</summary>
    public static double LogScaledBeta(double a, double b) =>
        a <= b || a < 1 ? LogFactorial(a) - LogRise(b, a) : LogFactorial(b) - LogRise(a, b) + Log(a) - Log(b);

    /// <summary>log(1 + t) - t, for t from -0.4 to 0.4 without cancellation.</summary>
    public static double Log1pMinus(double t)
    {
        double s = t / (2 + t);
        double square = s * s;
        return s * ((2 * square * Polynomial(Atanh, square)) - t);
    }

    /// <summary>Whether <see cref="Log1pMinus"/> serves this argument. Beyond it the plain difference keeps its digits.</summary>
    public static bool IsNear(double t) => Math.Abs(t) <= 0.4;

    /// <summary>x - shape - shape * log(x / shape), which is 0 at x = shape. The caller gives x - shape without cancellation.</summary>
    public static double Deviance(double shape, Magnitude x, double excess) =>
        IsNear(excess / shape) ? -shape * Log1pMinus(excess / shape) : excess - (shape * x.Over(shape).Logarithm);

    /// <summary>The change of Stirling's error over a step, by Horner's scheme for a divided difference.</summary>
    private static double StirlingErrorRise(double x, double step)
    {
        double from = 1 / x;
        double to = 1 / (x + step);
        double value = 0;
        double slope = 0;
        for (int i = Stirling.Length - 1; i >= 0; i--)
        {
            slope = (slope * to * to) + value;
            value = (value * from * from) + Stirling[i];
        }

        return -step * to * from * (value + (to * (from + to) * slope));
    }
}
