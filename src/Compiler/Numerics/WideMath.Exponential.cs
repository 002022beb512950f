namespace Variates.Compiler.Numerics;

/// <summary>
/// Functions of <see cref="Wide"/> numbers. Elementary ones are right to about 1e-30 and special ones to 1e-24,
/// relative, in tails too. Outside its domain a function is NaN, and at a pole infinite.
/// </summary>
internal static partial class WideMath
{
    // ln 2 in three doubles, so that subtracting a large multiple of it still leaves 32 digits.
    private const double Ln2High = 0.6931471805599453;
    private const double Ln2Middle = 2.3190468138462996e-17;
    private const double Ln2Low = 5.707708438416212e-34;

    // Exp and Log split their argument into a whole number of steps of ln 2 / 2^14, looked up in two tables of
    // 2^7 entries, and a rest below 2.2e-5, for which a few terms of the series suffice (Tang 1989).
    private const int TableBits = 7;
    private const int HalfTable = 1 << (TableBits - 1);
    private const int StepsPerOctave = 1 << (2 * TableBits);

    // Below this, x^2 is lost beside x, and x may be too small for a double.
    private const double Negligible = 1e-40;

    // Beyond the first the count of steps is no longer exact in a double; beyond the second, Wide overflows.
    private const double LargeExpArgument = 1e9;
    private const double GreatestExpArgument = 1.6e18;

    private static readonly DoubleDouble[] CoarseExpm1 = TabulateExpm1(1 << TableBits);
    private static readonly DoubleDouble[] FineExpm1 = TabulateExpm1(1);

    public static Wide E => new DoubleDouble(2.718281828459045, 1.4456468917292502e-16);

    public static Wide Ln2 => new DoubleDouble(Ln2High, Ln2Middle);

    private static DoubleDouble Third => new(0.3333333333333333, 1.850371707708594e-17);

    private static DoubleDouble Sixth => new(0.16666666666666666, 9.25185853854297e-18);

    public static Wide Exp(Wide x)
    {
        double size = Math.Abs((double)x);
        if (size < LargeExpArgument)
        {
            DoubleDouble excess = ReducedExpm1(x.ToDoubleDouble(), out long octaves);
            return Wide.Scale(excess + 1, octaves);
        }

        if (size < GreatestExpArgument)
        {
            double octaves = Math.Round((double)x / Ln2High);
            Wide rest = x - ((Wide)octaves * Ln2High) - ((Wide)octaves * Ln2Middle) - (octaves * Ln2Low);
            return Wide.Scale(Exp(rest), (long)octaves);
        }

        return x.IsNaN ? x : x.Sign > 0 ? Wide.PositiveInfinity : Wide.Zero;
    }

    public static Wide Exp2(Wide x)
    {
        double whole = Math.Round((double)x);
        return Math.Abs(whole) < GreatestExpArgument / Ln2High ? Wide.Scale(Exp((x - whole) * Ln2), (long)whole) : Exp(x);
    }

    public static Wide Expm1(Wide x)
    {
        double size = Math.Abs((double)x);
        return size < Negligible ? x : size < 0.34 ? ReducedExpm1(x.ToDoubleDouble(), out _) : Exp(x) - 1;
    }

    public static Wide Log(Wide x)
    {
        if (x.Sign <= 0 || !x.IsFinite)
        {
            return x.IsZero ? Wide.NegativeInfinity : x.Sign > 0 ? x : Wide.NaN;
        }

        long octaves = x.Exponent;
        DoubleDouble mantissa = Wide.Scale(x, -octaves).ToDoubleDouble();
        if (mantissa.High > DoubleMath.Sqrt2)
        {
            mantissa = new(mantissa.High / 2, mantissa.Low / 2);
            octaves++;
        }

        DoubleDouble log = ReducedLog1p(mantissa - 1);
        return octaves == 0 ? log
            : octaves == (int)octaves ? log + (new DoubleDouble(Ln2High, Ln2Middle) * (double)octaves)
            : (Wide)log + (Ln2 * Wide.FromInteger(octaves));
    }

    public static Wide Log1p(Wide x)
    {
        double near = (double)x;
        return Math.Abs(near) < Negligible ? x : near is > -0.29 and < 0.41 ? ReducedLog1p(x.ToDoubleDouble()) : Log(1 + x);
    }

    public static Wide Sinh(Wide x)
    {
        Wide grown = Expm1(Wide.Abs(x));
        return WithSignOf(x, grown.IsFinite ? (grown + (grown / (grown + 1))) * 0.5 : grown);
    }

    public static Wide Cosh(Wide x)
    {
        Wide grown = Exp(Wide.Abs(x));
        return (grown + (1 / grown)) * 0.5;
    }

    public static Wide Tanh(Wide x)
    {
        // Far out, 1 minus the small part keeps that part in the low double, where 1 - tanh(x) finds it again.
        Wide size = Wide.Abs(x), grown = Expm1(2 * size);
        return WithSignOf(x, size > 1 ? 1 - (2 / (grown + 2)) : grown / (grown + 2));
    }

    public static Wide Asinh(Wide x)
    {
        Wide size = Wide.Abs(x);
        return WithSignOf(x, size > 1 / Negligible ? Log(size) + Ln2 : Log1p(size + (x * x / (1 + Sqrt(1 + (x * x))))));
    }

    public static Wide Acosh(Wide x) =>
        x < 1 ? Wide.NaN : x > 1 / Negligible ? Log(x) + Ln2 : Log1p(x - 1 + Sqrt((x - 1) * (x + 1)));

    public static Wide Atanh(Wide x)
    {
        Wide size = Wide.Abs(x);
        return WithSignOf(x, Log1p(2 * size / (1 - size)) * 0.5);
    }

    private static Wide WithSignOf(Wide sign, Wide size) => sign.Sign < 0 ? -size : size;

    // exp(x) = 2^octaves * (1 + result). Working with the excess over 1 keeps small results relatively accurate.
    private static DoubleDouble ReducedExpm1(DoubleDouble x, out long octaves)
    {
        double steps = Math.Round(x.High * (StepsPerOctave / Ln2High));
        octaves = ((long)steps + (StepsPerOctave / 2)) >> (2 * TableBits);
        double turns = steps / StepsPerOctave, first = turns * Ln2High, second = turns * Ln2Middle;
        DoubleDouble r = (DoubleDouble)(x.High - first) + x.Low - DoubleDouble.ProductError(turns, Ln2High, first)
            - new DoubleDouble(second, DoubleDouble.ProductError(turns, Ln2Middle, second) + (turns * Ln2Low));
        double h = r.High, tail = h * h * ((1.0 / 24) + (h * ((1.0 / 120) + (h * (1.0 / 720)))));
        DoubleDouble rest = r + (r * r * ((r * Sixth) + new DoubleDouble(0.5, 0) + tail));
        return Compound(Expm1OfSteps((int)((long)steps - (octaves * StepsPerOctave))), rest);
    }

    // For 1 + t between 1 / sqrt(2) and sqrt(2).
    private static DoubleDouble ReducedLog1p(DoubleDouble t)
    {
        double s = t.High / (2 + t.High), z = s * s;
        double estimate = 2 * s * (1 + (z * ((1.0 / 3) + (z * ((1.0 / 5) + (z * (1.0 / 7)))))));
        double steps = Math.Round(estimate * (StepsPerOctave / Ln2High));
        DoubleDouble r = Compound(Expm1OfSteps(-(int)steps), t);
        double h = r.High, tail = h * h * ((1.0 / 4) - (h * ((1.0 / 5) - (h * ((1.0 / 6) - (h * (1.0 / 7)))))));
        DoubleDouble rest = r + (r * r * ((r * Third) - 0.5 - tail));
        return (new DoubleDouble(Ln2High, Ln2Middle) * (steps / StepsPerOctave)) + rest;
    }

    private static DoubleDouble Expm1OfSteps(int steps)
    {
        int coarse = (steps + HalfTable) >> TableBits;
        return Compound(CoarseExpm1[coarse + HalfTable], FineExpm1[steps - (coarse << TableBits) + HalfTable]);
    }

    // (1 + a) * (1 + b) - 1
    private static DoubleDouble Compound(DoubleDouble a, DoubleDouble b) => a + b + (a * b);

    private static DoubleDouble[] TabulateExpm1(int stride)
    {
        // The first term left out, (ln 2 / 2)^25 / 25!, is 2e-37.
        const int Terms = 24;
        var table = new DoubleDouble[(2 * HalfTable) + 1];
        for (int i = 0; i < table.Length; i++)
        {
            DoubleDouble x = new DoubleDouble(Ln2High, Ln2Middle) * ((double)(i - HalfTable) * stride / StepsPerOctave);
            for (int n = Terms; n > 0; n--)
            {
                table[i] = (table[i] + 1) * x / n;
            }
        }

        return table;
    }
}
