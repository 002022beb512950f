using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Variates.Benchmarks;

/// <summary>What parsing a law costs, and how its draws compare with those of the same law as a model.</summary>
internal sealed class RunTimeLawGroup : Group
{
    /// <summary>Makes the program time its first <c>Parse</c>, and do nothing else.</summary>
    public const string FirstParseArgument = "--first-parse";

    private const int FreshProcesses = 5;

    private static readonly double[] Doubles = new double[Loops.Length];
    private static readonly int[] Integers = new int[Loops.Length];

    /// <summary>Common families, each with the density, the lower end and the centre that PINV is given.</summary>
    private static readonly (string Text, Func<double, double>? Density, double Low, double Centre)[] Families =
    [
        ("normal(0, 1)", x => Normal.PDF(0, 1, x), double.NegativeInfinity, 0),
        ("exponential(1)", x => Exponential.PDF(1, x), 0, 1),
        ("gamma(2.5, 1)", x => Gamma.PDF(2.5, 1, x), 0, 1.5),
        ("beta(2, 5)", x => Beta.PDF(2, 5, x), 0, 0.2),
        ("lognormal(0, 1)", x => x > 0 ? LogNormal.PDF(0, 1, x) : 0, 0, 1),
        ("weibull(1.5, 2)", x => Weibull.PDF(1.5, 2, x), 0, 1),
        ("studentt(0, 1, 4)", x => StudentT.PDF(0, 1, 4, x), double.NegativeInfinity, 0),
        ("poisson(30)", null, 0, 0),
        ("binomial(0.3, 100)", null, 0, 0),
    ];

    public override string Name => "run-time-laws";

    public static double TimeFirstParse()
    {
        long start = Stopwatch.GetTimestamp();
        Sampler.Parse("gamma(2.5, 1)");
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public override string Measure() => $"{Draws()}\n{SetUp()}\nThe first `Parse` of a process takes {FirstParse():F0} ms.\n";

    private static string Draws()
    {
        (string Text, Loops Model, Loops Parsed)[] laws =
        [
            Pair("normal", Laws.Normal.Law, Doubles),
            Pair("gamma(2.5, 1)", Laws.Gamma.Law, Doubles),
            Pair("mixture(0.3: normal(-2, 1), 0.7: normal(3, 1))", Laws.Bimodal.Law, Doubles),
            Pair("poisson(30)", Laws.Poisson.Law, Integers),
        ];
        Workload[][] rows =
        [
            .. laws.Select(law => new[] { law.Model.Fill, law.Parsed.Fill, law.Model.Sample, law.Parsed.Sample }
                .Select(action => new Workload(Loops.Length, action)).ToArray()),
        ];
        Workload.Measure(rows.SelectMany(row => row));

        static string Cost(Workload model, Workload parsed) => $"{model.SpeedUp(parsed):F2}×";
        static string[] Row(string text, Workload modelFill, Workload fill, Workload modelSample, Workload sample) =>
            [$"`{text}`", $"{fill}", Cost(modelFill, fill), $"{sample}", Cost(modelSample, sample), $"{fill.Bytes + sample.Bytes}"];
        return Table(
            ["Parsed law", "`Fill`, ns", "Cost over a model's", "`Sample`, ns", "Cost over a model's", "Bytes"],
            laws.Zip(rows, (law, row) => Row(law.Text, row[0], row[1], row[2], row[3])));
    }

    private static (string, Loops, Loops) Pair<TLaw, T>(string text, TLaw model, T[] into)
        where TLaw : struct, IDistribution<T>
        where T : unmanaged
    {
        Sampler<T> parsed = Sampler.Parse<T>(text);
        var wide = new Xoshiro256PlusPlusX8(1);
        return (text, Loops.Of(model, into), new(() => parsed.Fill(ref wide, into), Loops.Repeat(new Parsed<T>(parsed), into)));
    }

    private static string SetUp()
    {
        // The unit of a workload is the nanosecond, so a million "draws" give milliseconds.
        const int Million = 1_000_000;
        Workload[] parses = [.. Families.Select(family => new Workload(Million, () => Sampler.Parse(family.Text)))];
        Workload?[] peers =
        [
            .. Families.Select(family => SetUpPinv(family.Density, family.Low, family.Centre))
                .Select(setUp => setUp is null ? null : new Workload(Million, setUp)),
        ];
        Workload.Measure(parses.Zip(peers, (parse, peer) => new[] { parse, peer }).SelectMany(pair => pair));

        double median = parses.Select(parse => parse.Nanoseconds).Order().ElementAt(parses.Length / 2);
        IEnumerable<string[]> rows = Families.Select((family, i) => (string[])[$"`{family.Text}`", $"{parses[i]}", $"{peers[i]}"]);
        return Table(["Law", "`Parse`, ms", "PINV's set-up, ms"], [.. rows, ["Median", $"{median:F2}", ""]]);
    }

    private static Action? SetUpPinv(Func<double, double>? density, double low, double centre)
    {
        Action? Create() => Unuran.Pinv(x => double.IsFinite(x) ? density!(x) : 0, low, double.PositiveInfinity, centre, Doubles);
        return density is null || Create() is null ? null : () => Create();
    }

    private static double FirstParse()
    {
        static double InFreshProcess()
        {
            var start = new ProcessStartInfo(Environment.ProcessPath!, FirstParseArgument) { RedirectStandardOutput = true };
            using Process child = Process.Start(start)!;
            return double.Parse(child.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        }

        return Enumerable.Range(0, FreshProcesses).Select(_ => InFreshProcess()).Order().ElementAt(FreshProcesses / 2);
    }

    private readonly struct Parsed<T>(Sampler<T> law) : ISampler<T>
        where T : unmanaged
    {
        public T Sample(ref Xoshiro256PlusPlus rng) => law.Sample(ref rng);
    }
}
