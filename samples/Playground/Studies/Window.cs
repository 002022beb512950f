using Variates;

namespace Playground.Studies;

/// <summary>The stretch of values that the charts show.</summary>
internal readonly record struct Window(double From, double To)
{
    /// <summary>The share of draws left out at each end of a light tail.</summary>
    private const double Tail = 0.001;

    /// <summary>A heavy tail is cut this many interquartile ranges from its quartile, or it would squeeze the body into a sliver.</summary>
    private const double Reach = 8;

    /// <summary>An end of the support is shown if that widens the window by no more than this share.</summary>
    private const double Stretch = 0.25;

    /// <summary>The room left at each side, so that an atom at an end stands clear of the frame.</summary>
    private const double Margin = 0.04;

    public double Width => To - From;

    /// <param name="law">The law.</param>
    /// <param name="spread">Its sorted draws, without those that fell on an atom.</param>
    /// <param name="atoms">Its atoms.</param>
    public static Window Around(Sampler<double> law, double[] spread, Point[] atoms)
    {
        List<double> shown = [.. atoms.Where(atom => atom.Y >= Tail).Select(atom => atom.X)];
        if (spread.Length > 0)
        {
            double At(double share) => spread[(int)(share * (spread.Length - 1))];
            double reach = Reach * (At(0.75) - At(0.25));
            shown.Add(Math.Max(At(Tail), At(0.25) - reach));
            shown.Add(Math.Min(At(1 - Tail), At(0.75) + reach));
        }

        double from = shown.Min(), to = shown.Max();
        double stretch = Stretch * (to - from);
        from = from - law.Minimum <= stretch ? law.Minimum : from;
        to = law.Maximum - to <= stretch ? law.Maximum : to;

        double margin = to > from ? Margin * (to - from) : Math.Max(1, Margin * Math.Abs(from));
        return new(from - margin, to + margin);
    }

    public bool Contains(double x) => x >= From && x <= To;
}
