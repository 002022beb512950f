namespace Variates;

/// <summary>
/// Turns a coin of unknown probability p into one of probability Cp. It is not branch-free, and takes a random number of flips.
/// </summary>
/// <remarks>M. Huber, "Nearly optimal Bernoulli factories for linear functions" (2016).</remarks>
public sealed class BernoulliFactory
{
    // Huber's choices, which bound the mean number of flips by 9.5 C / margin: each stage spends half the margin, and ends at 4.6 / margin.
    private const double WidestMargin = 0.644;
    private const double StageLength = 4.6;

    private readonly double _multiplier;
    private readonly double _margin;

    /// <summary>Creates the factory for f(p) = Cp.</summary>
    /// <param name="multiplier">The constant C, at least 0.</param>
    /// <param name="margin">
    /// A number between 0 and 1 for which you know that Cp &lt;= 1 − margin. The flips cannot show whether that is so.
    /// </param>
    public BernoulliFactory(double multiplier, double margin)
    {
        _multiplier = multiplier >= 0 && double.IsFinite(multiplier)
            ? multiplier
            : throw new ArgumentOutOfRangeException(nameof(multiplier), multiplier, "The multiplier must be finite and at least 0.");
        _margin = margin is > 0 and < 1
            ? Math.Min(margin, WidestMargin)
            : throw new ArgumentOutOfRangeException(nameof(margin), margin, "The margin must lie between 0 and 1.");
    }

    private interface ICoin
    {
        bool Flip<TRng>(ref TRng rng) where TRng : struct, IRandomSource;
    }

    /// <summary>Returns true with probability Cp, where p is the probability that a draw of <paramref name="coin"/> is true.</summary>
    public bool Sample<TRng>(ref TRng rng, IDistribution<bool> coin) where TRng : struct, IRandomSource =>
        Run(ref rng, new LawCoin(coin ?? throw new ArgumentNullException(nameof(coin))));

    /// <summary>
    /// Returns true with probability Cp, where each call of <paramref name="coin"/> is independently true with probability p.
    /// </summary>
    public bool Sample<TRng>(ref TRng rng, Func<bool> coin) where TRng : struct, IRandomSource =>
        Run(ref rng, new DelegateCoin(coin ?? throw new ArgumentNullException(nameof(coin))));

    private bool Run<TRng, TCoin>(ref TRng rng, TCoin coin) where TRng : struct, IRandomSource where TCoin : struct, ICoin
    {
        if (_multiplier <= 1)
        {
            return Uniform.FromBits(rng.NextUInt64()) < _multiplier && coin.Flip(ref rng);
        }

        // Throughout, what remains is to flip a coin of probability (multiplier * p)^power.
        double multiplier = _multiplier, margin = _margin, power = 1;
        while (power > 0)
        {
            if (power < StageLength / margin)
            {
                // Heads settles one factor. Tails trades it for a geometric number G of them, with P(G > g) = multiplier^-g.
                power += coin.Flip(ref rng) ? -1 : Math.Floor(-Math.Log(Uniform.FromBits(rng.NextUInt64())) / Math.Log(multiplier));
                continue;
            }

            // A high power is split into a known coin, which mostly fails, and the same power of a larger multiplier.
            margin /= 2;
            multiplier *= 1 + margin;
            if (Uniform.FromBits(rng.NextUInt64()) >= Math.Pow(1 + margin, -power))
            {
                return false;
            }
        }

        return true;
    }

    private readonly struct LawCoin(IDistribution<bool> law) : ICoin
    {
        public bool Flip<TRng>(ref TRng rng) where TRng : struct, IRandomSource => law.Sample(ref rng);
    }

    private readonly struct DelegateCoin(Func<bool> flip) : ICoin
    {
        public bool Flip<TRng>(ref TRng rng) where TRng : struct, IRandomSource => flip();
    }
}
