using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;

namespace Variates.Runtime.Tests.Samplers;

public class SamplerTests
{
    [Fact]
    public void A_parsed_law_has_the_members_of_a_model()
    {
        Sampler<double> law = Sampler.Parse("gamma(shape: 2, scale: tau)", ("tau", 3));
        Assert.Equal(6, law.Mean, 1e-9);
        Assert.Equal(18, law.Variance, 1e-8);
        Assert.Equal((0, double.PositiveInfinity, 0), (law.Minimum, law.Maximum, law.Probability(1)));
        Assert.Equal(0.3, Gamma.CDF(2, 1.0 / 3, law.Transform(0.3)), 1e-10);
        Assert.Equal(0.3, Gamma.CDF(2, 1.0 / 3, law.Quantile(0.3)), 1e-12);
        Assert.Equal(2 / Math.E, law.Survival(3), 1e-12);
        Assert.Equal(Math.Log(6000.0 / 9) - 2000, law.LogDensity(6000), 1e-9);
        Assert.Throws<ArgumentOutOfRangeException>(() => law.Cdf(double.NaN));
        Assert.Equal(int.MaxValue, Sampler.Parse<int>("poisson(3)").Quantile(1));
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("7")]
    [InlineData("uniform(2, 4)")]
    [InlineData("mixture(0.3: 0, 0.7: lognormal(1, 0.5))")]
    [InlineData("mixture(0.5: normal, 0.5: normal(9, 1))")]
    [InlineData("min(pareto(1, 2), 10)")]
    public void Every_way_to_draw_a_number_gives_the_same_bits(string text)
    {
        AssertContract(Sampler.Parse(text));
        AssertContract(Sampler.Parse<float>(text));
    }

    [Theory]
    [InlineData("poisson(30)")]
    [InlineData("poisson(1e8)")]
    [InlineData("discreteuniform(-3, 6)")]
    [InlineData("bernoulli(0.2)")]
    [InlineData("floor(exponential(0.1))")]
    public void Every_way_to_draw_a_count_gives_the_same_bits(string text)
    {
        AssertContract(Sampler.Parse<int>(text));
        AssertContract(Sampler.Parse<long>(text));
    }

    [Theory]
    [InlineData("5 + gama(2, 1)", "VAR004", 4)]
    [InlineData("normal(0, -1)", "VAR006", 10)]
    [InlineData("density(sin(x), 0, 5)", "VAR003", 8)]
    [InlineData("", "VAR004", 0)]
    public void Wrong_text_gives_its_diagnostic_and_position(string text, string id, int position)
    {
        LawException wrong = Assert.Throws<LawException>(() => Sampler.Parse(text));
        Assert.Equal((id, position), (wrong.Id, wrong.Position));
        Assert.False(Sampler.TryParse(text, out Sampler<double>? sampler));
        Assert.Null(sampler);
    }

    [Fact]
    public void Wrong_arguments_are_refused()
    {
        Assert.Equal("VAR011", Assert.Throws<LawException>(() => Sampler.Parse<int>("normal")).Id);
        Assert.Equal("VAR011", Assert.Throws<LawException>(() => Sampler.Parse("normal", tolerance: 0.5, CancellationToken.None)).Id);
        Assert.Throws<LawException>(() => Sampler.Parse("normal(m, 1)", ("m", double.NaN)));
        Assert.Throws<ArgumentException>(() => Sampler.Parse("normal(m, 1)", ("m", 1), ("m", 2)));
        Assert.Throws<NotSupportedException>(() => Sampler.Parse<decimal>("normal"));
        Assert.Throws<OperationCanceledException>(() => Sampler.Parse("normal", new CancellationToken(canceled: true)));
        Assert.False(Sampler.TryParse(null, out Sampler<int>? _));
    }

    [Fact]
    public void The_text_of_a_sampler_holds_its_named_values()
    {
        const string Text = "truncate(normal(mean: mean, stddev: 2^e), -cap, cap)";
        Sampler<double> law = Sampler.Parse(Text, ("mean", -0.1), ("e", -1), ("cap", double.PositiveInfinity));
        Sampler<double> again = JsonSerializer.Deserialize<Sampler<double>>(JsonSerializer.Serialize(law))!;
        Assert.Equal(law.Transform(0.123), again.Transform(0.123));
        Assert.Equal(0.25, again.Variance, 1e-9);
    }

    [Theory]
    [InlineData("2 a normal", "2 * 3 normal")]
    [InlineData("3! a + !a", "3! * 3 + !3")]
    public void A_named_value_keeps_its_unwritten_multiplication(string text, string written) =>
        Assert.Equal(written, Sampler.Parse(text, ("a", 3)).ToString());

    [Fact]
    public void A_json_number_is_the_law_that_always_takes_it()
    {
        Assert.Equal(-2.5, JsonSerializer.Deserialize<Sampler<double>>("-25e-1")!.Transform(0.3));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Sampler<double>>("[1]"));
    }

    [Fact]
    public void A_generated_json_context_reads_samplers_and_names_what_is_wrong()
    {
        Assert.Equal(4, JsonSerializer.Deserialize("""{ "Visits": "poisson(4)" }""", ShopContext.Default.Shop)!.Visits.Mean, 1e-9);

        const string Misspelt = """{ "Visits": "poison(4)" }""";
        JsonException wrong = Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(Misspelt, ShopContext.Default.Shop));
        Assert.Equal(("$.Visits", "VAR004"), (wrong.Path, Assert.IsType<LawException>(wrong.InnerException).Id));
    }

    private static void AssertContract<T>(Sampler<T> law)
        where T : unmanaged
    {
        T[] filled = new T[1003], sampled = new T[filled.Length], transformed = new T[filled.Length];
        long allocated = Allocation.OfRepeating(() =>
        {
            Xoshiro256PlusPlusX8 one = new(5), many = new(5);
            law.Fill(ref many, filled);
            for (int i = 0; i < sampled.Length; i++)
            {
                sampled[i] = law.Sample(ref one);
            }
        });

        Assert.Equal(0, allocated);
        Xoshiro256PlusPlusX8 words = new(5);
        double[] uniforms = [.. filled.Select(_ => words.NextDouble())];
        law.Transform(uniforms, transformed);
        Assert.Equal(filled, sampled);
        Assert.Equal(filled, transformed);
        Assert.Equal(filled, uniforms.Select(law.Transform));

        law.Fill(new XoshiroRandom(6), filled);
        Assert.Equal(filled, law.Samples(new XoshiroRandom(6)).Take(filled.Length));
    }
}

internal sealed record Shop(Sampler<int> Visits);

[JsonSerializable(typeof(Shop))]
internal sealed partial class ShopContext : JsonSerializerContext;
