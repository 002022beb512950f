using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The sums of fixed numbers of copies of one law, by doubling. Each is kept, so that its neighbours take one more step.</summary>
internal sealed class Copies(FittedMeasure term, Effort effort)
{
    private readonly Dictionary<Wide, FittedMeasure> sums = new() { [Wide.Zero] = FittedMeasure.Zero(), [Wide.One] = term };

    public FittedMeasure Term => term;

    public static FittedMeasure Sum(Wide count, FittedMeasure term, Effort effort) => new Copies(term, effort).Sum(count);

    /// <summary>The sum of a whole number of copies, as that of two halves.</summary>
    public FittedMeasure Sum(Wide count)
    {
        if (!sums.TryGetValue(count, out FittedMeasure? sum))
        {
            // An odd count adds one copy to an even one, so that each binary digit costs one doubling.
            Wide half = Wide.Floor(count / 2);
            Wide first = 2 * half == count ? half : 1;
            sum = sums.TryGetValue(half, out FittedMeasure? lower) && sums.TryGetValue(count - half, out FittedMeasure? upper)
                ? Superposition.Add(lower, upper, effort)
                : Superposition.Add(Sum(count - first), Sum(first), effort);
            sums[count] = sum;
        }

        return sum;
    }
}
