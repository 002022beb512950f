namespace Variates;

/// <summary>Creates samplers that draw from a proposal until a draw is accepted, for a target that only code can describe.</summary>
public static class AcceptReject
{
    // At an acceptance rate of 1 in 100,000, this many failures in a row have probability e^-100.
    private const int DefaultTrials = 10_000_000;

    /// <summary>Creates a sampler of the law whose density is proportional to <paramref name="density"/>.</summary>
    /// <param name="proposal">A law whose density g is positive wherever the target's is.</param>
    /// <param name="density">The target's density f, which need not integrate to 1.</param>
    /// <param name="bound">A number M with f(x) &lt;= M g(x) for every x.</param>
    /// <param name="maxTrials">The most proposals that one draw may take.</param>
    public static AcceptReject<double> FromDensity(
        IUnivariateDistribution<double> proposal, Func<double, double> density, double bound, int maxTrials = DefaultTrials)
    {
        _ = density ?? throw new ArgumentNullException(nameof(density));
        return FromRatio(proposal, Ratio, bound, maxTrials);

        double Ratio(double x)
        {
            // A law with a density gives no probability to an atom of the proposal.
            double target = proposal.Probability(x) > 0 ? 0 : density(x);
            return target == 0 ? 0 : target / proposal.Density(x);
        }
    }

    /// <summary>
    /// Creates a sampler of the proposal's law reweighted by <paramref name="ratio"/>. The proposal may be discrete, or a vector.
    /// </summary>
    /// <param name="proposal">Any law.</param>
    /// <param name="ratio">The target's density or mass over the proposal's, up to a constant factor.</param>
    /// <param name="bound">A number that the ratio never exceeds.</param>
    /// <param name="maxTrials">The most proposals that one draw may take.</param>
    public static AcceptReject<T> FromRatio<T>(
        IDistribution<T> proposal, Func<T, double> ratio, double bound, int maxTrials = DefaultTrials)
    {
        _ = proposal ?? throw new ArgumentNullException(nameof(proposal));
        _ = ratio ?? throw new ArgumentNullException(nameof(ratio));
        if (!(bound > 0 && double.IsFinite(bound)))
        {
            throw new ArgumentOutOfRangeException(nameof(bound), bound, "The bound must be positive and finite.");
        }

        if (maxTrials <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(maxTrials), maxTrials, "A draw takes at least one trial.");
        }

        return new(proposal, ratio, bound, maxTrials);
    }
}

/// <summary>Von Neumann's accept–reject method. It is not branch-free, and takes a random number of words a draw.</summary>
/// <typeparam name="T">A draw.</typeparam>
public sealed class AcceptReject<T>
{
    // A tight bound is met with equality, where rounding may put the ratio just above it.
    private const double RoundingAllowance = 1 + 1e-12;

    private readonly IDistribution<T> _proposal;
    private readonly Func<T, double> _ratio;
    private readonly double _bound;
    private readonly int _maxTrials;

    internal AcceptReject(IDistribution<T> proposal, Func<T, double> ratio, double bound, int maxTrials) =>
        (_proposal, _ratio, _bound, _maxTrials) = (proposal, ratio, bound, maxTrials);

    /// <summary>Returns one draw.</summary>
    /// <exception cref="InvalidOperationException">A proposal broke the bound, or none was accepted within the trials allowed.</exception>
    public T Sample<TRng>(ref TRng rng) where TRng : struct, IRandomSource
    {
        for (int trial = 0; trial < _maxTrials; trial++)
        {
            T draw = _proposal.Sample(ref rng);
            double ratio = _ratio(draw);
            if (!(ratio >= 0 && ratio <= _bound * RoundingAllowance))
            {
                string fault = FormattableString.Invariant(
                    $"At {DrawText.Of(draw)} the ratio of target to proposal is {ratio}, but it must lie from 0 to the bound {_bound}.");
                throw new InvalidOperationException(fault + " Earlier draws do not follow the target either.");
            }

            if (Uniform.FromBits(rng.NextUInt64()) * _bound < ratio)
            {
                return draw;
            }
        }

        throw new InvalidOperationException(
            $"None of {_maxTrials} proposals was accepted. Lower the bound, choose a proposal nearer to the target, or raise maxTrials.");
    }

    /// <summary>Writes the draws that repeated calls of <see cref="Sample"/> would return.</summary>
    public void Fill<TRng>(ref TRng rng, Span<T> into) where TRng : struct, IRandomSource
    {
        foreach (ref T draw in into)
        {
            draw = Sample(ref rng);
        }
    }
}
