using MathNet.Numerics.Distributions;

namespace Variates.Model.Tests;

public class ChainTests
{
    private static readonly double[,] Transitions = { { 1 / 2.0, 1 / 2.0, 0 }, { 1 / 2.0, 1 / 4.0, 1 / 4.0 }, { 0, 1 / 3.0, 2 / 3.0 } };

    [Fact]
    public void The_three_state_chain_knows_its_matrix_paths_and_stationary_law()
    {
        Assert.Equal([1, 2, 3], ThreeStates.States.ToArray());
        Assert.Equal(Transitions.Cast<double>(), ThreeStates.TransitionMatrix().Cast<double>(), Close);
        Assert.Equal([4 / 11.0, 4 / 11.0, 3 / 11.0], ThreeStates.StationaryDistribution(), Close);
        Assert.Equal(1 / 8.0, ThreeStates.PathProbability(1, [2, 3]), 1e-15);
        Assert.Equal(0, ThreeStates.PathProbability(1, [3]));

        static bool Close(double left, double right) => Math.Abs(left - right) < 1e-15;
    }

    [Fact]
    public void A_chain_that_may_start_at_any_count_keeps_the_members_of_its_closed_states()
    {
        Assert.Equal([0, 1], Survivors.States.ToArray());
        Assert.Equal(0.9, Survivors.TransitionMatrix()[1, 1], 1e-15);
        Assert.Equal([1, 0], Survivors.StationaryDistribution());
        Assert.Equal(Binomial.PMF(0.9, 5, 4) * Binomial.PMF(0.9, 4, 2), Survivors.PathProbability(5, [4, 2]), 1e-13);
        Assert.Equal(0, Survivors.PathProbability(1, [-1, 0]));
    }

    [Fact]
    public void A_walk_repeats_SampleGiven_and_follows_the_matrix()
    {
        Xoshiro256PlusPlus rng = new(seed: 1), again = new(seed: 1);
        int[] path = new int[Fit.Draws];
        ThreeStates.Walk(ref rng, 3, path);

        int state = 3;
        Assert.True(path.All(next => next == (state = ThreeStates.SampleGiven(ref again, state))));
        Assert.Equal(again.NextUInt64(), rng.NextUInt64());
        for (int from = 0; from < 3; from++)
        {
            IEnumerable<int> successors = path.Zip(path.Skip(1)).Where(step => step.First == from + 1).Select(step => step.Second - 1);
            Fit.AssertChiSquare(successors, 3, to => Transitions[from, to], to => (0.97 * Transitions[from, to]) + (to == 1 ? 0.03 : 0));
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => ThreeStates.Walk(ref rng, 4, path));
    }

    [Fact]
    public void A_continuous_chain_has_normal_innovations()
    {
        var rng = new Xoshiro256PlusPlus(seed: 2);
        double[] path = new double[Fit.Draws];
        Autoregression.Walk(ref rng, 0, path);
        Fit.AssertKolmogorovSmirnov(
            path.Zip(path.Skip(1), (x, next) => next - (0.8 * x)), x => Normal.CDF(0, 0.6, x), x => Normal.CDF(0, 0.62, x));
    }
}
