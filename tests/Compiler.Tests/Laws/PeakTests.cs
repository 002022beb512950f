using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Tests.Formulas;

namespace Variates.Compiler.Tests.Laws;

public class PeakTests
{
    [Fact]
    public void Bumps_in_other_variables_do_not_crowd_out_a_peak()
    {
        Expr others = Text.Parse(string.Join(" + ", Enumerable.Range(1, 40).Select(i => $"exp(-{i} * a * b)")));
        Expr peak = Text.Parse("exp(-1e6 * ((x - 0.3)^2 + (a - 0.6)^2))");

        static double OnlyPeak(Expr formula) => (double)Assert.Single(Peaks.Of(formula, [new(1, 0, 1), new(2, 0, 1)], 0, 1));

        Assert.Equal(0.3, OnlyPeak(others + peak), 1e-12);
        Assert.Equal(0.3, OnlyPeak(peak + others), 1e-12);
    }
}
