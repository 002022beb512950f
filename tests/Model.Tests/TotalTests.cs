namespace Variates.Model.Tests;

/// <summary>Totals in attributes, which are computed when the tests are built.</summary>
public partial class TotalTests
{
    private const string ClaimsText = "sum(poisson(3), gamma(2, 1))";

    [Fact]
    public void A_total_has_the_same_bits_at_build_time_and_at_run_time()
    {
        Xoshiro256PlusPlus first = new(seed: 1), second = new(seed: 1);
        double[] built = new double[1000], parsed = new double[built.Length];

        Claims.Fill(ref first, built);
        Sampler.Parse(ClaimsText).Fill(ref second, parsed);

        Assert.Equal(built, parsed);
    }

    [Fact]
    public void A_total_of_counts_draws_an_int_and_can_be_a_parent()
    {
        int dice = TwoDice.Transform(0.5);

        Assert.Equal(7, dice);
        Assert.Equal(1.75, Share.Transform(0.25, dice), 1e-12);
    }

    [Fact]
    public void A_total_with_an_atom_can_be_a_parent()
    {
        Assert.Equal(0, Claims.Transform(0.01));
        Assert.Equal(Math.Log(2), Delay.Transform(0.5, 0), 1e-9);
        Assert.Equal(Math.Log(2) / 5, Delay.Transform(0.5, 4), 1e-9);
    }

    [Fact]
    public void A_total_is_cut_and_weighted_like_any_piece()
    {
        // Below 1 the sum of two uniforms has the CDF x² / 2.
        Assert.Equal(0.25 + (0.75 * 0.36), LowerHalf.Cdf(0.6), 1e-8);
        Assert.Equal(0.6, LowerHalf.Transform(0.25 + (0.75 * 0.36)), 1e-8);
        Assert.Equal(-0.25 + (0.75 * 2 / 3), LowerHalf.Mean, 1e-8);
    }

    [Piecewise(Family = ClaimsText)]
    private static partial class Claims;

    [ConditionalOn(typeof(Claims))]
    [Piecewise(Family = "exponential(1 + Claims)")]
    private static partial class Delay;

    [Piecewise(Family = "sum(2, discreteuniform(1, 6))")]
    private static partial class TwoDice;

    [ConditionalOn(typeof(TwoDice))]
    [Piecewise(Family = "uniform(0, TwoDice)")]
    private static partial class Share;

    [Atom(-1, 0.25)]
    [Piecewise(0, 1, Family = "uniform + uniform", Weight = 0.75)]
    private static partial class LowerHalf;
}
