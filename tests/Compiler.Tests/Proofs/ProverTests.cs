using CsCheck;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Formulas;

namespace Variates.Compiler.Tests.Proofs;

public class ProverTests
{
    [Theory]
    [InlineData("1 - 2 * exp(-((x - 0.3137) / 1e-6)^2)", "x from 0 to 1")]
    [InlineData("1 - 2 * exp(-((x - 3e200) / 1e190)^2)", "x from -inf to inf")]
    [InlineData("x^2 - 0.6x + 0.09 - 1e-15", "x from 0 to 1")]
    [InlineData("exp(-x) - 1e-100", "x from 0 to inf")]
    [InlineData("x - 1e-300", "x from 0 to 1")]
    [InlineData("sin(x) / (1 - cos(x)) + 0.1", "x from -1 to 1")]
    [InlineData("1 + r * cos(x)", "r from 0 to 1.0001; x from 0 to 2pi")]
    [InlineData("1 + 1.1 * (1 - 2x) * (1 - 2y)", "y from 0 to 1; x from 0 to 1")]
    [InlineData("0.999 - x - y", "y from 0 to 1; x from 0 to 1 - y")]
    [InlineData("(x - 70.2)^2 - 0.1", "x from 0 to inf whole")]
    [InlineData("choose(2.5, x)", "x from 0 to 9 whole")]
    public void A_negative_value_is_found_with_its_witness(string text, string sides)
    {
        (Expr f, Region region) = Claims.Read(text, sides);
        Proof proof = Prover.NonNegative(f, region, Budget.Unlimited());
        Assert.Equal(Verdict.Refuted, proof.Verdict);
        Assert.True(proof.Value < 0 && proof.Value == f.At(proof.Witness!));
        Assert.All(region.Sides, side =>
            Assert.True(new Interval(side.From.At(proof.Witness!), side.To.At(proof.Witness!)).Contains(proof.Witness![side.Slot])));
    }

    [Theory]
    [InlineData("a * exp(-a * x)", "a from -2 to 1; x from 0 to inf", "a > 0")]
    [InlineData("b - a", "a from 0 to 1; b from 0 to 1", "a < b")]
    [InlineData("1 - a^2", "a from -5 to 5", "abs(a) <= 1")]
    [InlineData("(x - 70.5)^2 - 0.1", "x from 0 to inf whole", null)]
    [InlineData("a - 1", "a from 0 to 2; x from 1 to a", null)]
    public void Only_the_region_counts(string text, string sides, string? where)
    {
        (Expr f, Region region) = Claims.Read(text, sides, where);
        Assert.Equal(Verdict.Proved, Prover.NonNegative(f, region, Budget.Unlimited()).Verdict);
    }

    [Theory]
    [InlineData("a <= 0 || a > 0", "a from -2 to 1", true)]
    [InlineData("a < 0.3 || a > 0.3", "a from 0 to 1", false)]
    [InlineData("a == 1 || a == 2 || a == 3", "a from 1 to 3 whole", true)]
    [InlineData("a == 1 || a == 3", "a from 1 to 3 whole", false)]
    [InlineData("a < b || a >= b", "a from 0 to 1; b from 0 to 1", true)]
    [InlineData("a + b < 1 || a > 1 - b || a + b == 1", "a from 0 to 1; b from 0 to 1", true)]
    [InlineData("a^2 < 2 || a > 1.4", "a from 0 to 9", true)]
    [InlineData("a^2 < 2 || a > 1.42", "a from 0 to 9", false)]
    [InlineData("0 < 1 / a && 0 < a * b && 0 < exp(-a) && 0 < sqrt(a) && 0 < 1 - b^2", "a from 0 to inf; b from 0 to 1", true)]
    [InlineData("0 < a^2", "a from -1 to 1", false)]
    [InlineData("b < 1 - a", "a from 0 to 1; b from 0 to 1 - a", true)]
    [InlineData("0 < a", "a from 0 to 0", false)]
    public void A_condition_is_decided_to_its_last_point(string text, string sides, bool holds)
    {
        (Expr condition, Region region) = Claims.Read(text, sides);
        Assert.Equal(holds ? Verdict.Proved : Verdict.Refuted, Prover.Holds(condition, region, Budget.Unlimited()).Verdict);
    }

    [Theory]
    [InlineData("sqrt(x)", "x from -1 to 1")]
    [InlineData("log(abs(x - 0.7) - 1e-9)", "x from 0 to 1")]
    [InlineData("asin(1.001 * x)", "x from 0 to 1")]
    [InlineData("(x - a)^1.5", "a from 0 to 0.01; x from 0 to 1")]
    [InlineData("x < 0.2 ? log(-1) : 1", "x from 0 to 1")]
    [InlineData("max(x, 0) / max(x, 0)", "x from -1 to 1")]
    [InlineData("max(x, 0) / max(x, 0)", "x from -0.001 to 1")]
    public void A_stretch_with_no_value_is_found(string text, string sides)
    {
        (Expr f, Region region) = Claims.Read(text, sides);
        Proof proof = Prover.Defined(f, region, Budget.Unlimited());
        Assert.Equal(Verdict.Refuted, proof.Verdict);
        Assert.True(f.At(proof.Witness!).IsNaN);
    }

    [Fact]
    public void Intervals_enclose_point_values()
    {
        Gen<double> end = Gen.OneOf(Gen.Int[-4, 4].Select(n => (double)n),
            Gen.Int[-5000, 5000].Select(n => n / 997.0), Gen.Int[-30, 30].Select(n => Math.Pow(10, n)));
        int compared = 0;
        foreach ((string text, double p, double q, double t) in Text.Draw(
            Gen.Select(Text.Random(3), end, end, Text.Pick(0, 0.125, 0.37, 1)), 10_000))
        {
            Expr f = Text.Parse(text);
            Wide low = Math.Min(p, q), high = Math.Max(p, q), x = Wide.Min(high, low + ((high - low) * t));
            if (f.Nodes().All(node => node.At(x).IsFinite))
            {
                Interval bounds = new Enclosure([new(low, high)], Leeway.None, new Workspace(Budget.Unlimited())).Of(f);
                Assert.True(bounds.Contains(f.At(x)), $"{text} at {x} in [{low}, {high}] is {f.At(x)}, outside {bounds}");
                compared++;
            }
        }

        Assert.InRange(compared, 4000, 10_000);
    }

    [Fact]
    public void What_is_proved_holds_on_a_grid()
    {
        const int Points = 40;
        int proved = 0;
        foreach ((string text, int from, int width) in Text.Draw(Gen.Select(Text.Random(3), Gen.Int[-3, 2], Gen.Int[1, 4]), 200))
        {
            Expr f = Text.Parse(text);
            var region = new Region([new Side(0, from, from + width)]);
            if (Prover.Defined(f, region, Budget.Unlimited()).Verdict == Verdict.Proved
                && Prover.NonNegative(f, region, Budget.Unlimited()).Verdict == Verdict.Proved)
            {
                Assert.All(Enumerable.Range(0, Points),
                    i => Assert.False(f.At(from + (width * (i + 0.4142) / Points)) < -1e-20, $"{text} from {from} to {from + width}"));
                proved++;
            }
        }

        Assert.InRange(proved, 40, 160);
    }
}
