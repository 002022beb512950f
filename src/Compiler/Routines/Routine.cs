namespace Variates.Compiler.Routines;

/// <summary>
/// A function of up to eight doubles that a program calls, and that lives once in the library. Compiled libraries store
/// these numbers, so a member keeps its number and its meaning for good.
/// </summary>
/// <remarks>
/// A quick routine is vectorized and serves everyday arguments. For others it gives NaN, and <see cref="Quantile"/> then takes over.
/// </remarks>
internal enum Routine
{
    /// <summary>(u, shape): the quantile of the gamma law of rate 1.</summary>
    QuickGamma = 1,

    /// <summary>(u, a, b): the quantile of x / (1 - x), where x has the beta law.</summary>
    QuickOdds = 2,

    /// <summary>(u, mean).</summary>
    QuickPoisson = 3,

    /// <summary>(u, p, n).</summary>
    QuickBinomial = 4,

    /// <summary>(u, r, p).</summary>
    QuickNegativeBinomial = 5,

    /// <summary>
    /// (candidate, u, arguments...): the candidate, or if that is NaN, the quantile of a family. This number and the next two
    /// start ranges, to which the family's number in <see cref="FamilyLaws"/> is added.
    /// </summary>
    Quantile = 1000,

    /// <summary>(u, from, to, arguments...): the quantile of a family that is cut to an interval.</summary>
    CutQuantile = 2000,

    /// <summary>(x, arguments...): the CDF of a family.</summary>
    Cdf = 3000,
}
