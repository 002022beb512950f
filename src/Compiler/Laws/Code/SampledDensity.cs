using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Code;

/// <summary>Integrates a density that is known only as a function of doubles.</summary>
internal sealed class SampledDensity(Survey survey, double from, double to, IReadOnlyList<double> hints, Budget budget)
{
    /// <summary>A share of the mass that no draw reaches.</summary>
    private const double Unreached = 1e-24;

    /// <summary>A negative value below this share of the greatest is rounding next to a zero.</summary>
    private const double NegativeRounding = 1e-14;

    /// <summary>A peak counts once the density has fallen by this share on each side, which rounding never does.</summary>
    private const double Prominence = 1e-6;

    /// <summary>Steps of a search by thirds, which leave 2^-46 of the bracket.</summary>
    private const int PeakSteps = 80;

    /// <summary>Nearer to an end than 2^-28 of its size, the doubles are too sparse to show the shape of a pole or a zero.</summary>
    private const int SparseOctaves = 28;

    /// <summary>This near to an end, 256 doubles are left, and every density has taken on the power that it ends with.</summary>
    private const int NearestOctaves = 44;

    /// <summary>A power that changes by less than this in an octave is steady. Code such as 1 - x * x has this much noise there.</summary>
    private const double SteadyPower = 1e-7;

    /// <summary>A density that changes as a smaller power than this of the distance from an end is level there.</summary>
    private const double LeastPower = 1e-3;

    /// <summary>A hundred times the noise of code in floats.</summary>
    private const double MostNoise = 3e-6;

    /// <summary>A search finds a kink to about this share of its place, so a known cut that near is the same one.</summary>
    private const double SameCut = 1e-11;

    /// <summary>A power is measured to about 1e-15, and one this near -1 is taken to be the divergent power that it looks like.</summary>
    private const double PowerRounding = 1e-12;

    private double greatest;

    public Law Build()
    {
        List<(double X, double Value)> points = survey.Points;
        double heaviest = GreatestFinite(Enumerable.Range(0, points.Count).Select(Mass));
        bool IsSpent((double X, double Value) point, double end)
        {
            double reach = Math.Abs(double.IsInfinity(end) ? point.X : point.X - end);
            return point.Value * reach < Unreached * heaviest || reach < Unreached;
        }

        survey.DropOverflow(upper: false, point => IsSpent(point, from));
        survey.DropOverflow(upper: true, point => IsSpent(point, to));

        greatest = GreatestFinite(points.Select(point => point.Value));
        points.ForEach(point => Checked(point.X, point.Value));
        if (!(greatest > 0))
        {
            string message = points.Exists(point => point.Value > 0)
                ? "The density is infinite wherever it is not 0. Divide it by a constant, so that it fits a double."
                : "The density is 0 at every point tried. If it has a narrow peak, give its place as a hint.";
            throw new FaultException(Fault.Total, Site.Model, message);
        }

        double noise = survey.Noise(Mass);
        if (noise > MostNoise)
        {
            throw new FaultException(
                Fault.Limit, Site.Model, "The density is too noisy to integrate. It must give nearly the same value at nearly the same x.");
        }

        bool Matters(int i) => Enumerable.Range(i - 2, 5).Max(Mass) > Unreached * heaviest;
        bool singularAtZero = from < 0 && to > 0 && !(survey.At(0) < double.PositiveInfinity);
        List<double> cuts = [.. hints, .. Edges().Where(Matters).Select(Edge), .. singularAtZero ? [0.0] : Array.Empty<double>()];
        List<double> rough = RoughPoints.Of(survey, Matters, floor: 0, noise);
        rough.RemoveAll(x => cuts.Exists(cut => Math.Abs(x - cut) <= SameCut * Math.Abs(cut)));
        cuts.AddRange(rough);
        Precision[] precisions = PrecisionsFor(noise);
        List<Mark> marks = [.. cuts.Select(x => new Mark(x, true)), .. Peaks().Where(Matters).Select(i => new Mark(Top(i), false))];
        for (int i = 0; ; i++)
        {
            bool isLast = i == precisions.Length - 1;
            try
            {
                return Integrate(marks, precisions[i]);
            }
            catch (FaultException fault) when (fault.Finding.Fault == Fault.Limit && !isLast && !budget.IsSpent)
            {
                // The function is too noisy for this precision.
            }
        }
    }

    private static double GreatestFinite(IEnumerable<double> values) =>
        values.Where(value => value < double.PositiveInfinity).DefaultIfEmpty(0).Max();

    /// <summary>Each is tried in turn, since code that cancels, as 1 - cos(x) does, has no digits in its tails.</summary>
    private static Precision[] PrecisionsFor(double noise)
    {
        // Noise grows in the tails, and a fit is held to the least density on its panel. Clean code gets no more room than
        // it needs, since a panel that spans a wide range of densities gives a quantile too coarse to tabulate.
        bool isClean = noise < 1e-13;
        double relative = isClean ? 1e-12 : 1000 * noise;
        Precision withTails = new(relative, 1e-15 * relative, Moments: isClean);
        Precision bodyOnly = new(2 * relative, 1e-3 * relative);
        return [withTails, bodyOnly, Precision.Absolute(100 * relative)];
    }

    /// <summary>The points of the survey after which the density starts or stops being 0.</summary>
    private IEnumerable<int> Edges() =>
        Enumerable.Range(0, survey.Points.Count - 1).Where(i => survey.Points[i].Value > 0 != survey.Points[i + 1].Value > 0);

    /// <summary>The double at which the density is 0 and next to which it is not.</summary>
    private double Edge(int i)
    {
        bool rises = survey.Points[i + 1].Value > 0;
        (double outside, double inside) = (survey.Points[rises ? i : i + 1].X, survey.Points[rises ? i + 1 : i].X);
        while (Survey.Mix(outside, inside, 0.5) is var middle && middle != outside && middle != inside)
        {
            (outside, inside) = survey.At(middle) > 0 ? (outside, middle) : (middle, inside);
        }

        return outside;
    }

    /// <summary>About the mass that a point of the survey stands for.</summary>
    private double Mass(int i)
    {
        List<(double X, double Value)> points = survey.Points;
        i = Math.Max(0, Math.Min(points.Count - 1, i));
        return points[i].Value * (points[Math.Min(i + 1, points.Count - 1)].X - points[Math.Max(i - 1, 0)].X);
    }

    private double Checked(double x, double value)
    {
        if (double.IsNaN(value))
        {
            string message = $"The density is NaN at x = {(Wide)x}. Narrow the range to where it has a value.";
            throw new FaultException(Fault.Undefined, Site.Model, message);
        }

        if (value < -NegativeRounding * greatest)
        {
            throw new FaultException(Fault.Negative, Site.Model, $"The density is {(Wide)value} at x = {(Wide)x}. It cannot be negative.");
        }

        return Math.Max(0, value);
    }

    private IEnumerable<int> Peaks()
    {
        List<(double X, double Value)> points = survey.Points;
        (int extreme, bool rising) = (0, false);
        for (int i = 1; i < points.Count; i++)
        {
            (double value, double best) = (points[i].Value, points[extreme].Value);
            if (rising ? value > best : value < best)
            {
                extreme = i;
            }
            else if (Math.Abs(value - best) > Prominence * Math.Max(value, best))
            {
                if (rising)
                {
                    yield return extreme;
                }

                (extreme, rising) = (i, !rising);
            }
        }
    }

    /// <summary>The top of the peak that a point of the survey is nearest to. The best point so far always stays in the bracket.</summary>
    private double Top(int i)
    {
        (double low, double high) = (survey.Points[i - 1].X, survey.Points[i + 1].X);
        (double best, double height) = survey.Points[i];
        for (int step = 0; step < PeakSteps; step++)
        {
            double x = Survey.Mix(best, best - low > high - best ? low : high, 1.0 / 3);
            double value = survey.At(x);
            if (value > height)
            {
                (low, high) = x < best ? (low, best) : (best, high);
                (best, height) = (x, value);
            }
            else
            {
                (low, high) = x < best ? (x, high) : (low, x);
            }
        }

        return best;
    }

    private Law Integrate(List<Mark> marks, Precision precision)
    {
        var measure = new Measure();
        foreach ((Wide first, Wide last, List<Wide> peaks) in PieceMeasure.Split(from, to, marks))
        {
            // A peak that sits on a kink was found twice.
            Wide blur = Wide.Scale(last - first, -SparseOctaves);
            peaks.RemoveAll(x => blur.IsFinite && (x - first < blur || last - x < blur));
            measure.Sections.Add(new(first, last, Extend((double)first, (double)last), peaks));
        }

        measure.Error = Paneling.Integrate(measure.Sections, precision, Site.Model, budget).Error;
        return measure.Mass.Sign > 0 ? LawBuilder.Normalized(measure, precision, budget) : throw LawBuilder.TotalFault(0, 0, Site.Model);
    }

    /// <summary>The density on a section in wide numbers: linear between doubles, and a power law where they give out.</summary>
    private Func<Wide, Wide> Extend(double first, double last)
    {
        (double least, double most) = (Survey.Next(first, upward: true), Survey.Next(last, upward: false));
        Wide Between(Wide x)
        {
            double near = Math.Max(least, Math.Min(most, (double)x));
            double other = Survey.Next(near, upward: x > near);
            Wide value = Checked(near, survey.At(near));
            if (x == near || other < least || other > most)
            {
                return value;
            }

            Wide rise = Checked(other, survey.At(other)) - value;
            return value + (rise * (x - near) / ((Wide)other - near));
        }

        Func<Wide, Wide?> below = Continuation(first, last, upper: false, Between);
        Func<Wide, Wide?> above = Continuation(last, first, upper: true, Between);
        return x => below(x) ?? above(x) ?? Between(x);
    }

    /// <summary>The power law that takes over next to an end, or far out toward an infinite one. It gives null elsewhere.</summary>
    private Func<Wide, Wide?> Continuation(double end, double otherEnd, bool upper, Func<Wide, Wide> density)
    {
        bool endless = double.IsInfinity(end);
        double outermost = survey.Points[upper ? survey.Points.Count - 1 : 0].X;
        var ray = new Ray(endless ? 0 : end, endless ? !upper : upper);
        Wide PowerAt(Wide distance)
        {
            Wide inner = endless ? distance / 2 : distance * 2;
            Wide measured = WideMath.Log(density(ray.At(inner)) / density(ray.At(distance))) / WideMath.Log(inner / distance);
            return Wide.Abs(measured + 1) < PowerRounding ? -1 : measured;
        }

        // Next to 0 the function is followed as far as the survey went, unless it overflowed on the way.
        Wide closest = Wide.Scale(Wide.Min(1, Wide.Abs((Wide)otherEnd - end)), -Survey.Octaves);
        bool overflowed = end == 0 && end == (upper ? to : from) && !(survey.At((double)ray.At(closest)) < double.PositiveInfinity);
        Wide edge = endless || overflowed ? ray.DistanceTo(outermost) : closest;
        if (!endless && end != 0)
        {
            // The power law starts as far out as the density follows it, where the doubles are densest.
            Wide nearest = Wide.Scale(Math.Abs(end), -NearestOctaves);
            if (!(Wide.Abs(PowerAt(nearest)) is { IsFinite: true } steepness && steepness > LeastPower))
            {
                return _ => null;
            }

            edge = Wide.Scale(Wide.Min(Math.Abs(end), Wide.Abs((Wide)otherEnd - end)), -SparseOctaves);
            while (edge > nearest && !(Wide.Abs(PowerAt(edge) - PowerAt(edge / 2)) < SteadyPower))
            {
                edge /= 2;
            }
        }

        (Wide atEdge, Wide power) = (density(ray.At(edge)), PowerAt(edge));
        bool IsBeyond(Wide distance) => endless ? distance > edge : distance < edge;
        return x => IsBeyond(ray.DistanceTo(x)) ? (power.IsFinite ? atEdge * WideMath.Pow(ray.DistanceTo(x) / edge, power) : 0) : null;
    }
}
