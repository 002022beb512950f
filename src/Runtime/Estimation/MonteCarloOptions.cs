namespace Variates;

/// <summary>The settings of a run. All but <see cref="Threads"/> may change the result; the machine does not.</summary>
/// <param name="draws">The number of draws, or the cap on it when a precision is wanted.</param>
/// <param name="seed">The key of the <see cref="Philox4x32"/> streams.</param>
public sealed class MonteCarloOptions(long draws, long seed)
{
    /// <summary>
    /// The number of draws, or the cap on it when a precision is wanted. It is rounded down to whole pairs or equal replicates.
    /// </summary>
    public long Draws { get; } = draws;

    /// <summary>The key of the <see cref="Philox4x32"/> streams. Block b reads stream b.</summary>
    public long Seed { get; } = seed;

    /// <summary>How points are chosen; independently by default.</summary>
    public Sampling Sampling { get; set; }

    /// <summary>The level of the confidence interval; 0.95 by default.</summary>
    public double Confidence { get; set; } = 0.95;

    /// <summary>If positive, the run stops once the interval is reliable and its half-width is at most this.</summary>
    public double AbsoluteError { get; set; }

    /// <summary>
    /// If positive, the run stops once the interval is reliable and its half-width is at most this fraction of the estimate.
    /// </summary>
    public double RelativeError { get; set; }

    /// <summary>The most threads to use; 1 by default. With more, the function must be safe to call from several at once.</summary>
    public int Threads { get; set; } = 1;

    /// <summary>The draws in a block of independent or antithetic sampling; 4,096 by default. Lower it for a very slow function.</summary>
    public int BlockSize { get; set; } = 4096;

    /// <summary>
    /// The number of independent replicates, each one block, that share the draws of Latin hypercube or Sobol' sampling; 16 by default.
    /// </summary>
    public int Replicates { get; set; } = 16;
}
