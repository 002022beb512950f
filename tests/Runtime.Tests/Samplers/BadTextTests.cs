using System.Globalization;

namespace Variates.Runtime.Tests.Samplers;

/// <summary>Text comes from outside the program. Whatever it holds, it gives a valid result or the one documented exception.</summary>
public class BadTextTests
{
    private static readonly string[] Laws =
    [
        "gamma(shape: 2, scale: tau)", "poisson(30)", "binomial(0.3, 20)", "categorical(1, 2, 3)", "studentt(0, 1, 4)", "rice(2, 1)",
        "density(x^2 * exp(-x), 0, inf)", "mass(1 / k!, 0, inf)", "cdf(x < 0.5 ? x / 2 : 1.5x - 0.5, 0, 1)", "quantile(-log(1 - u) * 2)",
        "mixture(0.3: 0, 0.7: lognormal(1, 0.5))", "truncate(normal(50, 5), 55, 70)", "truncate(poisson(4), from: 1)",
        "5 + 2 * beta(2, 3)", "min(pareto(1, 2), 10)", "floor(exponential(0.1))", "normal^2", "tau > 1 ? 7 : discreteuniform(1, 6)",
        "lognormal(mean: 300, stddev: 30)", "weibull(p5: 10, p95: 100)", "pert(p10: 4, mode: 5, p90: 9)",
        "uniform(0, 1) + exponential(2)", "sum(3, uniform(0, 1))", "order(2, 5, gumbel(0, 1))",
    ];

    private static readonly double[] Uniforms = [2e-16, 1e-6, 0.137, 0.513, 0.871, 1 - 1e-6, 1 - 2e-16];

    /// <summary>Set VARIATES_FUZZ_SEEDS for a longer run. Each seed takes about two seconds.</summary>
    private static IEnumerable<ulong> Seeds
    {
        get
        {
            int count = int.Parse(Environment.GetEnvironmentVariable("VARIATES_FUZZ_SEEDS") ?? "1", CultureInfo.InvariantCulture);
            return Enumerable.Range(1, count).Select(seed => (ulong)seed);
        }
    }

    [Fact]
    public void A_mutated_law_gives_a_sound_sampler_or_a_fault_inside_its_text()
    {
        const int Texts = 300;
        foreach (ulong seed in Seeds)
        {
            var mutator = new TextMutator(seed, Laws);
            int valid = Enumerable.Range(0, Texts).Count(_ => IsValidAndSound(mutator.Next()));
            Assert.InRange(valid, Texts / 10, Texts / 2);
        }
    }

    [Fact]
    public void A_mutated_source_is_refused_or_restored_as_it_was_saved()
    {
        AssertRestores(new Xoshiro256PlusPlus(1).Save(), text => Xoshiro256PlusPlus.Restore(text).Save());
        AssertRestores(new Xoshiro256PlusPlusX8(1).Save(), text => Xoshiro256PlusPlusX8.Restore(text).Save());
        AssertRestores(new Philox4x32(1).Save(), text => Philox4x32.Restore(text).Save());
        AssertRestores(new MinimalStandard(1).Save(), text => MinimalStandard.Restore(text).Save());
        AssertRestores(new XoshiroRandom(1).Save(), text => XoshiroRandom.Restore(text).Save());
    }

    [Fact]
    public void A_limit_of_size_points_at_the_text_that_passes_it()
    {
        AssertLimit(new string('1', 60_000), "50,000", position: 50_000);
        AssertLimit(Repeat("(", 5000) + "1" + Repeat(")", 5000), "200 levels", position: 199);
        AssertLimit(Repeat("normal+", 3000) + "1", "2,000 laws", position: 2000 * "normal+".Length);
    }

    [Fact]
    public void A_law_that_takes_too_much_work_is_refused() => AssertLimit("conwaymaxwellpoisson(2, 1e-9)", "operations", position: 0);

    [Fact]
    public void A_small_stack_is_a_limit_and_no_crash()
    {
        const int SmallStack = 192 * 1024;
        string nested = Repeat("truncate(", 150) + "normal" + Repeat(", -3, 3)", 150);
        Exception? thrown = null;
        var thread = new Thread(() => thrown = Record.Exception(() => Sampler.Parse(nested)), SmallStack);
        thread.Start();
        thread.Join();
        Assert.Equal("VAR011", Assert.IsType<LawException>(thrown).Id);
    }

    [Fact]
    public void Work_in_progress_can_be_cancelled()
    {
        // Left alone, this product runs for seconds and then passes the limit of work.
        string slow = Repeat("uniform * ", 1900) + "1";
        using var cancellation = new CancellationTokenSource();
        var canceller = new Thread(() =>
        {
            Thread.Sleep(50);
            cancellation.Cancel();
        });
        canceller.Start();
        Assert.Throws<OperationCanceledException>(() => Sampler.Parse(slow, cancellation.Token));
        canceller.Join();
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void AssertLimit(string text, string named, int position)
    {
        LawException wrong = Assert.Throws<LawException>(() => Sampler.Parse(text));
        Assert.Equal(("VAR011", position), (wrong.Id, wrong.Position));
        Assert.Contains(named, wrong.Message, StringComparison.Ordinal);
    }

    private static bool IsValidAndSound(string text)
    {
        try
        {
            Sampler<double> law = Sampler.Parse(text, ("tau", 3));
            double[] rising = [law.Minimum, .. Uniforms.Select(law.Transform), law.Maximum];
            Assert.True(rising.SequenceEqual(rising.Order()) && rising[1..^1].All(double.IsFinite), $"{text} has unsound draws.");
            return true;
        }
        catch (LawException wrong)
        {
            bool isInside = wrong.Position >= 0 && wrong.Length >= 0 && wrong.Position + wrong.Length <= text.Length;
            Assert.True(isInside && wrong.Id != "VAR016", $"{text}: {wrong.Id} at {wrong.Position}: {wrong.Message}");
            return false;
        }
    }

    private static void AssertRestores(string saved, Func<string, string> roundTrip)
    {
        const int Texts = 400;
        foreach (ulong seed in Seeds)
        {
            var mutator = new TextMutator(seed, [saved]);
            var rng = new Xoshiro256PlusPlus(seed);
            for (int i = 0; i < Texts; i++)
            {
                // A checksum stops nearly every mutation, so other texts have a right checksum and arbitrary words.
                ulong[] words = [.. Enumerable.Range(0, rng.Next(rng.Next(2) == 0 ? 6 : 43)).Select(_ => rng.NextUInt64() >> rng.Next(64))];
                foreach (string text in new[] { mutator.Next(), SourceText.Write(saved.Split(':')[0], words) })
                {
                    Exception? thrown = Record.Exception(() => Assert.Equal(text.Trim(), roundTrip(text)));
                    Assert.True(thrown is null or FormatException, $"{text}: {thrown}");
                }
            }
        }
    }
}
