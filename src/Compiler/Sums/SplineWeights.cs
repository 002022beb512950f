using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Consecutive weights, the first of which has the index <paramref name="Start"/>.</summary>
internal sealed record WeightRun(int Start, double[] Weights);

/// <summary>
/// Writes the probabilities of a count as hierarchical B-splines with positive weights. At level l, index j stands for the count
/// j h plus <see cref="Order"/> uniform counts from 0 to h - 1, where h is <see cref="Radix"/>^l. Wherever the probabilities are
/// smooth they move up a level, so a million of them become a few hundred.
/// </summary>
internal sealed class SplineWeights
{
    public const int Radix = 8, Order = 8;

    /// <summary>Another level costs about as many convolutions as this many weights do.</summary>
    private const int FewWeights = 600;

    /// <summary>The even differences that correct a sampled weight. With this many, their error is below that of the splines.</summary>
    private const int Corrections = 6;

    /// <summary>To step over a gap this long costs less than to start another run.</summary>
    private const int ShortGap = 64;

    /// <summary>The weights may be this many times less exact than a fitted density, so that its noise does not look rough.</summary>
    private const double RelativeErrorInMisfits = 20;

    private const int WeightCost = 3;

    /// <summary>The probabilities of the sum of <see cref="Order"/> uniform counts from 0 to <see cref="Radix"/> - 1.</summary>
    private static readonly double[] Spline = Power([.. Enumerable.Repeat(1.0 / Radix, Radix)], (Order * (Radix - 1)) + 1);

    private static readonly double[] Stencil = InverseStencil();

    private readonly Effort effort;

    public SplineWeights(double[] probabilities, Effort effort)
    {
        this.effort = effort;
        double[] weights = probabilities;
        while (weights.Length > FewWeights && Coarsened(weights) is { } coarser)
        {
            weights = coarser;
        }

        Levels.Add(Runs(weights));
    }

    /// <summary>The runs of each level, from the finest.</summary>
    public List<List<WeightRun>> Levels { get; } = [];

    /// <summary>The greatest error of a weight in proportion to itself, besides <see cref="Loss"/>.</summary>
    public double RelativeError => (Levels.Count - 1) * AllowedShare;

    /// <summary>The rest of the error, as a total mass.</summary>
    public double Loss { get; private set; }

    private double AllowedShare => RelativeErrorInMisfits * effort.Misfit;

    /// <summary>The first terms of a series to the power <see cref="Order"/>.</summary>
    private static double[] Power(double[] series, int terms)
    {
        double[] power = [1];
        for (int i = 0; i < Order; i++)
        {
            double[] before = power;
            double Term(int k) => series.Select((factor, j) => k - j >= 0 && k - j < before.Length ? factor * before[k - j] : 0).Sum();
            power = [.. Enumerable.Range(0, terms).Select(Term)];
        }

        return power;
    }

    /// <summary>
    /// The weights of the samples, a radix apart, that undo the spline's blurring. With r the radix, one uniform count is undone by
    /// r sin(t / r) / sin(t), a hypergeometric series in sin²(t), and sin²(t) is the second difference times -1/4.
    /// </summary>
    private static double[] InverseStencil()
    {
        double[] series = new double[Corrections + 1];
        series[0] = 1;
        for (int k = 1; k <= Corrections; k++)
        {
            double odd = (2 * k) - 1;
            series[k] = series[k - 1] * ((odd * odd) - (1.0 / (Radix * Radix))) / (2 * k * ((2 * k) + 1));
        }

        double[] inverse = Power(series, Corrections + 1), stencil = new double[(2 * Corrections) + 1];
        for (int k = Corrections; k >= 0; k--)
        {
            double[] before = [0, .. stencil, 0];
            stencil = [.. Enumerable.Range(0, stencil.Length).Select(i => ((2 * before[i + 1]) - before[i] - before[i + 2]) / 4)];
            stencil[Corrections] += inverse[k];
        }

        return stencil;
    }

    /// <summary>The weight of each spline, read from the samples around its middle. It is 0 where those run out.</summary>
    private static double[] SplinesFor(double[] weights)
    {
        double[] splines = new double[weights.Length / Radix];
        for (int j = 0; j < splines.Length; j++)
        {
            int first = ((j - Corrections) * Radix) + (Spline.Length / 2), last = first + (2 * Corrections * Radix);
            double sum = 0;
            for (int t = 0; t < Stencil.Length && first >= 0 && last < weights.Length; t++)
            {
                sum += Stencil[t] * weights[first + (t * Radix)];
            }

            splines[j] = Math.Max(0, Radix * sum);
        }

        return splines;
    }

    private static double[] Remainder(double[] weights, double[] splines)
    {
        double[] remainder = [.. weights];
        for (int j = 0; j < splines.Length; j++)
        {
            for (int t = 0; t < Spline.Length && splines[j] > 0; t++)
            {
                remainder[(j * Radix) + t] -= splines[j] * Spline[t];
            }
        }

        return remainder;
    }

    /// <summary>Moves what is smooth to the next level, and returns that. Returns null if most of the weights would stay behind.</summary>
    private double[]? Coarsened(double[] weights)
    {
        effort.Spend((long)WeightCost * weights.Length);
        double[] splines = SplinesFor(weights), misfits = Remainder(weights, splines);
        double allowedMass = effort.HarmlessLoss / weights.Length;
        bool IsSlight(double error, int i) => Math.Abs(error) <= (AllowedShare * weights[i]) + allowedMass;

        // Without the splines that cover a rough place, what remains there is positive.
        for (int i = 0; i < weights.Length; i++)
        {
            int firstCovering = Math.Max(0, (i - Spline.Length + Radix) / Radix), lastCovering = Math.Min(splines.Length - 1, i / Radix);
            if (!IsSlight(misfits[i], i) && firstCovering <= lastCovering)
            {
                Array.Clear(splines, firstCovering, lastCovering - firstCovering + 1);
            }
        }

        double[] remainder = Remainder(weights, splines);
        double[] kept = [.. remainder.Select((rest, i) => rest < 0 || IsSlight(rest, i) ? 0 : rest)];
        if (2 * kept.Count(rest => rest > 0) > weights.Count(weight => weight > 0))
        {
            return null;
        }

        Loss += remainder.Select((rest, i) => Math.Max(0, Math.Abs(rest - kept[i]) - (AllowedShare * weights[i]))).Sum();
        Levels.Add(Runs(kept));
        return splines;
    }

    /// <summary>The runs of positive weights. One that is too light to matter is lost.</summary>
    private List<WeightRun> Runs(double[] weights)
    {
        List<WeightRun> runs = [];
        int NextPositive(int from) => Array.FindIndex(weights, from, weight => weight > 0);
        for (int start = NextPositive(0), next; start >= 0; start = next)
        {
            int last = start;
            while ((next = NextPositive(last + 1)) >= 0 && next - last <= ShortGap)
            {
                last = next;
            }

            double[] run = [.. new ArraySegment<double>(weights, start, last - start + 1)];
            bool isLost = weights.Length > FewWeights && run.Sum() <= effort.HarmlessLoss;
            Loss += isLost ? run.Sum() : 0;
            if (!isLost)
            {
                runs.Add(new(start, run));
            }
        }

        return runs;
    }
}
