using Variates.Compiler.Numerics;
using static System.FormattableString;

namespace Variates;

/// <summary>The functions that describe a law of atoms and evenly filled intervals, each by a binary search.</summary>
internal sealed class TableLaw
{
    private readonly Part[] parts;

    public TableLaw(Polyline polyline)
    {
        parts =
        [
            .. polyline.Stretches.Select(part =>
                new Part((double)part.From, (double)part.To, (double)part.Below, (double)part.Mass, (double)part.Above)),
        ];
        (Mean, Variance) = polyline.Moments();
    }

    public double Mean { get; }

    public double Variance { get; }

    public double Minimum => parts[0].From;

    public double Maximum => parts[^1].To;

    /// <summary>Returns how many weights are positive.</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite, or none is positive.</exception>
    public static int CheckWeights(ReadOnlySpan<double> weights)
    {
        int positive = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (weights[i] is not (>= 0 and <= double.MaxValue))
            {
                throw new ArgumentException(
                    Invariant($"The weight at index {i} is {weights[i]}. A weight must be finite and not negative."), nameof(weights));
            }

            positive += weights[i] > 0 ? 1 : 0;
        }

        return positive > 0 ? positive : throw new ArgumentException("At least one weight must be positive.", nameof(weights));
    }

    /// <summary>Returns the parts of positive weight.</summary>
    public static List<(double From, double To, Wide Weight)> Weigh(double[] weights, Func<int, (double From, double To)> place) =>
        [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0).Select(i => (place(i).From, place(i).To, (Wide)weights[i]))];

    public double Cdf(double x)
    {
        int i = FirstEndingAfter(x);
        if (i == parts.Length)
        {
            return 1;
        }

        Part part = parts[i];
        return x <= part.From ? part.Below : Math.Min(CdfAfter(i), part.Below + part.MassBetween(part.From, x));
    }

    public double Survival(double x)
    {
        int i = FirstEndingAfter(x);
        double before = i == 0 ? 1 : parts[i - 1].Above;
        return i == parts.Length || x <= parts[i].From ? before : Math.Min(before, parts[i].Above + parts[i].MassBetween(x, parts[i].To));
    }

    public double Density(double x)
    {
        int i = FirstEndingAfter(x);
        return i < parts.Length && x >= parts[i].From ? (double)(parts[i].Mass / parts[i].Width) : 0;
    }

    public double Probability(double x)
    {
        int i = FirstEndingAfter(x) - 1;
        return i >= 0 && parts[i].From == x ? parts[i].Mass : 0;
    }

    public double Quantile(double p)
    {
        if (!(p >= 0 && p <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "A probability must be from 0 to 1.");
        }

        if (p is 0 or 1)
        {
            return p == 0 ? Minimum : Maximum;
        }

        int low = 0;
        for (int high = parts.Length - 1; low < high;)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = CdfAfter(middle) >= p ? (low, middle) : (middle + 1, high);
        }

        Part part = parts[low];
        Wide x = p == CdfAfter(low) ? part.To
            : p <= 0.5 ? part.From + (part.Width * (p - part.Below) / part.Mass)
            : part.To - (part.Width * (1 - p - part.Above) / part.Mass);
        return Math.Clamp((double)x, part.From, part.To);
    }

    private double CdfAfter(int part) => part + 1 < parts.Length ? parts[part + 1].Below : 1;

    private int FirstEndingAfter(double x)
    {
        if (double.IsNaN(x))
        {
            throw new ArgumentOutOfRangeException(nameof(x), x, "x must not be NaN.");
        }

        int low = 0;
        for (int high = parts.Length; low < high;)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = parts[middle].To > x ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private readonly record struct Part(double From, double To, double Below, double Mass, double Above)
    {
        // Wide, since the width of a bin may overflow a double.
        public Wide Width => (Wide)To - From;

        public double MassBetween(double from, double to) => (double)(((Wide)to - from) / Width * Mass);
    }
}
