using Variates.Compiler.Models;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

/// <summary>Tests each check from both sides, so that it can neither be lost nor grow stricter unnoticed.</summary>
public class BorderlineLawTests
{
    /// <summary>The law has a # where the right value makes it valid and the wrong value draws the diagnostic.</summary>
    [Theory]
    [InlineData("[Piecewise(0, 1, Cdf = 'x / 2')] [Piecewise(#, 2, Density = '1', Weight = 0.5)]", "1", "0.999", 6, "overlaps another")]
    [InlineData("[Piecewise(0, #, Density = '1', Weight = 0.5)] [Piecewise(1, 2, Cdf = 'x / 2')]", "1", "1.001", 6, "overlaps another")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x / 2')] [Piecewise(Quantile = '# + u', Weight = 0.5)]", "1", "0.999", 6, "overlaps another")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x / 2')] [Atom(#, 0.5)]", "1", "0.999", 6, "lies inside this Cdf piece")]
    [InlineData("[Piecewise('-inf', 0, Cdf = '# + (1 - #) * exp(x)')]", "0", "1e-6", 2, "at -inf, not to 0")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x < 0.5 ? x : x + #', Weight = 1)]", "0", "1e-6", 7, "a component of its own")]
    [InlineData("[Piecewise(0, 1, Cdf = 'x < 0.5 ? x : x - #', Weight = 1)]", "0", "1e-6", 1, "falls")]
    [InlineData("[Atom(0, 0.5)] [Atom(1, '0.5 + #')]", "5e-10", "2e-9", 2, "1.000000002")]
    [InlineData("[Atom(0, 0.5)] [Atom(1, '0.5 - #')]", "5e-10", "2e-9", 2, "0.999999998")]
    [InlineData("[Piecewise(1, #, Density = '1', Weight = 1)]", "1.001", "0.999", 6, "first bound must be less")]
    [InlineData("[Piecewise(#, 3, Family = 'uniform(0, 1)', Weight = 1)]", "0.999", "1.001", 6, "none of the family's support")]
    [InlineData("[Atom('10^#', 1)]", "308", "309", 6, "must be a finite double")]
    [InlineData("[Piecewise(0, 5, Mass = '# - k', Weight = 1)]", "5", "4.999", 3, "at k = 5")]
    [InlineData("[Piecewise(0, 5, Mass = 'sqrt(# - k)', Weight = 1)]", "5", "4.999", 5, "at k = 5")]
    [InlineData("[ConditionalOn('a', 0, #)] [Piecewise('a', 2, Density = '1', Weight = 1)]", "1.999", "2.001", 6, "bound is not less")]
    [InlineData("[ConditionalOn('a', #, 1)] [Atom('sqrt(a)', 1)]", "0", "-0.001", 5, "position is undefined")]
    [InlineData("[ConditionalOn('a', #, 1)] [Atom(0, 'sqrt(a)')] [Atom(1, '1 - sqrt(a)')]", "0", "-0.001", 5, "probability is undefined")]
    [InlineData("[ConditionalOn('a', #, 1)] [Atom(0, '1 - a')] [Piecewise(Quantile = 'u', Weight = 'a')]", "0", "-0.001", 3, "weight is -")]
    [InlineData("[ConditionalOn('a', 0, 1)] [Atom(0, 1, When = 'a < 0.5')] [Atom(1, 1, When = 'a # 0.5')]", ">=", ">", 9, "a = 0.5")]
    [InlineData("[Piecewise(Family = 'cdf(x * #, 0, 1)')]", "1", "0.999999", 2, "from 0 to 0.999999,")]
    [InlineData("[Piecewise(Family = 'cdf(x, #, 1)')]", "0", "1e-6", 2, "from 1e-6 to 1,")]
    [InlineData("[Piecewise(Family = 'cdf(x < 0.5 ? x : x + #, 0, 1)')]", "0", "1e-6", 7, "at x = 0.5")]
    [InlineData("[Piecewise(0, 1, Cdf = '1e-9 * (x < 0.5 ? x : x + #)', Weight = 1)]", "0", "1e-6", 7, "at x = 0.5")]
    [InlineData("[Distribution(Normalize = true)] [Piecewise(0, 1, Cdf = '1e-9 * (x < 0.5 ? x : x + #)')]", "0", "1e-6", 7, "at x = 0.5")]
    public void A_small_change_turns_a_valid_law_into_a_wrong_one(string law, string right, string wrong, int diagnostic, string witness)
    {
        Assert.DoesNotContain(Written.Compile(law.Replace("#", right, StringComparison.Ordinal)).Findings, finding => finding.IsError);
        Refusal.Expect(law.Replace("#", wrong, StringComparison.Ordinal), diagnostic, witness);
    }

    [Theory]
    [InlineData("[Piecewise(1, 3, Density = '1', Weight = 0.25)] [Piecewise(2, 4, Density = '1', Weight = 0.25)]")]
    [InlineData("[Piecewise(Quantile = '1 + u', Weight = 0.25)] [Piecewise(Quantile = '1 + u^2', Weight = 0.25)]")]
    public void Pieces_beside_a_CDF_may_overlap_each_other(string others) =>
        Assert.Empty(Written.Compile("[Piecewise(0, 1, Cdf = 'x / 2')] " + others).Findings);

    /// <summary>Weights that are multiples of one unit are inverted by a product with u, whose rounding must not move a boundary.</summary>
    [Theory]
    [InlineData(6, 1, 1.0)]
    [InlineData(49, 1, 2.5)]
    [InlineData(30, 4, 1.0)]
    [InlineData(3001, 1, 1.0)]
    [InlineData(1500, 2, 0.5)]
    public void Each_atom_of_a_lattice_is_drawn_up_to_its_boundary(int count, int heaviest, double spacing)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(i => 3 + (i * spacing))];
        double[] weights = [.. Enumerable.Range(0, count).Select(i => 1.0 + (i % heaviest))];
        var spec = new ModelSpec { Data = new[] { new DataSpec(0, values, weights, Binned: false) } };
        CompiledModel model = ModelCompiler.Compile(spec, CancellationToken.None);
        SamplerProgram sampler = model.Components[0].Sampler!;

        // Well within the default tolerance at every boundary here.
        const double Nudge = 1e-14;
        double total = weights.Sum(), below = 0;
        for (int i = 0; i < count; i++)
        {
            Assert.Equal(values[i], sampler.Evaluate((below / total) + Nudge));
            below += weights[i];
            Assert.Equal(values[i], sampler.Evaluate((below / total) - Nudge));
        }
    }
}
