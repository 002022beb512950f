using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>
/// Evaluates the integral of f(x) g(z - x) by adaptive Gauss-Kronrod quadrature over each pair of patches that meet. The integrand
/// is positive, so the value has relative accuracy in the tails too, and nothing wraps around as it does in a transform.
/// </summary>
internal sealed class Convolution(Patch[] first, Patch[] second, Effort effort)
{
    /// <summary>The quadrature is this much finer than the fit of its values, which must not see its error as roughness.</summary>
    private const double FinerThanFit = 0.01;

    /// <summary>Within e^-37 of a stub's origin, in units of the other patch, that patch is constant to a double.</summary>
    private const double ConstantWithin = 37;

    /// <summary>Both lie inside the nearest probe of a fit. The first counts as 0, and the second is the least width of a pole.</summary>
    private const double AtOrigin = 1e-12 * DensityFitter.LeastDistance, LeastPoleScale = 100 * AtOrigin;

    /// <summary>The integrand is smooth on each overlap, so an error that outlasts this many halvings is rounding.</summary>
    private const int MostHalvings = 24;

    private const int RuleCost = 70, PairCost = 15;

    // The 21-point Kronrod rule on [-1, 1], from one end to the middle. Every second node is one of the 10-point Gauss rule.
    private static readonly double[] Nodes =
    [
        0.9956571630258081, 0.9739065285171717, 0.9301574913557082, 0.8650633666889845, 0.7808177265864169, 0.6794095682990244,
        0.5627571346686047, 0.4333953941292472, 0.2943928627014602, 0.14887433898163122, 0,
    ];

    private static readonly double[] KronrodWeights =
    [
        0.011694638867371874, 0.032558162307964725, 0.054755896574351995, 0.07503967481091996, 0.0931254545836976, 0.10938715880229764,
        0.12349197626206584, 0.13470921731147334, 0.14277593857706009, 0.14773910490133849, 0.1494455540029169,
    ];

    private static readonly double[] GaussWeights =
        [0, 0.06667134430868814, 0, 0.1494513491505806, 0, 0.21908636251598204, 0, 0.26926671930999635, 0, 0.29552422471475287, 0];

    private static readonly int Points = (2 * Nodes.Length) - 1;

    /// <summary>For a density and itself, each pair of patches stands for its mirror image too.</summary>
    private readonly bool isSquare = first == second;

    private readonly double tolerance = FinerThanFit * effort.Misfit;
    private readonly List<(double LogBound, int First, int Second)> pairs = [];
    private readonly List<(Overlap Overlap, Estimate Estimate)> overlaps = [];
    private readonly double[] ownCoordinates = new double[Points], otherCoordinates = new double[Points], logs = new double[Points];
    private double total, leastScale;

    private double AllowedError => tolerance * Math.Max(total, leastScale);

    /// <summary>The integral at z. Its error is in proportion to itself, or to <paramref name="scale"/> if that is greater.</summary>
    public double At(Place z, double scale = 0)
    {
        FindPairs((double)z.Value);
        overlaps.Clear();
        (total, leastScale) = (0, scale);

        // The pairs that could give most come first, so that the rest can be left out unseen.
        while (TakeGreatestPair() is var (logBound, i, j) && DoubleMath.Exp(logBound) > AllowedError / (pairs.Count + 1))
        {
            effort.Spend(PairCost);
            double weight = isSquare && i != j ? 2 : 1;
            AddOverlap(first[i], second[j], z, weight, winsTies: true);
            AddOverlap(second[j], first[i], z, weight, winsTies: false);
        }

        foreach ((Overlap overlap, Estimate estimate) in overlaps)
        {
            Refine(overlap, 0, overlap.Length, estimate, MostHalvings);
        }

        return Math.Max(0, total);
    }

    private void FindPairs(double z)
    {
        pairs.Clear();
        for (int i = 0; i < first.Length; i++)
        {
            Patch a = first[i];
            double low = z - a.Tract.High - (Patch.SearchSlack * (Math.Abs(z) + Math.Abs(a.Tract.High)));
            double high = z - a.Tract.Low + (Patch.SearchSlack * (Math.Abs(z) + Math.Abs(a.Tract.Low)));
            int start = Math.Max(isSquare ? i : 0, Patch.FirstReaching(second, low));
            for (int j = start; j < second.Length && second[j].Tract.Low <= high; j++)
            {
                double logBound = Math.Min(a.LogMass + second[j].LogPeak, a.LogPeak + second[j].LogMass);
                pairs.Add((double.IsNaN(logBound) ? double.NegativeInfinity : logBound, i, j));
            }
        }

        effort.Spend(first.Length + (3 * pairs.Count));
        pairs.Sort(static (a, b) => a.LogBound != b.LogBound ? a.LogBound.CompareTo(b.LogBound) : a.CompareTo(b));
    }

    private (double LogBound, int First, int Second)? TakeGreatestPair()
    {
        if (pairs.Count == 0)
        {
            return null;
        }

        (double, int, int) greatest = pairs[pairs.Count - 1];
        pairs.RemoveAt(pairs.Count - 1);
        return greatest;
    }

    /// <summary>
    /// Adds the part of a pair's integral in which <paramref name="own"/> varies on the finer scale: its width if it is linear, and
    /// else the distance from its origin. That distance is the variable, so the other's, found by subtraction, loses no digits.
    /// </summary>
    private void AddOverlap(Patch own, Patch other, Place z, double weight, bool winsTies)
    {
        Tract a = own.Tract, b = other.Tract;
        bool isCoarser = b.IsLinear
            ? (a.IsLinear ? a.Width > b.Width || (a.Width == b.Width && !winsTies) : a.Near >= b.Width)
            : (a.IsLinear ? a.Width >= b.Far : a.Near > b.Far);
        if (isCoarser)
        {
            return;
        }

        // At the distance t from its own origin, the distance from the other's is apart + slope * t.
        // Both halves of a pair of graded patches must round that alike, since its sign can decide which of them takes the whole.
        bool isSwapped = !winsTies && !a.IsLinear && !b.IsLinear;
        Wide apart = b.Sign * (isSwapped ? z.From(a.Origin, b.Origin) : z.From(b.Origin, a.Origin));
        int slope = -a.Sign * b.Sign;
        Wide toStart = a.Sign * z.From(b.Start, a.Origin), toEnd = a.Sign * z.From(b.End, a.Origin);
        Wide from = Wide.Max(a.Near, a.Sign > 0 ? toEnd : toStart), to = Wide.Min(a.Far, a.Sign > 0 ? toStart : toEnd);
        if (a.IsLinear && !b.IsLinear)
        {
            (from, to) = slope > 0 ? (Wide.Max(from, a.Width - apart), to) : (from, Wide.Min(to, apart - a.Width));
        }
        else if (!a.IsLinear)
        {
            bool isNearer = apart.Sign > 0 || (apart.IsZero && winsTies);
            to = Wide.Min(to, b.IsLinear ? b.Width : slope < 0 ? apart / 2 : isNearer ? to : from);
        }

        if (from < to)
        {
            Integrate(new(own, other, weight, (double)apart, slope, (double)from, 0), from, to);
        }
    }

    private void Integrate(Overlap overlap, Wide from, Wide to)
    {
        Patch own = overlap.Own;
        bool reachesOrigin = own.Tract.Grading == Grading.Stub && overlap.From < AtOrigin;
        if (reachesOrigin)
        {
            // The last of a pole is integrated in closed form, from where the other factor has become constant.
            double scale = overlap.Other.Tract.IsLinear ? (double)to : Math.Min((double)to, Math.Abs(overlap.Apart));
            double start = Math.Max(scale, LeastPoleScale) * DoubleMath.Exp(-ConstantWithin / Math.Max(1, own.Rate));
            double other = overlap.Other.LogAt(overlap.Other.Tract.Coordinate(overlap.Apart + (overlap.Slope * start)));
            double logRest = own.LogAt(own.Tract.Coordinate(start)) + other + DoubleMath.Log(start);
            total += overlap.Weight * DoubleMath.Exp(logRest) / own.Rate;
            from = start;
        }

        double length = own.Tract.IsLinear ? (double)(to - from) : DoubleMath.Log1p((double)((to - from) / from));
        if (length > 0)
        {
            overlap = overlap with { From = (double)from, Length = length };
            Estimate estimate = Rule(overlap, 0, length);
            total += estimate.Value;
            overlaps.Add((overlap, estimate));
        }
    }

    private void Refine(in Overlap overlap, double from, double to, Estimate whole, int halvingsLeft)
    {
        if (!(whole.Error > AllowedError) || halvingsLeft == 0)
        {
            return;
        }

        double middle = (from + to) / 2;
        Estimate left = Rule(overlap, from, middle), right = Rule(overlap, middle, to);
        total += left.Value + right.Value - whole.Value;
        Refine(overlap, from, middle, left, halvingsLeft - 1);
        Refine(overlap, middle, to, right, halvingsLeft - 1);
    }

    /// <summary>Applies the rule to a part of an overlap, measured from its start in the distance or in its logarithm.</summary>
    private Estimate Rule(in Overlap overlap, double from, double to)
    {
        effort.Spend(RuleCost);
        Tract own = overlap.Own.Tract, other = overlap.Other.Tract;
        double middle = (from + to) / 2, half = (to - from) / 2;
        double firstCoordinate = own.Coordinate(overlap.From), logFrom = own.IsLinear ? 0 : DoubleMath.Log(overlap.From);
        for (int i = 0; i < Points; i++)
        {
            double step = middle + (half * (i < Nodes.Length ? -Nodes[i] : Nodes[Points - 1 - i]));
            double distance = own.IsLinear ? overlap.From + step : overlap.From * DoubleMath.Exp(step);
            ownCoordinates[i] = firstCoordinate + (step / own.Length);
            otherCoordinates[i] = other.Coordinate(overlap.Apart + (overlap.Slope * distance));
            logs[i] = own.IsLinear ? 0 : logFrom + step;
        }

        // The width goes into the exponent, since the product of two densities on a tiny scale can overflow without it.
        overlap.Own.AddLogs(ownCoordinates, logs);
        overlap.Other.AddLogs(otherCoordinates, logs);
        double kronrod = 0, gauss = 0, logHalf = DoubleMath.Log(overlap.Weight * half);
        for (int i = 0; i < Points; i++)
        {
            int node = Math.Min(i, Points - 1 - i);
            double value = DoubleMath.Exp(logs[i] + logHalf);
            kronrod += KronrodWeights[node] * value;
            gauss += GaussWeights[node] * value;
        }

        // On a smooth integrand the Kronrod rule has half as many digits again as the Gauss rule. A factor of 10 is kept in hand.
        double difference = Math.Abs(kronrod - gauss);
        return new(kronrod, kronrod > 0 ? difference * Math.Min(1, 10 * Math.Sqrt(difference / kronrod)) : 0);
    }

    /// <summary>Where two patches meet: from a distance from the origin of one, over a length of it or of its logarithm.</summary>
    private readonly record struct Overlap(Patch Own, Patch Other, double Weight, double Apart, int Slope, double From, double Length);

    private readonly record struct Estimate(double Value, double Error);
}
