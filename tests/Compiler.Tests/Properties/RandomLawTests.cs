using CsCheck;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;
using Variates.Compiler.Tests.Reference;

namespace Variates.Compiler.Tests.Properties;

public class RandomLawTests
{
    private const int Laws = 24;
    private const double LeastUniform = 1.0 / (1L << 53);

    // The oracle works in plain doubles, and so is right only to this absolute error.
    private const double OracleError = 1e-13;

    private static readonly double[] Uniforms = [LeastUniform, 1e-12, 1e-5, 0.03, 0.21, 0.47, 0.5, 0.66, 0.93, 1 - 1e-7, 1 - LeastUniform];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Laws)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_valid_law_builds_inverts_its_cdf_and_stays_in_its_support(int seed) => Check(RandomLaws.Valid, seed, law =>
    {
        (CompiledModel model, LawQueries queries) = ValidLaw.Build(law.Text);
        foreach (double u in Uniforms)
        {
            double x = model.Components[0].Sampler!.Evaluate(u), tail = Math.Min(u, 1 - u), slack = 2 * ModelSpec.DefaultTolerance * tail;
            double ulps = 9 * (Math.BitIncrement(Math.Abs(x)) - Math.Abs(x)), below = x - ulps, above = x + ulps;
            string witness = FormattableString.Invariant($"u = {u} gives {x}");
            Assert.True(double.IsFinite(x) && x >= law.Low && x <= law.High, $"{witness}, outside the support");
            bool inverts = law.Cdf(below) <= u + slack + OracleError && law.Cdf(above) >= u - slack - OracleError;
            Assert.True(inverts, $"{witness}, where the CDF is {law.Cdf(x)}");
            (double least, double greatest) = u < 0.5
                ? (queries.Cdf(below, []), queries.Cdf(above, []))
                : (queries.Survival(above, []), queries.Survival(below, []));
            Assert.True(least <= tail + slack && greatest >= tail - slack, $"{witness}, where its own tail is from {least} to {greatest}");
        }
    });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_planted_fault_is_refused(int seed) => Check(RandomLaws.Faulty, seed, law =>
    {
        Finding finding = Assert.Single(Written.Compile(law.Text).Findings);
        Assert.True(finding.Fault == law.Fault, $"{finding.Fault}: {finding.Message}");
    });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_conditional_law_inverts_the_cdf_of_MathNet_at_any_inputs(int seed) => Check(RandomConditionalLaws.Valid, seed, law =>
    {
        const int Points = 2000;
        CompiledModel model = Written.Compile(law.Text);
        Assert.DoesNotContain(model.Findings, finding => finding.Fault != Fault.Loops);
        var queries = new LawQueries(Written.Spec(law.Text));
        var random = new Random(seed);
        double Next() => random.Next(3) == 0 ? Uniforms[random.Next(Uniforms.Length)] : random.NextDouble();
        for (int i = 0; i < Points; i++)
        {
            double[] given = [.. law.Inputs.Select(quantile => quantile(Next()))];
            double u = Next(), x = model.Components[0].Draw([u, .. given]);

            // Math.NET's incomplete gamma function is 0 below 1e-15, so near 0 the oracle resolves no finer than this.
            double reach = 1e-14 * Math.Max(1, Math.Abs(x)), slack = ModelSpec.DefaultTolerance + OracleError;
            (double least, double greatest) = (law.Cdf(x - reach, given) - slack, law.Cdf(x + reach, given) + slack);
            string witness = FormattableString.Invariant(
                $"u = {u} at ({given[0]}, {given[1]}) gives {x}, where the CDF is {law.Cdf(x, given)}");
            Assert.True(double.IsFinite(x) && u >= least && u <= greatest, witness);
            Assert.True(i > 1 || (queries.Cdf(x, given) is var cdf && cdf >= least && cdf <= greatest), witness + ", but Cdf differs");
        }
    });

    // CsCheck's seed fixes only the first iteration, so each law gets a seed of its own.
    private static void Check<T>(Gen<T> generator, int seed, Action<T> property)
    {
        var source = new PCG(1, unchecked((ulong)seed * 0x9E3779B97F4A7C15));
        generator.Sample(property, seed: source.ToString(), iter: 1, threads: 1, print: law => $"{law}");
    }
}
