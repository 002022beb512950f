using Variates.Compiler.Laws;
using static System.FormattableString;

namespace Variates;

public static partial class Sampler
{
    /// <summary>Makes the Dirichlet law of vectors that sum to 1. A draw takes one word for each component but the last.</summary>
    /// <param name="alpha">Two or more concentrations, of any size. A component whose concentration is 0 is always 0.</param>
    /// <exception cref="ArgumentException">There are fewer than two, one is negative or not finite, or all are 0.</exception>
    public static VectorSampler<double> Dirichlet(ReadOnlySpan<double> alpha)
    {
        double[] totals = TotalsFromEach(alpha, nameof(alpha));
        if (!(totals[0] > 0 && double.IsFinite(totals[0])))
        {
            throw new ArgumentException(
                Invariant($"The concentrations total {totals[0]}, which must be positive and finite."), nameof(alpha));
        }

        return new(new DirichletRecursion(alpha.ToArray(), totals));
    }

    /// <summary>Makes the law of the counts of outcomes in n trials. A draw takes one word for each outcome but the last.</summary>
    /// <param name="n">The number of trials.</param>
    /// <param name="p">The probabilities of two or more outcomes, which total 1 within 1e-9.</param>
    /// <exception cref="ArgumentException">n or a probability is negative, there are fewer than two, or they do not total 1.</exception>
    public static VectorSampler<int> Multinomial(int n, ReadOnlySpan<double> p)
    {
        if (n < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(n), n, "The number of trials must be at least 0.");
        }

        double[] totals = TotalsFromEach(p, nameof(p));
        if (!(Math.Abs(totals[0] - 1) <= LawBuilder.Slack))
        {
            throw new ArgumentException(Invariant($"The probabilities total {totals[0]}, not 1. Divide them by their sum."), nameof(p));
        }

        return new(new MultinomialRecursion(n, p.ToArray(), totals));
    }

    /// <summary>Checks the numbers, and sums them from each to the last. Subtracting from the total would lose the small ones.</summary>
    private static double[] TotalsFromEach(ReadOnlySpan<double> values, string name)
    {
        if (values.Length < 2)
        {
            throw new ArgumentException(Invariant($"There must be at least two components, not {values.Length}."), name);
        }

        double[] totals = new double[values.Length + 1];
        for (int i = values.Length - 1; i >= 0; i--)
        {
            if (!(values[i] >= 0 && double.IsFinite(values[i])))
            {
                throw new ArgumentException(Invariant($"{name}[{i}] is {values[i]}, but must be finite and at least 0."), name);
            }

            totals[i] = values[i] + totals[i + 1];
        }

        return totals;
    }
}
