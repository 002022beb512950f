namespace Variates.Compiler.Numerics;

// Angles are reduced by Pi as it is stored, not by the true number. A formula's "pi" is then an exact zero of sin,
// and sin(pi - d) is sin(d) for the smallest d, where the true sine of the stored value would be -3e-33.
internal static partial class WideMath
{
    // On [-pi/4, pi/4] the Taylor series reach 1e-33 in 15 terms, and the terms after the ninth are below 1e-17.
    private const int TrigonometricTerms = 15;
    private const int WideTrigonometricTerms = 9;

    // Beyond 2^100 neighbouring numbers are a good part of a turn apart, and any angle is as right as another.
    private const int GreatestAngleExponent = 100;

    private static readonly DoubleDouble[] SineSeries = AlternatingInverseFactorials(1);
    private static readonly DoubleDouble[] CosineSeries = AlternatingInverseFactorials(0);

    public static Wide Pi => new DoubleDouble(3.141592653589793, 1.2246467991473532e-16);

    private static Wide HalfPi => new DoubleDouble(1.5707963267948966, 6.123233995736766e-17);

    public static Wide Sin(Wide x) => x.IsFinite ? QuadrantSine(ReduceAngle(x, out int quadrant), quadrant) : Wide.NaN;

    public static Wide Cos(Wide x) => x.IsFinite ? QuadrantSine(ReduceAngle(x, out int quadrant), quadrant + 1) : Wide.NaN;

    /// <summary>The tangent. At an odd multiple of pi / 2 it is the limit from the side of 0.</summary>
    public static Wide Tan(Wide x)
    {
        Wide cosine = Cos(x);
        return cosine.IsZero ? WithSignOf(x, Wide.PositiveInfinity) : Sin(x) / cosine;
    }

    public static Wide Asin(Wide x) => Atan(x / Sqrt(Wide.Abs(x) == Wide.One ? Wide.Zero : (1 - x) * (1 + x)));

    public static Wide Acos(Wide x) => 2 * Atan(Sqrt((1 - x) / (1 + x)));

    public static Wide Atan(Wide x)
    {
        Wide size = Wide.Abs(x);
        if (size > 1)
        {
            return WithSignOf(x, HalfPi - Atan(1 / size));
        }

        if (size < Negligible || x.IsNaN)
        {
            return x;
        }

        // Halving the angle twice lets a short series give eight digits; the tangent of what is left gives the rest.
        double t = (double)x;
        t /= 1 + Math.Sqrt(1 + (t * t));
        t /= 1 + Math.Sqrt(1 + (t * t));
        double z = t * t;
        Wide angle = 4 * t * (1 - (z * ((1.0 / 3) - (z * ((1.0 / 5) - (z * ((1.0 / 7) - (z / 9))))))));
        Wide sine = QuadrantSine(angle, 0), cosine = QuadrantSine(angle, 1);
        Wide left = ((x * cosine) - sine) / (cosine + (x * sine));
        double near = (double)left;
        return angle + (left - (near * near * near / 3));
    }

    // sin(pi x), with exact zeros at the integers.
    private static Wide SinPi(Wide x)
    {
        Wide quarters = Wide.Floor((2 * x) + 0.5);
        return QuadrantSine(Pi * (x - (quarters * 0.5)), Quadrant(quarters));
    }

    private static Wide ReduceAngle(Wide x, out int quadrant)
    {
        quadrant = 0;
        if (Math.Abs((double)x) <= Math.PI / 4)
        {
            return x;
        }

        x = x.Exponent > GreatestAngleExponent ? Wide.Scale(x, -x.Exponent) : x;
        Wide quarters = Wide.Floor((x / HalfPi) + 0.5);
        quadrant = Quadrant(quarters);
        return x - (quarters * HalfPi);
    }

    private static int Quadrant(Wide quarters) => (int)(double)(quarters - (4 * Wide.Floor(quarters * 0.25)));

    // sin(r + quadrant * pi / 2), for r within pi / 4 of 0.
    private static Wide QuadrantSine(Wide r, int quadrant)
    {
        DoubleDouble square = (r * r).ToDoubleDouble();
        Wide value = (quadrant & 1) == 0
            ? r * DoubleDouble.Polynomial(SineSeries, WideTrigonometricTerms, square)
            : DoubleDouble.Polynomial(CosineSeries, WideTrigonometricTerms, square);
        return (quadrant & 2) == 0 || value.IsZero ? value : -value;
    }

    // 1 / first!, -1 / (first + 2)!, ..., for first = 0 or 1.
    private static DoubleDouble[] AlternatingInverseFactorials(int first)
    {
        var series = new DoubleDouble[TrigonometricTerms];
        series[0] = 1;
        for (int i = 1, n = first + 2; i < series.Length; i++, n += 2)
        {
            series[i] = series[i - 1] / (-n * (n - 1));
        }

        return series;
    }
}
