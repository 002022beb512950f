using Variates;

namespace Playground.Studies;

/// <summary>Draws from a law and asks it questions, through the public members that any program has.</summary>
internal sealed class LawStudy
{
    private const int DrawCount = 20_000;
    private const int CurveSteps = 200;
    private const int Bins = 60;

    /// <summary>More stems than this run together, so a count with more values is drawn as a curve.</summary>
    private const int MostStems = 150;

    /// <summary>A density is cut off at this multiple of the tallest bar, so that a pole does not flatten the rest.</summary>
    private const double Headroom = 2;

    private static readonly double[] Percents = [1, 5, 25, 50, 75, 95, 99];

    private readonly string text;
    private readonly Sampler<double> law;
    private readonly double[] draws = new double[DrawCount];
    private readonly bool isCount;
    private readonly Point[] atoms;

    /// <summary>The sorted draws that fell on none of <see cref="atoms"/>.</summary>
    private readonly double[] spread;
    private readonly Window window;

    /// <exception cref="LawException">The text is no valid law.</exception>
    public LawStudy(string text)
    {
        this.text = text;
        law = Sampler.Parse(text);
        var rng = new Xoshiro256PlusPlus(seed: 1);
        law.Fill(ref rng, draws);
        Array.Sort(draws);
        isCount = Array.TrueForAll(draws, double.IsInteger) && law.Probability(draws[DrawCount / 2]) > 0;

        atoms = FindAtoms();
        HashSet<double> positions = [.. atoms.Select(atom => atom.X)];
        spread = Array.FindAll(draws, draw => !positions.Contains(draw));
        window = Window.Around(law, spread, atoms);
    }

    private IEnumerable<Point> ShownAtoms => atoms.Where(atom => window.Contains(atom.X));

    public Picture Picture()
    {
        Chart histogram = Histogram();
        Point[] density = spread.Length == 0 ? [] : [.. Grid().Select(x => new Point(x, Height(x)))];
        double peak = density.Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty().Max();
        double top = Math.Max(histogram.Top, Math.Min(peak, Headroom * histogram.Top));
        Chart shape = Frame(ShapeTitle(), ShapeCaption(), top) with { Curve = density, Stems = [.. ShownAtoms] };
        Chart[] charts = [shape, Cdf(), histogram with { Top = top, Curve = density }];
        return new(charts, MomentFigures(), [.. Percents.Select(PercentileFigure)], IntegerType());
    }

    private double Height(double x) => isCount ? law.Probability(x) : law.Density(x);

    private Chart Frame(string title, string caption, double top) => new(title, caption, window.From, window.To, top);

    private string ShapeTitle() => isCount || spread.Length == 0 ? "Probabilities" : atoms.Length > 0 ? "Density and atoms" : "Density";

    private string ShapeCaption() => isCount || spread.Length == 0 ? "The probability of each value."
        : atoms.Length > 0 ? "Stems are probabilities, read on the right."
        : "Probability per unit of the value.";

    /// <summary>An atom shows as a draw that repeats. The law then gives its exact probability.</summary>
    private Point[] FindAtoms()
    {
        // The rare values of a count may be drawn only once.
        IEnumerable<double> repeated = Enumerable.Range(1, DrawCount - 1).Where(i => draws[i] == draws[i - 1]).Select(i => draws[i]);
        double[] candidates = [.. (isCount ? draws : repeated).Distinct()];
        if (candidates.Length > MostStems)
        {
            candidates = isCount ? [] : [.. candidates.OrderByDescending(DrawnShare).Take(MostStems).Order()];
        }

        return [.. candidates.Select(x => new Point(x, law.Probability(x))).Where(atom => atom.Y > 0)];
    }

    private double DrawnShare(double value)
    {
        int repeats = CountBelow(draws, Math.BitIncrement(value)) - CountBelow(draws, value);
        return (double)repeats / DrawCount;
    }

    private static int CountBelow(double[] sorted, double limit)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Even steps across the window, and a point on each side of the extreme draws, near which a density may jump.</summary>
    private IEnumerable<double> Grid()
    {
        double step = window.Width / CurveSteps;
        double nudge = step / 10;
        IEnumerable<double> even = Enumerable.Range(0, CurveSteps + 1).Select(i => window.From + (i * step));
        double[] ends = [spread[0] - nudge, spread[0], spread[^1], spread[^1] + nudge];
        return even.Concat(ends.Where(window.Contains)).Select(x => isCount ? Math.Floor(x) : x).Distinct().Order();
    }

    private Chart Cdf()
    {
        List<Point> points = [];
        IEnumerable<double> smooth = spread.Length == 0 ? [window.From, window.To] : Grid();
        foreach (double x in smooth.Union(ShownAtoms.Select(atom => atom.X)).Order())
        {
            double reached = law.Cdf(x);
            double jump = Array.Find(atoms, atom => atom.X == x).Y;
            if (jump > 0)
            {
                points.Add(new(x, reached - jump));
            }

            points.Add(new(x, reached));
        }

        return Frame("CDF", "The probability of a draw at or below each value.", top: 1) with { Curve = [.. points] };
    }

    private Chart Histogram()
    {
        (Point[] bars, double width) = spread.Length == 0 ? ([], 0) : Bars();
        int outside = draws.Count(draw => !window.Contains(draw));
        string omitted = outside == 0 ? "" : $", with {outside:N0} outside the chart";
        string caption = $"{DrawCount:N0} real draws{omitted}.";
        return Frame("Histogram", caption, bars.Select(bar => bar.Y).DefaultIfEmpty().Max()) with
        {
            Bars = bars,
            BarWidth = width,
            Stems = [.. ShownAtoms.Select(atom => atom with { Y = DrawnShare(atom.X) })],
        };
    }

    /// <summary>The bins end at the extreme draws, so that no bar reaches where the law has no probability.</summary>
    private (Point[] Tops, double Width) Bars()
    {
        double from = Math.Max(window.From, spread[0]);
        double to = Math.Min(window.To, spread[^1]);
        double bins = Math.Ceiling(Bins * (to - from) / window.Width);
        double width = bins > 0 ? (to - from) / bins : window.Width / Bins;
        if (isCount)
        {
            // A count's bins each hold equally many integers, or their heights would beat against the grid.
            (from, width) = (Math.Floor(from) - 0.5, Math.Ceiling(width));
        }

        List<Point> tops = [];
        for (int bin = 0; bin < Bins; bin++)
        {
            double left = from + (bin * width);
            int inside = CountBelow(spread, left + width) - CountBelow(spread, left);
            if (inside > 0)
            {
                tops.Add(new(left + (width / 2), inside / (width * DrawCount)));
            }
        }

        return ([.. tops], width);
    }

    private Figure[] MomentFigures()
    {
        Moments drawn = Moments.Of(draws);
        return
        [
            new("Mean", law.Mean, drawn.Mean),
            new("Standard deviation", Math.Sqrt(law.Variance), Math.Sqrt(drawn.Variance)),
            new("Variance", law.Variance, drawn.Variance),
            new("Minimum", law.Minimum, drawn.Minimum),
            new("Maximum", law.Maximum, drawn.Maximum),
        ];
    }

    private Figure PercentileFigure(double percent)
    {
        int rank = (int)(percent * DrawCount / 100);
        return new($"p{percent}", law.Quantile(percent / 100), draws[rank - 1]);
    }

    /// <summary>Whole draws do not prove that every value is whole, so the compiler is asked.</summary>
    private string? IntegerType()
    {
        if (!isCount)
        {
            return null;
        }

        return Sampler.TryParse<int>(text, out _) ? "int" : Sampler.TryParse<long>(text, out _) ? "long" : null;
    }
}
