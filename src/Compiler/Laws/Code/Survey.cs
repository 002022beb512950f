using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Code;

/// <summary>A function of the user's, and its values on a grid that covers every scale around its ends, its hints and 0.</summary>
internal sealed class Survey
{
    /// <summary>The grid reaches 2^300 from an anchor, and as near to 0. A cube of such a number still fits a double.</summary>
    public const int Octaves = 300;

    /// <summary>Within this many octaves of distance 1 the grid is fine, and beyond them it has a point in every fourth octave.</summary>
    private const int FineOctaves = 40;
    private const int CoarseStep = 4;

    /// <summary>With 16 points an octave, a normal curve shows if its mean is within 1,500 deviations of an anchor.</summary>
    private const int PointsPerOctave = 16;

    /// <summary>Even steps over a finite range. The number is prime, so that the grid keeps out of step with round periods.</summary>
    private const int EvenSteps = 4099;

    /// <summary>With more hints than this, each gets only the coarse grid.</summary>
    private const int FewAnchors = 8;

    /// <summary>The work that one call of the user's code is taken to be.</summary>
    private const int CallCost = 5;

    private readonly Func<double, double> function;
    private readonly Budget budget;

    public Survey(Func<double, double> function, double from, double to, IReadOnlyList<double> hints, Budget budget)
    {
        if (!(from < to))
        {
            string message = $"The range runs from {(Wide)from} to {(Wide)to}. Its first bound must be less than its second.";
            throw new FaultException(Fault.Malformed, Site.Model, message);
        }

        if (hints.Where(hint => !(hint >= from && hint <= to)).Take(1).ToList() is [var outside])
        {
            string message = $"The hint {(Wide)outside} lies outside the range from {(Wide)from} to {(Wide)to}.";
            throw new FaultException(Fault.Malformed, Site.Model, message);
        }

        (this.function, this.budget) = (function, budget);
        IEnumerable<double> landmarks = hints.Concat([from, to, 0]).Where(x => !double.IsInfinity(x) && x >= from && x <= to);
        double[] anchors = [.. landmarks.Distinct().OrderBy(x => x)];
        double[] distances = [.. Distances(fine: anchors.Length <= FewAnchors)];
        double[] fenced = [from, .. anchors, to];
        IEnumerable<double> around = anchors.SelectMany((anchor, i) => Around(anchor, fenced[i], fenced[i + 2], distances));
        (double first, double last) = (anchors[0], anchors[anchors.Length - 1]);
        IEnumerable<double> even = Enumerable.Range(1, EvenSteps - 1).Select(i => Mix(first, last, (double)i / EvenSteps));
        double[] grid = [.. around.Concat(even).Where(x => x > from && x < to).Except(anchors).OrderBy(x => x)];
        Points = [.. grid.Select(x => (x, At(x)))];
        if (Points.Count == 0)
        {
            throw new FaultException(Fault.Limit, Site.Model, "The range is narrower than a double can resolve.");
        }
    }

    /// <summary>In increasing order, and strictly inside the range.</summary>
    public List<(double X, double Value)> Points { get; }

    /// <summary>The point that lies a share of the way from one finite number to another, with no overflow.</summary>
    public static double Mix(double from, double to, double share) =>
        double.IsInfinity(to - from) ? (from * (1 - share)) + (to * share) : from + ((to - from) * share);

    /// <summary>The double next to a finite one, above it or below.</summary>
    public static double Next(double x, bool upward) => upward ? Doubles.Next(x) : Doubles.Previous(x);

    public double At(double x)
    {
        budget.Spend(CallCost);
        return function(x);
    }

    /// <summary>The relative error of the function, from sixth differences over steps too short to show a curve.</summary>
    /// <param name="weight">The mass that a point of the survey stands for. The noise is measured where most of it is.</param>
    public double Noise(Func<int, double> weight)
    {
        const int Places = 15;
        const double Rounding = 1.2e-16;
        IEnumerable<int> usable = Enumerable.Range(0, Points.Count - 1).Where(i => weight(i) > 0 && Points[i].Value != 0);
        int[] heaviest = [.. usable.OrderByDescending(weight).Take(Places)];
        double Median(int stepsPerCell)
        {
            IEnumerable<double> measured = heaviest.Select(i => NoiseAt(i, stepsPerCell));
            double[] noises = [.. measured.Where(noise => !double.IsNaN(noise)).OrderBy(noise => noise)];
            return noises.Length == 0 ? 0 : noises[noises.Length / 2];
        }

        // A long step may still show the curve of a narrow law, and a short one may not move a float at all.
        double coarse = Median(stepsPerCell: 300), fine = Median(stepsPerCell: 30_000);
        double least = Math.Min(coarse, fine > 0 ? fine : Median(stepsPerCell: 3000));
        return heaviest.Length < Places ? Rounding : Math.Max(Rounding, least);
    }

    /// <summary>Drops the outermost points that are not finite, if <paramref name="isSpent"/> holds of the last finite one.</summary>
    /// <remarks>Far out, code such as x * x * Math.Exp(-x) gives NaN from an overflow, long after the law has any mass.</remarks>
    public void DropOverflow(bool upper, Func<(double X, double Value), bool> isSpent)
    {
        int count = 0;
        (double X, double Value) FromEnd(int i) => Points[upper ? Points.Count - 1 - i : i];
        while (count < Points.Count && (double.IsNaN(FromEnd(count).Value) || double.IsInfinity(FromEnd(count).Value)))
        {
            count++;
        }

        if (count > 0 && count < Points.Count && isSpent(FromEnd(count)))
        {
            Points.RemoveRange(upper ? Points.Count - count : 0, count);
        }
    }

    private double NoiseAt(int i, int stepsPerCell)
    {
        // Independent errors of size 1 give a sixth difference of about the root of the sum of these squared.
        double[] coefficients = [1, -6, 15, -20, 15, -6, 1];
        const double Gain = 30;

        // The step is rounded to a whole number of ulp, so that the points are evenly spaced doubles.
        (double x, double value) = Points[i];
        double step = x + ((Points[i + 1].X - x) / stepsPerCell) - x;
        return Math.Abs(coefficients.Select((c, j) => c * At(x + (j * step))).Sum() / (Gain * value));
    }

    private static IEnumerable<double> Distances(bool fine)
    {
        for (int step = -Octaves * PointsPerOctave; step <= Octaves * PointsPerOctave; step++)
        {
            if (step % (CoarseStep * PointsPerOctave) == 0 || (fine && Math.Abs(step) < FineOctaves * PointsPerOctave))
            {
                yield return DoubleMath.Exp2((double)step / PointsPerOctave);
            }
        }
    }

    /// <summary>The points around an anchor, each side as far as half way to the next.</summary>
    private static IEnumerable<double> Around(double anchor, double before, double after, double[] distances)
    {
        IEnumerable<double> Within(double gap) => distances.TakeWhile(distance => distance < gap / 2);
        IEnumerable<double> below = Within(anchor - before).Select(distance => anchor - distance);
        return below.Concat(Within(after - anchor).Select(distance => anchor + distance));
    }
}
