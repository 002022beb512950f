using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Evaluates the generating function of a count at a law: a polynomial, with convolution in place of multiplication.</summary>
internal static class GeneratingFunction
{
    /// <summary>The mixture of the sums of <paramref name="first"/> copies and more. That is a multiple of the splines' order.</summary>
    public static FittedMeasure At(Copies copies, Wide first, SplineWeights count, Effort effort)
    {
        // Each uniform count takes its share of the first copies, which makes its sum smooth from the start.
        FittedMeasure uniform = copies.Sum(first / SplineWeights.Order);
        List<(FittedMeasure, FittedMeasure)> parts = [];
        for (int level = 0; level < count.Levels.Count; level++)
        {
            if (level > 0)
            {
                uniform = Widened(uniform, copies, effort);
                copies = new(copies.Sum(SplineWeights.Radix), effort);
            }

            if (count.Levels[level] is { Count: > 0 } runs)
            {
                FittedMeasure spline = Copies.Sum(SplineWeights.Order, uniform, effort);
                FittedMeasure[] powers = Powers(spline, copies, runs.Sum(run => run.Weights.Length), effort);
                parts.AddRange(runs.Select(run => (Polynomial(run.Weights, powers, copies, effort), copies.Sum(run.Start))));
            }
        }

        return (parts is [(var only, { IsZero: true })] ? only : Superposition.Of(parts, effort)).Normalized();
    }

    /// <summary>Adds a uniform number of copies, from 0 to the radix less 1, one binary digit at a time.</summary>
    private static FittedMeasure Widened(FittedMeasure uniform, Copies copies, Effort effort)
    {
        for (int digit = 1; digit < SplineWeights.Radix; digit *= 2)
        {
            uniform = Superposition.Of([(uniform, FittedMeasure.Zero()), (uniform, copies.Sum(digit))], effort).Normalized();
        }

        return uniform;
    }

    /// <summary>A law with no copy added, with one, and so on, up to the square root of the number of weights.</summary>
    private static FittedMeasure[] Powers(FittedMeasure start, Copies copies, int weights, Effort effort)
    {
        var powers = new FittedMeasure[(int)Math.Ceiling(Math.Sqrt(weights))];
        for (int k = 0; k < powers.Length; k++)
        {
            powers[k] = k == 0 ? start : start.IsZero ? copies.Sum(k) : Superposition.Add(powers[k - 1], copies.Term, effort);
        }

        return powers;
    }

    /// <summary>The method of Paterson and Stockmeyer: Horner's rule in steps of √n powers, with 2√n convolutions in all.</summary>
    private static FittedMeasure Polynomial(double[] weights, FittedMeasure[] powers, Copies copies, Effort effort)
    {
        int block = powers.Length;
        FittedMeasure? higher = null;
        for (int start = (weights.Length - 1) / block * block; start >= 0; start -= block)
        {
            IEnumerable<int> present = Enumerable.Range(0, Math.Min(block, weights.Length - start)).Where(k => weights[start + k] > 0);
            List<(FittedMeasure, FittedMeasure)> terms = [.. present.Select(k => (FittedMeasure.Zero(weights[start + k]), powers[k]))];
            if (higher is not null)
            {
                terms.Add((higher, copies.Sum(block)));
            }

            higher = Superposition.Of(terms, effort);
        }

        return higher!;
    }
}
