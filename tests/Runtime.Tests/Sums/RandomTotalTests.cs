using static System.FormattableString;

namespace Variates.Runtime.Tests.Sums;

public class RandomTotalTests
{
    private const int Draws = 20_000;

    /// <summary>By the inequality of Dvoretzky, Kiefer and Wolfowitz, a right law is further from a sample once in 130,000 tries.</summary>
    private static readonly double Allowed = 2.5 / Math.Sqrt(Draws);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    public static TheoryData<int> FewSeeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_expression_agrees_with_a_simulation_of_its_parts(int seed)
    {
        var random = new XoshiroRandom((ulong)seed);
        var expression = RandomExpression.Of(random, depth: 2);

        double distance = Distance(Sampler.Parse(expression.Text), () => expression.Draw(random));

        Assert.True(distance <= Allowed, Invariant($"{expression.Text} is {distance} from its simulation"));
    }

    /// <summary>A simulation shows two digits. Two routes to one law show all eight.</summary>
    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void The_grouping_of_terms_or_factors_does_not_change_the_law(int seed)
    {
        var random = new XoshiroRandom((ulong)seed);
        string Part() => RandomExpression.Of(random, depth: 0).Text;
        (string a, string b, string c, char sign) = (Part(), Part(), Part(), seed % 2 == 0 ? '+' : '*');

        Accuracy.AssertInverts(Sampler.Parse($"({a} {sign} {b}) {sign} {c}"), Sampler.Parse($"{a} {sign} ({b} {sign} {c})").Cdf);
    }

    [Fact]
    public void The_simulation_tells_a_slightly_wrong_law()
    {
        var random = new XoshiroRandom(1);

        Assert.True(Distance(Sampler.Parse("uniform + uniform(0, 1.06)"), () => random.NextDouble() + random.NextDouble()) > Allowed);
    }

    /// <summary>The greatest distance from u to the sample's CDF at the draw for u.</summary>
    private static double Distance(Sampler<double> law, Func<double> draw)
    {
        // The simulation adds in doubles, and so may miss an atom by its rounding.
        const double Rounding = 1e-13;
        double[] sample = [.. Enumerable.Range(0, Draws).Select(_ => draw())];
        return Accuracy.Uniforms.Max(u =>
        {
            double x = law.Transform(u), slack = Rounding * Math.Abs(x);
            double below = sample.Count(y => y < x - slack), upTo = sample.Count(y => y <= x + slack);
            return Math.Max(u - (upTo / Draws), (below / Draws) - u);
        });
    }
}
