using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Variates.Model.Tests;

public class MathNetInteropTests
{
    [Fact]
    public void A_real_model_answers_as_Math_NETs_own_law_does()
    {
        IContinuousDistribution ours = Waiting.Law.ToMathNet(new Random(1));
        var theirs = new Exponential(0.3);
        Func<IContinuousDistribution, double>[] questions =
        [
            d => d.Mean, d => d.StdDev, d => d.Median, d => d.Minimum, d => d.Maximum,
            d => d.Density(2), d => d.DensityLn(2), d => d.CumulativeDistribution(2),
        ];
        Assert.All(questions, ask => Assert.Equal(ask(theirs), ask(ours), 1e-10));
        Assert.Throws<NotSupportedException>(() => ours.Entropy);

        IEnumerable<double> draws = Matrix<double>.Build.Random(400, 500, ours).Enumerate();
        Fit.AssertKolmogorovSmirnov(draws, theirs.CumulativeDistribution, x => Exponential.CDF(0.306, x));
    }

    [Fact]
    public void An_integer_model_answers_as_Math_NETs_own_law_does()
    {
        IDiscreteDistribution ours = Arrivals.Law.ToMathNet();
        Func<IDiscreteDistribution, double>[] questions =
        [
            d => d.Variance, d => d.Median, d => d.Minimum, d => d.Maximum,
            d => d.Probability(25), d => d.ProbabilityLn(25), d => d.CumulativeDistribution(25),
        ];
        Assert.All(questions, ask => Assert.Equal(ask(new Poisson(30)), ask(ours), 1e-10));

        int[] filled = new int[100];
        ours.RandomSource = new Random(2);
        ours.Samples(filled);
        Assert.Equal(filled, Arrivals.Law.ToMathNet(new Random(2)).Samples().Take(100));
    }
}
