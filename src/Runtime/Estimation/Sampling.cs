namespace Variates;

/// <summary>How the points of the unit cube are chosen that a law's <c>Transform</c> turns into draws.</summary>
public enum Sampling
{
    /// <summary>Independent uniform points.</summary>
    Independent,

    /// <summary>Independent pairs u and 1 − u. Best for a function that is monotone in each coordinate.</summary>
    Antithetic,

    /// <summary>
    /// Replicates of n points, one in each of n equal slices of every coordinate. Best for a function that is nearly a sum of
    /// one-variable terms.
    /// </summary>
    LatinHypercube,

    /// <summary>
    /// Replicates of scrambled Sobol' points, in up to 256 dimensions. Best for a smooth function, with a power of two of
    /// points in each replicate.
    /// </summary>
    Sobol,
}
