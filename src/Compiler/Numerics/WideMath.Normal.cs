namespace Variates.Compiler.Numerics;

internal static partial class WideMath
{
    // The trapezoid rule for erfc errs by exp(-pi^2 / step^2), which is 3e-31, and its 23rd weight is 5e-33.
    private const double ErfcStep = 0.375;
    private const int ErfcNodes = 23;

    // Below this the series of erf is used; it reaches 1e-33 in 20 terms, of which 12 exceed 1e-17.
    private const double SmallErfArgument = 0.5;
    private const int ErfTerms = 20;
    private const int WideErfTerms = 12;

    // Halley's method triples the digits, so a step this small leaves an error below 1e-32.
    private const double LastHalleyStep = 1e-11;
    private const int MostHalleySteps = 6;

    private static Wide SqrtPi => new DoubleDouble(1.772453850905516, -7.666586499825799e-17);

    private static Wide SqrtHalf => new DoubleDouble(0.7071067811865476, -4.833646656726457e-17);

    private static Wide SqrtTwoPi => new DoubleDouble(2.5066282746310007, -1.8328579980459167e-16);

    public static Wide Erf(Wide x) => Wide.Abs(x) < SmallErfArgument
        ? 2 * x / SqrtPi * DoubleDouble.Polynomial(ErfTables.Series, WideErfTerms, (x * x).ToDoubleDouble())
        : WithSignOf(x, 1 - Erfc(Wide.Abs(x)));

    public static Wide Erfc(Wide x) =>
        x.IsNaN ? x
        : x <= -SmallErfArgument ? 2 - Erfc(-x)
        : x < SmallErfArgument ? 1 - Erf(x)
        : (Exp(-(x * x)) * ErfcTrapezoid(x)) - ErfcPole(x);

    public static Wide NormalCdf(Wide x) => Erfc(-x * SqrtHalf) * 0.5;

    public static Wide NormalQuantile(Wide p)
    {
        if (!(p > 0 && p < 1))
        {
            return p.IsZero ? Wide.NegativeInfinity : p == Wide.One ? Wide.PositiveInfinity : Wide.NaN;
        }

        return p < 0.2 ? -NormalTailQuantile(p) : p > 0.8 ? NormalTailQuantile(1 - p) : NormalCentralQuantile(p - 0.5);
    }

    private static Wide NormalCentralQuantile(Wide excess)
    {
        Wide s = excess * SqrtTwoPi;
        double square = (double)(s * s);
        Wide z = s * (1 + (square * ((1.0 / 6) + (square * ((7.0 / 120) + (square * 127 / 5040))))));
        for (int i = 0; i < MostHalleySteps; i++)
        {
            Wide newton = (excess - (Erf(z * SqrtHalf) * 0.5)) * SqrtTwoPi * Exp(z * z * 0.5);
            z += newton / (1 - (newton * z * 0.5));
            if (Wide.Abs(newton) <= LastHalleyStep * Wide.Abs(z))
            {
                break;
            }
        }

        return z;
    }

    // Solves log P(Z > z) = log tail, which is nearly a parabola however far out. The start is Hastings's
    // approximation (Abramowitz and Stegun 26.2.23).
    private static Wide NormalTailQuantile(Wide tail)
    {
        Wide target = Log(tail);
        double t = Math.Sqrt(-2 * (double)target);
        Wide z = t - ((2.515517 + (t * (0.802853 + (t * 0.010328)))) / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308)))))));
        for (int i = 0; i < MostHalleySteps; i++)
        {
            Wide x = z * SqrtHalf, pole = ErfcPole(x);
            Wide scaled = (ErfcTrapezoid(x) - (pole.IsZero ? pole : pole * Exp(x * x))) * 0.5;
            Wide hazard = 1 / (scaled * SqrtTwoPi), newton = (Log(scaled) - (x * x) - target) / hazard;
            z += newton / (1 + (newton * (hazard - z) * 0.5));
            if (Wide.Abs(newton) <= LastHalleyStep * z)
            {
                break;
            }
        }

        return z;
    }

    // erfc(x) is exp(-x^2) times the integral of (x / pi) exp(-t^2) / (t^2 + x^2). The trapezoid rule gives that
    // integral at one cost for every x, apart from the residue at t = ix (Chiarella and Reichel 1968).
    private static Wide ErfcTrapezoid(Wide x)
    {
        if (x > 1 / Negligible)
        {
            return 1 / (x * SqrtPi);
        }

        DoubleDouble square = (x * x).ToDoubleDouble(), sum = 0;
        DoubleDouble[] weights = ErfTables.Weights;
        for (int k = weights.Length - 1; k >= 0; k--)
        {
            sum += weights[k] / (square + (k * k * ErfcStep * ErfcStep));
        }

        return x * sum;
    }

    private static Wide ErfcPole(Wide x) => x < Math.PI / ErfcStep ? 2 / Expm1(2 * Pi * x / ErfcStep) : Wide.Zero;

    // A class of its own, so that the tables are built only for a law that needs them.
    private static class ErfTables
    {
        public static readonly DoubleDouble[] Weights = TabulateWeights();
        public static readonly DoubleDouble[] Series = TabulateSeries();

        private static DoubleDouble[] TabulateWeights()
        {
            var weights = new DoubleDouble[ErfcNodes];
            for (int k = 0; k < weights.Length; k++)
            {
                weights[k] = (Exp(-k * k * ErfcStep * ErfcStep) * (k == 0 ? ErfcStep : 2 * ErfcStep) / Pi).ToDoubleDouble();
            }

            return weights;
        }

        private static DoubleDouble[] TabulateSeries()
        {
            var series = new DoubleDouble[ErfTerms];
            DoubleDouble signedFactorial = 1;
            for (int n = 0; n < series.Length; n++)
            {
                series[n] = 1 / (signedFactorial * ((2 * n) + 1));
                signedFactorial *= -(n + 1);
            }

            return series;
        }
    }
}
