using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Variates.Generator.Tests;

/// <summary>Pins the generated members, in C# 9. Tables, and the bodies and comments that depend on their tuning, are left out.</summary>
public sealed partial class SnapshotTests
{
    static SnapshotTests()
    {
        VerifySourceGenerators.Initialize();
        DiffEngine.DiffRunner.Disabled = true;
    }

    [Fact]
    public Task Mixed_law() => Snapshot("Energy", """
        [Atom(-2, 0.5)]
        [Piecewise(0, 1, Cdf = "(1 + x) / 2")]
        public partial class Energy { }
        """);

    [Fact]
    public Task Chain_of_enums() => Snapshot("Weather", """
        public enum Sky { Sun, Rain }
        [ConditionalOn(typeof(Weather))]
        [Atom("previous", 0.75)]
        [Atom(Sky.Rain, 0.25, When = "previous == Sun")]
        [Atom(Sky.Sun, 0.25, When = "previous == Sky.Rain")]
        public partial class Weather { }
        """);

    [Fact]
    public Task Joint_with_a_parameter() => Snapshot("Pair", """
        [Atom(1, 0.5), Atom(2, 0.5)]
        public partial class Count { }
        [ConditionalOn(typeof(Count), As = "n"), ConditionalOn("width", 1, 10)]
        [Piecewise(0, "n * width", Density = "1 / (n * width)")]
        public partial class Length { }
        [Joint(typeof(Count), typeof(Length))]
        public partial class Pair { }
        """);

    [Fact]
    public Task Invalid_model() => Snapshot("Broken", """
        #pragma warning disable VAR006
        [Atom(true, 0.5), Atom(2, 0.5)]
        public partial class Broken { }
        """);

    private static Task Snapshot(string model, string source)
    {
        var consumer = new Consumer(source) { Language = LanguageVersion.CSharp9 };
        consumer.AssertClean();
        return Verify(consumer.Driver)
            .UseDirectory("Snapshots")
            .IgnoreGeneratedResult(result => result.HintName.Contains(".Tables.", StringComparison.Ordinal) || !result.HintName.StartsWith(model + ".", StringComparison.Ordinal))
            .AddScrubber(Scrub);
    }

    private static void Scrub(StringBuilder text)
    {
        string scrubbed = Tuned().Replace(text.ToString(), "$1$2$3{tuned}");
        text.Clear().Append(scrubbed);
    }

    [GeneratedRegex(@"(/// )<para>.*Table: .*|(/// )<para><c>[▁-█ ]+</c></para>|(class GeneratedSampler\n    \{\n        )(?s:.*?)(?=\n    \})")]
    private static partial Regex Tuned();
}
