using ScottPlot;
using ScottPlot.Plottables;

namespace Variates.Samples.Gallery;

/// <summary>A small plot of a few members of a family, over a range of values.</summary>
/// <param name="Name">The family's usual name.</param>
/// <param name="From">The least value shown.</param>
/// <param name="To">The greatest value shown.</param>
/// <param name="Members">The arguments of each member, as they stand between the brackets of a law expression.</param>
internal sealed record FamilyPicture(string Name, double From, double To, params string[] Members)
{
    private const int Width = 280;
    private const int Height = 190;
    private const int CurveSteps = 400;

    /// <summary>The share of the height that each line of the legend keeps free of curves.</summary>
    private const double LegendLine = 0.105;

    /// <summary>These colours stay distinct for readers with the common kinds of colour blindness.</summary>
    private static readonly Color[] Palette = [Color.FromHex("#1D5FBF"), Color.FromHex("#D9730D"), Color.FromHex("#555555")];

    /// <summary>The height at which a density with a pole is cut off.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    public void Save(string path, bool isDiscrete)
    {
        using var plot = new Plot();
        double peak = 0;
        for (int index = 0; index < Members.Length; index++)
        {
            Sampler<double> law = Sampler.Parse($"{Name}({Members[index]})");
            Coordinates[] points = isDiscrete ? Masses(law) : Density(law);
            peak = Math.Max(peak, points.Max(point => point.Y));

            Scatter series = plot.Add.Scatter(points, Palette[index]);
            series.LegendText = Members[index];
            series.MarkerSize = isDiscrete ? 5 : 0;
            series.LineWidth = isDiscrete ? 0.4f : 1.6f;
        }

        double margin = isDiscrete ? 0.5 : 0;
        double usedShare = 1 - (LegendLine * (Members.Length + 1));
        plot.Axes.SetLimits(From - margin, To + margin, 0, Math.Min(peak, Ceiling) / usedShare);
        Style(plot, isDiscrete);
        plot.SavePng(path, Width, Height);
    }

    private static void Style(Plot plot, bool isDiscrete)
    {
        plot.HideGrid();
        plot.Layout.Fixed(new PixelPadding(left: 38, right: 12, bottom: 24, top: 6));
        plot.Axes.Top.FrameLineStyle.IsVisible = false;
        plot.Axes.Right.FrameLineStyle.IsVisible = false;
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = isDiscrete };
        foreach (IAxis axis in new IAxis[] { plot.Axes.Left, plot.Axes.Bottom })
        {
            axis.TickLabelStyle.FontSize = 10;
            axis.MinorTickStyle.Length = 0;
        }

        Legend legend = plot.ShowLegend(Alignment.UpperRight);
        legend.FontSize = 10;
        legend.SymbolWidth = 12;
        legend.Margin = new(0);
        legend.Padding = new(2);
        legend.InterItemPadding = new(1);
        legend.OutlineColor = Colors.Transparent;
        legend.ShadowColor = Colors.Transparent;
    }

    private Coordinates[] Masses(Sampler<double> law)
    {
        IEnumerable<int> values = Enumerable.Range((int)From, (int)(To - From) + 1);
        return [.. values.Select(k => new Coordinates(k, law.Probability(k))).Where(point => point.Y > 0)];
    }

    /// <summary>The points lie in the middle of their steps, so that none falls on a pole at an end of the range.</summary>
    private Coordinates[] Density(Sampler<double> law)
    {
        double step = (To - From) / CurveSteps;
        IEnumerable<double> values = Enumerable.Range(0, CurveSteps).Select(i => From + ((i + 0.5) * step));
        return [.. values.Select(x => new Coordinates(x, law.Density(x)))];
    }
}
