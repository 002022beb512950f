namespace Variates.Compiler.Numerics;

/// <summary>
/// The integral of g exp(-g) over the angles of a stable law, where g is V times a factor. The angle is a logistic function of a
/// variable s, whose range is halved into a tree of panels. V is costly and does not depend on the factor, so the tree is kept.
/// </summary>
internal sealed class ZolotarevIntegral(StableAngles angles)
{
    /// <summary>The range of s. It comes within e^-1024 of both ends, past where the series of the density take over.</summary>
    private const double Reach = 1024;

    /// <summary>Points of the Gauss-Legendre rule. It is right to 1e-16 on a panel within the three limits below.</summary>
    private const int Points = 16;
    private const double WidestPanel = 2;
    private const double MostLogChange = 2;
    private const double MostChange = 10;

    /// <summary>Where log g is below this, the integrand is nearly a plain exponential, and a panel may be four times as wide.</summary>
    private const double PlainBelow = -6;

    /// <summary>The logarithm of the share of the sum below which a panel is left out.</summary>
    private const double LogNegligible = -42;

    /// <summary>With g above e^9 throughout, the density is below 2^-11000, and is taken to be 0.</summary>
    private const double LogUnderflow = 9;

    private const int MostHalvings = 100;

    private static readonly Lazy<(Wide Node, double Weight)[]> Rule = new(GaussLegendre);

    private Panel? root;

    public Wide Of(Wide logFactor)
    {
        root ??= new(-Reach, Reach, LogVAt(-Reach), LogVAt(Reach));
        Wide sum = 0;
        Add(root, logFactor, 0, ref sum);
        return sum;
    }

    /// <summary>The nodes and weights on [0, 1], by Newton's method on the Legendre polynomial.</summary>
    private static (Wide Node, double Weight)[] GaussLegendre()
    {
        const int NewtonSteps = 6;
        (Wide, double) Point(int i)
        {
            Wide x = WideMath.Cos(WideMath.Pi * (i + 0.75) / (Points + 0.5)), slope = 0;
            for (int step = 0; step < NewtonSteps; step++)
            {
                (Wide value, Wide before) = (x, 1);
                for (int n = 2; n <= Points; n++)
                {
                    (value, before) = (((((2 * n) - 1) * x * value) - ((n - 1) * before)) / n, value);
                }

                slope = Points * ((x * value) - before) / ((x * x) - 1);
                x -= value / slope;
            }

            return ((1 + x) / 2, (double)(1 / ((1 - (x * x)) * slope * slope)));
        }

        return [.. Enumerable.Range(0, Points).Select(Point)];
    }

    /// <summary>The logarithm of a bound on a panel's integral, given the least and the greatest log g on it.</summary>
    private static double LogBound(Panel panel, (double Least, double Greatest) logs)
    {
        double peak = Math.Max(logs.Least, Math.Min(logs.Greatest, 0));
        double nearest = Math.Max(0, Math.Max((double)panel.From, -(double)panel.To));
        double logWidth = ((panel.To - panel.From).Exponent + 1) * (double)WideMath.Ln2;

        // The slope of the angle in s is at most pi exp(-|s|), and the 1 is about log(pi).
        return peak > LogUnderflow ? double.NegativeInfinity : peak - DoubleMath.Exp(peak) - nearest + 1 + logWidth;
    }

    private static (double Least, double Greatest) Logs(Panel panel, Wide logFactor)
    {
        (double first, double last) = ((double)(panel.First + logFactor), (double)(panel.Last + logFactor));
        return (Math.Min(first, last), Math.Max(first, last));
    }

    private void Add(Panel panel, Wide logFactor, int depth, ref Wide sum)
    {
        (double least, double greatest) = Logs(panel, logFactor);
        double logSum = sum.IsZero ? double.MinValue : sum.Exponent * (double)WideMath.Ln2;
        if (!(LogBound(panel, (least, greatest)) > logSum + LogNegligible))
        {
            return;
        }

        double room = greatest < PlainBelow ? 4 : 1;
        bool isNarrow = panel.To - panel.From <= WidestPanel && greatest - least <= room * MostLogChange
            && DoubleMath.Exp(greatest) - DoubleMath.Exp(least) <= MostChange;
        if (isNarrow || depth == MostHalvings)
        {
            sum += Integrate(panel, logFactor);
            return;
        }

        // The heavier half goes first, so that the sum is soon large enough to leave the rest out.
        (Panel lower, Panel upper) = panel.Halves ??= Halve(panel);
        bool upperFirst = LogBound(upper, Logs(upper, logFactor)) > LogBound(lower, Logs(lower, logFactor));
        Add(upperFirst ? upper : lower, logFactor, depth + 1, ref sum);
        Add(upperFirst ? lower : upper, logFactor, depth + 1, ref sum);
    }

    private (Panel Lower, Panel Upper) Halve(Panel panel)
    {
        Wide middle = (panel.From + panel.To) / 2, value = LogVAt(middle);
        return (new(panel.From, middle, panel.First, value), new(middle, panel.To, value, panel.Last));
    }

    /// <summary>With g = start * (1 + excess), only the small product start * excess needs an exponential at each node.</summary>
    private Wide Integrate(Panel panel, Wide logFactor)
    {
        Wide width = panel.To - panel.From;
        (double Ratio, double Excess, double Weight) Tabulate((Wide Node, double Weight) point)
        {
            (Wide angle, Wide rest) = AnglesAt(panel.From + (width * point.Node));
            Wide excess = WideMath.Expm1(angles.LogV(angle, rest) - panel.First);
            return ((double)(1 + excess), (double)excess, point.Weight * (double)(angle * rest / panel.Spacing));
        }

        if (panel.Nodes is null)
        {
            (Wide angle, Wide rest) = AnglesAt(panel.From);
            panel.Spacing = angle * rest;
            panel.Nodes = Array.ConvertAll(Rule.Value, Tabulate);
        }

        Wide logStart = panel.First + logFactor, start = WideMath.Exp(logStart);
        double rounded = (double)start;
        double mean = panel.Nodes.Sum(node => node.Weight * node.Ratio * DoubleMath.Exp(-rounded * node.Excess));
        return mean * width * panel.Spacing / angles.Length * WideMath.Exp(logStart - start);
    }

    private (Wide Angle, Wide Remainder) AnglesAt(Wide s)
    {
        Wide odds = WideMath.Exp(s), rest = angles.Length / (1 + odds);
        return (odds * rest, rest);
    }

    private Wide LogVAt(Wide s)
    {
        (Wide angle, Wide rest) = AnglesAt(s);
        return angles.LogV(angle, rest);
    }

    /// <summary>A range of s, with log V at its <paramref name="First"/> and <paramref name="Last"/> point.</summary>
    private sealed record Panel(Wide From, Wide To, Wide First, Wide Last)
    {
        public (Panel Lower, Panel Upper)? Halves { get; set; }

        /// <summary>The length times the slope of the angle in s, at the first point.</summary>
        public Wide Spacing { get; set; }

        /// <summary>V at each node over V at the first point, that ratio less 1, and the weight in proportion to the spacing.</summary>
        public (double Ratio, double Excess, double Weight)[]? Nodes { get; set; }
    }
}
