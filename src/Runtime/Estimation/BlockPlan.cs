namespace Variates;

/// <summary>A checked copy of the options, and the numbered blocks into which they cut a run.</summary>
internal sealed record BlockPlan(
    long Draws, long BlockSize, long Seed, Sampling Sampling, double Confidence, double AbsoluteError, double RelativeError, int Threads)
{
    /// <summary>True when the draws of a block depend on each other, so that the error must come from the spread between blocks.</summary>
    public bool IsReplicated => Sampling is Sampling.LatinHypercube or Sampling.Sobol;

    public bool WantsPrecision => AbsoluteError > 0 || RelativeError > 0;

    public int DrawsPerValue => Sampling == Sampling.Antithetic ? 2 : 1;

    public long Blocks => ((Draws - 1) / BlockSize) + 1;

    public static BlockPlan From(MonteCarloOptions options)
    {
        _ = options ?? throw new ArgumentNullException(nameof(options));
        bool isKnownSampling = options.Sampling is >= Sampling.Independent and <= Sampling.Sobol;
        Require(isKnownSampling, $"Sampling is {options.Sampling}, which names no method.");
        Require(options.Confidence is > 0 and < 1, $"Confidence is {options.Confidence}, but must lie between 0 and 1, as 0.95 does.");
        Require(options.AbsoluteError >= 0, $"AbsoluteError is {options.AbsoluteError}, but must be at least 0.");
        Require(options.RelativeError >= 0, $"RelativeError is {options.RelativeError}, but must be at least 0.");
        Require(options.Threads >= 1, $"Threads is {options.Threads}, but must be at least 1.");
        Require(options.BlockSize >= 2, $"BlockSize is {options.BlockSize}, but must be at least 2.");
        Require(options.Replicates >= 2, $"Replicates is {options.Replicates}, but an error bar takes at least 2.");

        var plan = new BlockPlan(
            options.Draws, options.BlockSize, options.Seed, options.Sampling, options.Confidence,
            options.AbsoluteError, options.RelativeError, options.Threads);

        // The draws must divide evenly into replicates or into antithetic pairs.
        int unit = plan.IsReplicated ? options.Replicates : plan.DrawsPerValue;
        int least = plan.IsReplicated ? unit : 2 * unit;
        Require(plan.Draws >= least, $"Draws is {plan.Draws}, but an error bar takes at least {least}.");
        return plan with
        {
            Draws = plan.Draws / unit * unit,
            BlockSize = plan.IsReplicated ? plan.Draws / unit : plan.BlockSize / unit * unit,
        };

        static void Require(bool holds, FormattableString message)
        {
            if (!holds)
            {
                throw new ArgumentException(FormattableString.Invariant(message), nameof(options));
            }
        }
    }

    public long DrawsIn(long block) => Math.Min(BlockSize, Draws - (block * BlockSize));
}
