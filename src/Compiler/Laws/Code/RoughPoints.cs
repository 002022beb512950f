namespace Variates.Compiler.Laws.Code;

/// <summary>Finds where a sampled function jumps, kinks or has a pole, by closing in on third differences that fall too slowly.</summary>
internal static class RoughPoints
{
    /// <summary>The steps of one look. The next covers the three with the greatest third difference, and one on each side.</summary>
    private const int Steps = 20;

    /// <summary>From look to look, a third difference falls 64-fold on a curve, 4-fold at a kink, and not at all at a jump.</summary>
    private const double SmoothFall = 40;

    /// <summary>A third difference of values that are only noise is within this many times that noise.</summary>
    private const double NoiseMargin = 30;

    /// <summary>A departure from a smooth curve is worth a search if it is this many times the noise.</summary>
    private const double LeastDeparture = 1e4;

    /// <summary>Enough looks to close in from any width to adjacent doubles, or to within 2^-120 of the width around 0.</summary>
    private const int MostLooks = 60;

    /// <summary>The rough points in increasing order. A jump is given by the first double above it.</summary>
    /// <param name="survey">The function.</param>
    /// <param name="matters">Whether the point of the survey with this index is near enough to the law's mass to search around.</param>
    /// <param name="floor">A size that rounding is in proportion to, even where the values are smaller.</param>
    /// <param name="noise">The error of the function, in proportion to its values.</param>
    public static List<double> Of(Survey survey, Func<int, bool> matters, double floor, double noise)
    {
        List<(double X, double Value)> points = survey.Points;
        double[] departures = [.. Enumerable.Range(0, points.Count).Select(i => Departure(points, i))];
        var found = new SortedSet<double>();
        for (int i = 2; i < points.Count - 2; i++)
        {
            double size = Math.Max(floor, Math.Max(Math.Abs(points[i - 1].Value), Math.Abs(points[i + 1].Value)));
            bool isGreatest = departures[i] >= departures[i - 1] && departures[i] > departures[i + 1];
            bool standsOut = isGreatest && departures[i] > LeastDeparture * noise * size;
            bool isKnown = found.Count > 0 && found.Max >= points[i - 2].X;
            if (standsOut && !isKnown && matters(i) && CloseIn(survey, points[i - 2].X, points[i + 2].X, floor, noise) is { } x)
            {
                found.Add(x);
            }
        }

        return [.. found];
    }

    /// <summary>How far a value is from the cubic through its four neighbours.</summary>
    private static double Departure(List<(double X, double Value)> points, int i)
    {
        if (i < 2 || i >= points.Count - 2)
        {
            return 0;
        }

        int[] others = [i - 2, i - 1, i + 1, i + 2];
        double Weight(int j) => others.Where(k => k != j)
            .Aggregate(1.0, (weight, k) => weight * (points[i].X - points[k].X) / (points[j].X - points[k].X));
        double[] weights = [.. others.Select(Weight)];

        // Where the grid is uneven the weights are large, and would magnify rounding.
        return Math.Abs(points[i].Value - others.Select((j, n) => weights[n] * points[j].Value).Sum()) / weights.Sum(Math.Abs);
    }

    private static double? CloseIn(Survey survey, double from, double to, double floor, double noise)
    {
        double[] xs = new double[Steps + 1], values = new double[Steps + 1];
        double previous = 0;
        for (int look = 0; look < MostLooks; look++)
        {
            for (int i = 0; i <= Steps; i++)
            {
                xs[i] = Survey.Mix(from, to, (double)i / Steps);
                values[i] = survey.At(xs[i]);
                if (double.IsInfinity(values[i]) || double.IsNaN(values[i]))
                {
                    return xs[i];
                }
            }

            if (xs.Distinct().Count() <= Steps)
            {
                return Steepest(survey, from, to);
            }

            double Third(int i) => Math.Abs(values[i + 3] - values[i] - (3 * (values[i + 2] - values[i + 1])));
            int worst = Enumerable.Range(0, Steps - 2).OrderByDescending(Third).First();

            // The points are doubles, so each is off by up to an ulp, which moves its value by the slope.
            double slip = Math.Abs(values[1] - values[0]) * Math.Abs(xs[0] / (xs[1] - xs[0]));
            bool isNoise = Third(worst) <= NoiseMargin * noise * (Math.Max(floor, values.Max(Math.Abs)) + slip);
            if (isNoise || Third(worst) * SmoothFall < previous)
            {
                // A kink has fallen to rounding only after many looks.
                return isNoise && look > 4 && Third(worst) * SmoothFall >= previous ? Round(xs[worst], xs[worst + 3]) : null;
            }

            previous = Third(worst);
            worst = Math.Max(1, Math.Min(Steps - 4, worst));
            (from, to) = (xs[worst - 1], xs[worst + 4]);
        }

        return Round(from, to);
    }

    private static double Round(double from, double to) => from <= 0 && to >= 0 ? 0 : Survey.Mix(from, to, 0.5);

    /// <summary>Among a few adjacent doubles: one with no finite value, or else the one that the greatest step leads to.</summary>
    private static double Steepest(Survey survey, double from, double to)
    {
        (double best, double greatest, double before) = (from, -1, survey.At(from));
        for (double x = Survey.Next(from, upward: true); x <= to; x = Survey.Next(x, upward: true))
        {
            double value = survey.At(x);
            if (double.IsInfinity(value) || double.IsNaN(value))
            {
                return x;
            }

            (best, greatest) = Math.Abs(value - before) > greatest ? (x, Math.Abs(value - before)) : (best, greatest);
            before = value;
        }

        return best;
    }
}
