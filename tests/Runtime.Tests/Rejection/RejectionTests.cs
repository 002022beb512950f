using Variates.Runtime.Tests.Estimation;

namespace Variates.Runtime.Tests.Rejection;

public class RejectionTests
{
    [Fact]
    public void Accepted_vectors_follow_the_target()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        var points = new (double X, double Y)[50_000];
        AcceptReject.FromRatio(UnitCube.Square, p => p.X * p.Y * p.Y, bound: 1).Fill(ref rng, points);
        Assert.Equal(2.0 / 3, points.Average(p => p.X), 0.004);
        Assert.Equal(3.0 / 4, points.Average(p => p.Y), 0.004);
    }

    [Theory]
    [InlineData(2.5, "is 2.5, but it must lie from 0 to the bound 2")]
    [InlineData(-1, "is -1")]
    [InlineData(double.NaN, "is NaN")]
    [InlineData(0, "None of 1000 proposals")]
    public void A_broken_bound_and_a_hopeless_target_are_reported(double ratio, string message)
    {
        var rng = new Xoshiro256PlusPlus(seed: 2);
        AcceptReject<double> sampler = AcceptReject.FromRatio(UnitCube.Line, _ => ratio, bound: 2, maxTrials: 1000);
        Assert.Contains(message, Assert.Throws<InvalidOperationException>(() => sampler.Sample(ref rng)).Message);
    }

    [Theory]
    [InlineData(2, 0.2, 0.4)]
    [InlineData(2, 0.05, 0.475)]
    [InlineData(10, 0.9, 0.01)]
    [InlineData(1.000001, 0.3, 0.7)]
    [InlineData(0.5, 0.5, 0.6)]
    [InlineData(3, 0.5, 0)]
    public void The_factorys_frequency_is_Cp_within_Hubers_bound_on_flips(double multiplier, double margin, double p)
    {
        const int Trials = 40_000;
        var factory = new BernoulliFactory(multiplier, margin);
        var rng = new Xoshiro256PlusPlus(seed: 3);
        long flips = 0;
        var coin = new UnitCube<bool>(1, u => ++flips > 0 && u[0] < p);

        double wanted = multiplier * p;
        double frequency = Enumerable.Range(0, Trials).Count(_ => factory.Sample(ref rng, coin)) / (double)Trials;
        Assert.Equal(wanted, frequency, 3.5 * Math.Sqrt(wanted * (1 - wanted) / Trials));
        Assert.InRange(flips, 1, Trials * 9.5 * multiplier / margin);
    }

    [Fact]
    public void The_factory_ends_even_when_the_margin_is_untrue()
    {
        var rng = new Xoshiro256PlusPlus(seed: 4);
        Assert.True(new BernoulliFactory(5, 0.1).Sample(ref rng, () => true));
        Assert.Throws<ArgumentOutOfRangeException>(() => new BernoulliFactory(2, 0));
    }
}
