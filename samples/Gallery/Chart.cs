using ScottPlot;

namespace Variates.Samples.Gallery;

/// <summary>The common look of the pictures: draws in blue, the exact law in red.</summary>
internal static class Chart
{
    private const int CurvePoints = 400;
    private static readonly Color Sampled = Color.FromHex("#6BA3D6");
    private static readonly Color Dots = Color.FromHex("#2F6DA8");
    private static readonly Color Exact = Color.FromHex("#C0392B");

    public static Plot Create(string title, string x, string y)
    {
        var plot = new Plot();
        plot.Title(title, size: 15);
        plot.XLabel(x, size: 13);
        plot.YLabel(y, size: 13);
        plot.HideGrid();
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Legend.ShadowColor = Colors.Transparent;
        return plot;
    }

    /// <summary>Adds bars whose areas are shares of <paramref name="total"/> draws.</summary>
    public static Plot Histogram(this Plot plot, IEnumerable<double> draws, int total, double from, double to, int bins = 50)
    {
        double width = (to - from) / bins;
        IEnumerable<(double, double)> bars = draws
            .Where(x => x >= from && x < to)
            .CountBy(x => (int)((x - from) / width))
            .Select(bin => (from + ((bin.Key + 0.5) * width), bin.Value / width / total));
        return plot.Bars(bars, width, $"{total:N0} draws");
    }

    public static Plot Bars(this Plot plot, IEnumerable<(double X, double Height)> bars, double width, string legend = "")
    {
        Bar Draw((double X, double Height) bar) =>
            new() { Position = bar.X, Value = bar.Height, Size = width, FillColor = Sampled, LineColor = Colors.White, LineWidth = 1 };

        plot.Add.Bars(bars.Select(Draw).ToArray()).LegendText = legend;
        plot.Axes.Margins(bottom: 0, top: 0.15);
        return plot;
    }

    public static Plot Scatter(this Plot plot, IEnumerable<(double X, double Y)> draws)
    {
        plot.Add.ScatterPoints(draws.Select(p => new Coordinates(p.X, p.Y)).ToArray(), Dots).MarkerSize = 2;
        return plot;
    }

    public static Plot Curve(this Plot plot, double from, double to, Func<double, (double X, double Y)> point, string legend = "")
    {
        IEnumerable<double> steps = Enumerable.Range(0, CurvePoints + 1).Select(i => from + ((to - from) * i / CurvePoints));
        Coordinates[] points = [.. steps.Select(point).Select(p => new Coordinates(p.X, p.Y))];
        ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(points, Exact);
        (line.LineWidth, line.LegendText) = (1.5f, legend);
        return plot;
    }

    public static Plot Marks(this Plot plot, IEnumerable<(double X, double Y)> points, string legend)
    {
        ScottPlot.Plottables.Scatter marks = plot.Add.ScatterPoints(points.Select(p => new Coordinates(p.X, p.Y)).ToArray(), Exact);
        (marks.MarkerSize, marks.LegendText) = (8, legend);
        return plot;
    }
}
