using Variates.Compiler.Programs;

namespace Variates.Compiler.Tests.Models;

/// <summary>Tables of bounded laws whose density dips, which keep the share itself and grade their cells toward the valley.</summary>
public class ValleyTableTests
{
    // The promise for a law that depends on a continuous input.
    private const double Tolerance = 1e-10;

    private const int Draws = 20_000;

    [Fact]
    public void A_valley_at_one_level_of_u_is_found_without_the_inputs()
    {
        SamplerProgram program = Compile("[ConditionalOn('r', 0, 1)] [Piecewise(0, '2 * pi', Cdf = '(x + r * sin(x)) / (2 * pi)')]");
        Assert.DoesNotContain(program.Nodes, node => node.Operation is Operation.Polynomial1 or Operation.Sqrt or Operation.Divide);
        AssertInverts(program, (x, r) => (x + (r * Math.Sin(x))) / (2 * Math.PI), valley: _ => Math.PI);
    }

    [Fact]
    public void A_valley_that_moves_is_followed()
    {
        SamplerProgram program = Compile("[ConditionalOn('a', 0, 1)] [Piecewise(0, 3, Density = '0.05 + (x - 1 - a / 8)^2', Weight = 1)]");
        static double Area(double x, double a) => (0.05 * x) + ((Math.Pow(x - 1 - (a / 8), 3) + Math.Pow(1 + (a / 8), 3)) / 3);
        AssertInverts(program, (x, a) => Area(x, a) / Area(3, a), valley: a => 1 + (a / 8));
    }

    private static SamplerProgram Compile(string law)
    {
        SamplerProgram program = Assert.Single(Written.Compile(law).Components).Sampler!;
        Assert.Contains(program.Nodes, node => node.Operation == Operation.GradedZone);
        return program;
    }

    /// <summary>Half of the draws come at every distance from the valley, and half of the inputs at every distance from 1.</summary>
    private static void AssertInverts(SamplerProgram program, Func<double, double, double> cdf, Func<double, double> valley)
    {
        var random = new Random(1);
        double Small() => Math.ScaleB(random.NextDouble(), -random.Next(3, 50));
        for (int i = 0; i < Draws; i++)
        {
            double input = i % 2 == 0 ? random.NextDouble() : 1 - Small();
            double u = i % 4 < 2 ? random.NextDouble() : cdf(valley(input), input) + (Small() * (i % 8 < 4 ? 1 : -1));
            Assert.Equal(u, cdf(program.Evaluate(u, input), input), Tolerance);
        }
    }
}
