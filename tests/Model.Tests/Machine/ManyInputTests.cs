namespace Variates.Model.Tests.Machine;

/// <summary>A program with more inputs than the block machine has parameters gets them as columns, a block at a time.</summary>
public partial class ManyInputTests
{
    // Several blocks, and a last one that is not a whole vector.
    private const int Length = 1003;

    [Fact]
    public void Spans_of_seven_inputs_give_the_draws_of_Sample()
    {
        var random = new Random(1);
        double[][] x = [.. Enumerable.Range(0, 7).Select(_ => Enumerable.Range(0, Length).Select(_ => random.NextDouble()).ToArray())];
        Xoshiro256PlusPlusX8 filling = new(1), sampling = new(1);
        double[] filled = new double[Length], sampled = new double[Length];
        Regression.FillGiven(ref filling, filled, x[0], x[1], x[2], x[3], x[4], x[5], x[6]);
        for (int i = 0; i < Length; i++)
        {
            sampled[i] = Regression.Sample(ref sampling, x[0][i], x[1][i], x[2][i], x[3][i], x[4][i], x[5][i], x[6][i]);
        }

        Assert.Equal(sampled, filled);
    }

    [ConditionalOn("x1", 0, 1), ConditionalOn("x2", 0, 1), ConditionalOn("x3", 0, 1), ConditionalOn("x4", 0, 1)]
    [ConditionalOn("x5", 0, 1), ConditionalOn("x6", 0, 1), ConditionalOn("x7", 0, 1)]
    [Piecewise(Family = "normal(x1 + 2 * x2 + 3 * x3 + 4 * x4 + 5 * x5 + 6 * x6, 1 + x7)")]
    private static partial class Regression;
}
