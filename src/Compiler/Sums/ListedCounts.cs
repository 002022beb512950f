using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The sum of a random number of copies, for a count of any law: the mixture of the sums for each of its values.</summary>
internal static class ListedCounts
{
    /// <summary>The values of a count beyond this tail are left out. It lies far below the least u, 1e-16.</summary>
    private const double CountTail = 1e-24;

    /// <summary>A count with more values than this, which take 50 convolutions, is cut nearer in, as the tolerance allows.</summary>
    private const int ManyValues = 600;

    /// <summary>The cut leaves this share of a harmless loss, so that the edge that it makes is too light to need splines.</summary>
    private const double CutShare = 1e-3;

    /// <summary>The probabilities of this many values take 16 MB, and half a second to read.</summary>
    private const int MostValues = 2_000_000;

    /// <summary>
    /// A term whose spread is less than this share of its size is narrow. Its random sum is a comb with a peak for each count,
    /// and to convolve two combs costs far more than to compute every peak.
    /// </summary>
    private const double NarrowSpread = 0.2;

    /// <summary>Peaks have merged, to the last digit, when their standard deviation is this many times their spacing.</summary>
    private const double MergedSpread = 2;

    /// <summary>This many peaks, at one convolution each, take a few seconds.</summary>
    private const int MostPeaks = 4000;

    /// <summary>A Poisson count of this mean has about <see cref="MostPeaks"/> values that matter.</summary>
    private const double GreatestListedMean = 200_000;

    /// <summary>For any other term, a list up to this mean costs what the doublings that it saves would.</summary>
    private const double WideTermMean = 8;

    /// <summary>The distance between the quartiles of a normal law, in standard deviations.</summary>
    private const double NormalQuartiles = 1.35;

    private const string RangeCause = "its count ranges over more than the 2,000,000 values that can be added up";

    /// <summary>The mean up to which it is cheaper to list a count than to double the sum for half of it.</summary>
    public static double MeanToList(FittedMeasure term)
    {
        double spread = RelativeSpread(term), copiesToMerge = MergedSpread * MergedSpread / (spread * spread);
        return spread < NarrowSpread ? Math.Min(GreatestListedMean, 2 * copiesToMerge) : WideTermMean;
    }

    /// <summary>Whether the sum is a comb with few enough peaks to compute each.</summary>
    public static bool IsCheapOneByOne(Law count, FittedMeasure term, Effort effort)
    {
        (double first, double last) = KeptRange(count, 1, effort);
        return IsFewPeaks(last - first, term);
    }

    /// <summary>The result will be added to itself until there are <paramref name="times"/> of it, and so will what it lacks.</summary>
    public static FittedMeasure Sum(Variate count, Copies copies, Effort effort, double times = 1)
    {
        (double first, double last) = KeptRange(count.Law, times, effort);
        AtomList atoms = count.Fitted.Atoms.Where((k, _) => k >= first && k <= last);
        bool isSparse = count.Fitted.Density is null && IsSparse(atoms);

        // What lies past the longest list is lost, and a refusal then names the tolerance that allows for it.
        last = isSparse ? last : Math.Min(last, first + MostValues);
        double lost = (double)(count.Law.Tail(first - 1, upper: false) + count.Law.Tail(last, upper: true));
        effort.RecordLoss(times * lost, RangeCause);

        FittedMeasure total;
        double misfit = 0;
        if (isSparse || IsFewPeaks(last - first, copies.Term))
        {
            total = OneByOne(isSparse ? atoms : AtomList.Of(Values(count.Fitted, first, last, effort)), copies, effort);
        }
        else
        {
            double start = SplineWeights.Order * Math.Floor(first / SplineWeights.Order);
            double[] probabilities = new double[(int)(last - start) + 1];
            foreach ((Wide k, double mass) in Values(count.Fitted, first, last, effort))
            {
                probabilities[(k - start).ToInteger()] += mass;
            }

            var weights = new SplineWeights(probabilities, effort);
            (lost, misfit) = (lost + weights.Loss, weights.RelativeError);
            total = GeneratingFunction.At(copies, start, weights, effort);
        }

        // Doubling multiplies an error by the square root of the copies, but a loss by their number.
        double error = total.Error + count.Error + misfit + (Math.Sqrt(times) * lost / effort.Kept);
        effort.Record(error, RangeCause);
        return total with { Error = error };
    }

    private static bool IsFewPeaks(double values, FittedMeasure term) => values <= MostPeaks && RelativeSpread(term) < NarrowSpread;

    /// <summary>About the standard deviation of a continuous term over its size. It is infinite for a term with atoms.</summary>
    private static double RelativeSpread(FittedMeasure term)
    {
        if (term is not { Density.Cumulative: { } cumulative, Atoms.Mass: < DensityFitter.Negligible })
        {
            return double.PositiveInfinity;
        }

        Wide quartiles = cumulative.Quantile(0.75).From(cumulative.Quantile(0.25));
        return (double)(quartiles / NormalQuartiles / Wide.Abs(cumulative.Quantile(0.5).Value));
    }

    /// <summary>The least and the greatest value of a count that are added up.</summary>
    private static (double First, double Last) KeptRange(Law count, double times, Effort effort)
    {
        double Quantile(double tail, bool upper) => Math.Floor((double)LawView.Quantile(count, tail / times, upper));
        double shallow = CutShare * effort.HarmlessLoss, deep = Math.Min(CountTail, shallow);
        bool isShort = Quantile(deep, upper: true) - Quantile(deep, upper: false) <= ManyValues;
        double cut = isShort ? deep : shallow;
        return (Quantile(cut, upper: false), Quantile(cut, upper: true));
    }

    /// <summary>The probabilities of a count from first to last. A value may come twice, in two parts.</summary>
    private static IEnumerable<(Wide K, double Mass)> Values(FittedMeasure count, double first, double last, Effort effort)
    {
        IEnumerable<(Wide K, double Mass)> listed = count.Atoms.All.Where(atom => atom.X >= first && atom.X <= last);
        return count.Density is { } density ? listed.Concat(WideCounts.Masses(density, first, last, effort)) : listed;
    }

    /// <summary>Whether doubling up to each value takes fewer convolutions than a polynomial through all that lie between.</summary>
    private static bool IsSparse(AtomList values)
    {
        double first = (double)values.Positions[0], last = (double)values.Positions[values.Count - 1];
        return (values.Count - 1) * DoubleMath.Log2(last + 1) <= Math.Sqrt(last - first) || last - first > MostValues;
    }

    private static FittedMeasure OneByOne(AtomList values, Copies copies, Effort effort)
    {
        // Each sum is that for the first value of its block and a short one, so that errors do not pile up along the list.
        Wide block = Wide.Ceiling(Math.Sqrt(values.Count));
        FittedMeasure SumFor(Wide count)
        {
            Wide start = block * Wide.Floor(count / block);
            return Superposition.Add(copies.Sum(start), copies.Sum(count - start), effort);
        }

        return Superposition.Of(values.All.Select(value => (FittedMeasure.Zero(value.Mass), SumFor(value.X))), effort).Normalized();
    }
}
