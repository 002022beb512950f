using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Code;

/// <summary>
/// Fits a CDF that is known only as a function of doubles, interval by interval, and takes the slope of each fit as the density.
/// Near 1 a double has no digits for the tail, so the accuracy is absolute.
/// </summary>
internal sealed class SampledCdf(Survey survey, double from, double to, IReadOnlyList<double> hints, Budget budget)
{
    /// <summary>More fits than this, besides a share for each rough point, mean that noise is being followed.</summary>
    private const int MostFits = 6000;
    private const int FitsPerCut = 40;

    /// <summary>The work of one fit, beside that of calling the function.</summary>
    private const int FitCost = 250;

    /// <summary>A fit whose slope varies by more than this factor is halved, since its inverse would be hard to tabulate.</summary>
    private const double MostVariation = 16;

    /// <summary>The rounding of nodes excuses no more than this share of a fit's mass, or a jump could hide in a few doubles.</summary>
    private const double MostSlip = 0.01;

    /// <summary>A fall of more than this share of the values is no rounding, even in floats.</summary>
    private const double FallRounding = 1e-6;

    /// <summary>Errors in proportion to the values, tried in turn: for code in doubles, for a series cut short, and for floats.</summary>
    private static readonly double[] Errors = [2e-15, 1e-11, 2e-7];

    private double size;

    public Law Build()
    {
        List<(double X, double Value)> points = survey.Points;
        survey.DropOverflow(upper: false, _ => double.IsInfinity(from));
        survey.DropOverflow(upper: true, _ => double.IsInfinity(to));
        size = points.Max(point => Math.Abs(Checked(point.X, point.Value)));
        (double X, double Value) first = End(from, points[0]), last = End(to, points[points.Count - 1]);
        CheckRising([first, .. points, last]);
        CheckLevelsOff(upper: false, from);
        CheckLevelsOff(upper: true, to);
        double leastAtom = first.X == from ? JumpAtStart(first.Value) : 0;
        if (!(last.Value > first.Value || leastAtom > 0))
        {
            throw LawBuilder.TotalFault(0, 0, Site.Model);
        }

        double noise = survey.Noise(i => points[i + 1].Value - points[i].Value);

        // A jump is cut out on both sides, so that it stands alone between two adjacent doubles.
        IEnumerable<double> found = RoughPoints.Of(survey, _ => true, size, noise);
        IEnumerable<double> rough = hints.Concat(found).SelectMany(x => new[] { Survey.Next(x, upward: false), x });
        double[] cuts = [first.X, .. rough.Append(0).Where(x => x > first.X && x < last.X).Distinct().OrderBy(x => x), last.X];
        foreach (double error in Errors.Where(error => error >= Math.Min(noise, Errors[Errors.Length - 1])))
        {
            Measure? measure = TryFit(cuts, first.Value, last.Value, error * size);
            if (leastAtom > 0)
            {
                measure?.Atoms.Add((from, leastAtom));
            }

            if (measure is { Mass.Sign: > 0 })
            {
                return LawBuilder.Normalized(measure, Precision.Absolute(error), budget);
            }
        }

        throw new FaultException(
            Fault.Limit, Site.Model, "The CDF is too rough or too noisy to fit. Give its jumps and kinks as hints, or smooth it.");
    }

    private static double Checked(double x, double value) => double.IsNaN(value) || double.IsInfinity(value)
        ? throw new FaultException(
            Fault.Undefined, Site.Model, $"The CDF is {(Wide)value} at x = {(Wide)x}. Narrow the range to where it has a value.")
        : value;

    /// <summary>The series of the slope of a series on [0, 1].</summary>
    private static double[] Derivative(double[] series)
    {
        double[] slope = new double[series.Length + 1];
        for (int k = series.Length - 1; k > 0; k--)
        {
            slope[k - 1] = slope[k + 1] + (4 * k * series[k]);
        }

        slope[0] /= 2;
        return [.. slope.Take(Math.Max(1, series.Length - 1))];
    }

    /// <summary>A point that halves an interval on one side of 0: in its exponents if it spans octaves, and else in its length.</summary>
    private static double Middle(double low, double high) =>
        SpansOctaves(low, high) ? Math.Sign(low) * Math.Sqrt(Math.Abs(low)) * Math.Sqrt(Math.Abs(high)) : Survey.Mix(low, high, 0.5);

    private static bool SpansOctaves(double low, double high) => (low > 0 && high > 4 * low) || (high < 0 && low < 4 * high);

    /// <summary>An end with its value, or the point of the survey next to it where the function has none there.</summary>
    private (double X, double Value) End(double end, (double X, double Value) nearest) =>
        !double.IsInfinity(end) && survey.At(end) is var value && !double.IsNaN(value) ? (end, Checked(end, value)) : nearest;

    /// <summary>The atom at the lower end, such as a Poisson count has at 0. Only the value just outside the range can show it.</summary>
    private double JumpAtStart(double start)
    {
        if (start == 0)
        {
            return 0;
        }

        try
        {
            double jump = start - survey.At(Survey.Next(from, upward: false));
            double nextStep = survey.At(Survey.Next(from, upward: true)) - start;
            return jump > FallRounding * size && jump > MostVariation * nextStep && !double.IsInfinity(jump) ? jump : 0;
        }
        catch (Exception outside) when (outside is ArgumentException or IndexOutOfRangeException)
        {
            // The function need not have a value outside its range.
            return 0;
        }
    }

    private void CheckRising(List<(double X, double Value)> points)
    {
        (double X, double Value) highest = points[0];
        foreach ((double x, double value) in points)
        {
            if (value < highest.Value - (FallRounding * size))
            {
                string fall = $"from {(Wide)highest.Value} at x = {(Wide)highest.X} to {(Wide)value} at x = {(Wide)x}";
                throw new FaultException(Fault.Decreasing, Site.Model, $"The CDF falls {fall}. It must never decrease.");
            }

            highest = value > highest.Value ? (x, value) : highest;
        }
    }

    private void CheckLevelsOff(bool upper, double end)
    {
        List<(double X, double Value)> points = survey.Points;
        (int outer, int inner) = upper ? (points.Count - 1, Math.Max(0, points.Count - 2)) : (0, Math.Min(1, points.Count - 1));
        if (double.IsInfinity(end) && Math.Abs(points[outer].Value - points[inner].Value) > Errors[1] * size)
        {
            string message = $"The CDF has not levelled off by x = {(Wide)points[outer].X}. Check it there, or narrow the range.";
            throw new FaultException(Fault.Total, Site.Model, message);
        }
    }

    private Measure? TryFit(double[] cuts, double start, double end, double error)
    {
        double At(double x) => x == cuts[0] ? start : x == cuts[cuts.Length - 1] ? end : Checked(x, survey.At(x));
        var measure = new Measure();
        var open = new Stack<(double Low, double High)>(cuts.Zip(cuts.Skip(1), (low, high) => (low, high)));
        for (int fitsLeft = MostFits + (FitsPerCut * cuts.Length); open.Count > 0;)
        {
            (double low, double high) = open.Pop();
            double mass = At(high) - At(low), middle = Middle(low, high);
            if (mass <= 0 && At(middle) == At(low))
            {
                continue;
            }

            if (fitsLeft-- == 0)
            {
                return null;
            }

            bool adjacent = middle == low || middle == high;
            bool isRounding = mass <= error && !SpansOctaves(low, high) && Math.Abs(At(middle) - At(low)) <= error;
            if (adjacent && IsJump(low, high, mass, error))
            {
                measure.Atoms.Add((high, mass));
            }
            else if (adjacent || isRounding)
            {
                AddRounding(measure, low, high, mass, At);
            }
            else if (!SpansOctaves(low, high) && Fit(low, high, At, error) is { } panel)
            {
                measure.Sections.Add(Section.Of(panel, []));
            }
            else
            {
                open.Push((low, middle));
                open.Push((middle, high));
            }
        }

        return measure;
    }

    /// <summary>Whether the step between two adjacent doubles is far more than those beside it.</summary>
    private bool IsJump(double low, double high, double mass, double error)
    {
        double before = Survey.Next(low, upward: false);
        return mass > error && (before < from || !(mass < MostVariation * (survey.At(low) - survey.At(before))));
    }

    /// <summary>Spreads a mass that is too small to have a shape over the part of an interval where the function rises.</summary>
    private static void AddRounding(Measure measure, double low, double high, double mass, Func<double, double> at)
    {
        // Without this, the last ulp of a tail would be spread far past where the function has reached its end.
        const int Halvings = 400;
        (double start, double end) = (at(low), at(high));
        for (int i = 0; i < Halvings && Survey.Mix(low, high, 0.5) is var middle && middle > low && middle < high; i++)
        {
            double value = at(middle);
            if (value != start && value != end)
            {
                break;
            }

            (low, high) = value == start ? (middle, high) : (low, middle);
        }

        if (mass > 0)
        {
            measure.Sections.Add(Section.Of(new FlatPanel(low, high, mass), []));
        }
    }

    private Panel? Fit(double low, double high, Func<double, double> at, double error)
    {
        budget.Spend(FitCost);
        double[] xs = [.. Chebyshev.Nodes.Select(s => s == 1 ? high : Survey.Mix(low, high, s))];
        List<(double X, double Value)> samples = [.. xs.Select(x => (x, at(x)))];
        CheckRising(samples);
        double start = samples[0].Value, mass = samples[Chebyshev.Degree].Value - start;
        if (!(mass > 0))
        {
            return null;
        }

        // Each node is rounded to a double, which moves its value by the slope.
        double allowed = (error / mass) + Math.Min(MostSlip, Errors[0] * Math.Max(-low, high) / (high - low));
        double[] shares = [.. samples.Select(sample => (sample.Value - start) / mass)];
        if (shares.Zip(Chebyshev.Nodes, (share, node) => Math.Abs(share - node)).Max() <= allowed)
        {
            return new FlatPanel(low, high, mass);
        }

        double[] series = Chebyshev.Fit(shares, 1);
        double[] slope = Derivative(Chebyshev.Trim(series, allowed / 8));
        double[] slopes = [.. Chebyshev.Nodes.Select(s => Chebyshev.Evaluate(slope, s))];
        bool fits = Chebyshev.Error(series) <= allowed / 2 && slopes.Min() * MostVariation >= slopes.Max() && slopes.Min() > 0;
        return fits ? new SeriesPanel(new(low, false), 0, (Wide)high - low, 0, slope, mass) : null;
    }
}
