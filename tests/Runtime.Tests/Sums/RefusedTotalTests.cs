using System.Globalization;

namespace Variates.Runtime.Tests.Sums;

public class RefusedTotalTests
{
    [Theory]
    [InlineData("sum(normal, uniform)", "VAR006", 4, "not whole")]
    [InlineData("sum(2.5, uniform)", "VAR006", 4, "is 2.5")]
    [InlineData("sum(poisson(3) - 1, uniform)", "VAR006", 4, "down to -1")]
    [InlineData("order(6, 5, uniform)", "VAR006", 6, "from 1 to n")]
    [InlineData("exponential(1) / poisson(3)", "VAR005", 0, "divisor is 0")]
    [InlineData("truncate(uniform + uniform, 3, 4)", "VAR002", 0, "no probability")]
    [InlineData("truncate(normal + uniform, 20, inf)", "VAR011", 0, "less than 1e-14")]
    [InlineData("uniform(0, 1e400) + exponential(2)", "VAR011", 0, "range of a double")]
    [InlineData("normal(0, 1e200) * normal(0, 1e200)", "VAR011", 0, "range of a double")]
    [InlineData("poisson(1e6) * poisson(1e6)", "VAR011", 0, "too many pairs")]
    public void A_refusal_names_its_cause_and_its_place(string law, string id, int position, string cause)
    {
        LawException refusal = Assert.Throws<LawException>(() => Sampler.Parse(law));

        Assert.Equal((id, position), (refusal.Id, refusal.Position));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    /// <summary>Each of these is a normal law, or the greater of two, to well within the tolerance that is suggested.</summary>
    [Theory]
    [InlineData("sum(1e15, uniform(-1, 1))", "computations of it disagree", "normal(0, sqrt(1e15 / 3))")]
    [InlineData("max(poisson(1e12), normal(1e12, 1e6))", "too many values to list", "order(2, 2, normal(1e12, 1e6))")]
    public void What_misses_the_promise_builds_at_the_tolerance_that_its_refusal_suggests(string law, string cause, string known)
    {
        string message = Assert.Throws<LawException>(() => Sampler.Parse(law)).Message;
        double suggested = double.Parse(message.Split("Set Tolerance to ")[1].Split(' ')[0], CultureInfo.InvariantCulture);

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Accuracy.AssertInverts(Sampler.Parse(law, suggested, CancellationToken.None), Sampler.Parse(known).Cdf, suggested);
    }

    [Fact]
    public void Too_many_atoms_are_merged_within_a_looser_tolerance()
    {
        const string Law = "discreteuniform(0, 699) + discreteuniform(0, 499) / (500 * pi)";
        const double Tolerance = 1e-4;
        static double Cdf(double x) => (Math.Floor(x) + Math.Min(1, (Math.Floor((x - Math.Floor(x)) * 500 * Math.PI) + 1) / 500)) / 700;

        Assert.Contains("350,000 atoms", Assert.Throws<LawException>(() => Sampler.Parse(Law)).Message, StringComparison.Ordinal);
        Accuracy.AssertInverts(Sampler.Parse(Law, Tolerance, CancellationToken.None), Cdf, Tolerance);
    }
}
