namespace Playground.Components;

/// <summary>Maps the values from <paramref name="From"/> to <paramref name="To"/> onto one direction of a drawing.</summary>
internal readonly record struct Scale(double From, double To, double Start, double End)
{
    private const int MostTicks = 6;

    private static readonly int[] StepFactors = [1, 2, 5, 10];

    /// <summary>Returns a value's place, to a tenth of a unit. A value beyond an end is put at that end.</summary>
    public double Place(double value)
    {
        double share = (value - From) / (To - From);
        return Math.Round(Start + ((double.IsNaN(share) ? 0 : Math.Clamp(share, 0, 1)) * (End - Start)), 1);
    }

    /// <summary>Returns round values, at the finest step of 1, 2 or 5 times a power of ten at which their labels fit.</summary>
    public (double Value, string Label)[] Ticks()
    {
        double from = From, to = To;
        double least = (to - from) / MostTicks;
        if (!double.IsNormal(least))
        {
            return [];
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * StepFactors.First(factor => factor * power >= least || factor == 10);
        double first = Math.Ceiling(from / step);

        // Adding 0 turns -0 into 0. The digits are those that tell one tick from the next.
        int digits = (int)Math.Clamp(Math.Log10(Math.Max(-from, to) / step) + 2, 4, 15);
        IEnumerable<double> values = Enumerable.Range(0, MostTicks + 1).Select(i => ((first + i) * step) + 0.0);
        IEnumerable<double> inside = values.Where(value => value <= to);
        (double Value, string Label)[] ticks = [.. inside.Select(value => (value, Numbers.Show(value, digits)))];

        const int LongLabel = 8;
        return ticks.Any(tick => tick.Label.Length >= LongLabel) ? [.. ticks.Where((_, i) => i % 2 == 0)] : ticks;
    }
}
