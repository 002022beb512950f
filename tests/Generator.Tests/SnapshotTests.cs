using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Variates.Generator.Tests;

/// <summary>Pins the generated members, in C# 9. Only the tables and the measured errors are left out.</summary>
public sealed partial class SnapshotTests
{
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
    public Task Typed_parameters_with_a_condition() => Snapshot("Wait", """
        public enum Shift { Day, Night }
        [ConditionalOn("shift", Type = typeof(Shift)), ConditionalOn("servers", 1, 8, Type = typeof(int)), ConditionalOn("least")]
        [Requires("least >= 0 && least < 100"), Lookup("rate", 2, 0.5)]
        [Piecewise(Quantile = "least - log(1 - u) / (servers * rate[shift])")]
        public partial class Wait { }
        """);

    [Fact]
    public Task Normal_vector() => Snapshot("Error", """
        [MultivariateNormal("X", "Y", Mean = new double[] { 7, 3 }, Covariance = new[] { 4, 1.2, 1.2, 1 })]
        public partial class Error { }
        """);

    [Fact]
    public Task Nested_and_repeated_parts() => Snapshot("Shots", """
        [MultivariateNormal("X", "Y", Covariance = new[] { 4, 1.2, 1.2, 1 })]
        public partial class Aim { }
        [ConditionalOn(typeof(Aim)), Piecewise(Family = "normal(X + Y, 1)")]
        public partial class Shot { }
        [Joint(typeof(Aim), typeof(Shot), typeof(Shot))]
        public partial class Shots { }
        """);

    [Fact]
    public Task Copula() => Snapshot("Tied", """
        [Piecewise(Quantile = "u")]
        public partial class Share { }
        [Atom(1, 0.5), Atom(2, 0.5)]
        public partial class Count { }
        [Joint(typeof(Share), typeof(Count)), Copula("clayton(2)")]
        public partial class Tied { }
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
            .IgnoreGeneratedResult(
                result => result.HintName.Contains(".Tables.", StringComparison.Ordinal) || !result.HintName.StartsWith(
                    model + ".", StringComparison.Ordinal))
            .AddScrubber(Scrub);
    }

    private static void Scrub(StringBuilder text)
    {
        string scrubbed = MeasuredError().Replace(text.ToString(), "{error}");
        text.Clear().Append(scrubbed);
    }

    [GeneratedRegex(@"(?<=the worst found is )[-+0-9.e]*[0-9]")]
    private static partial Regex MeasuredError();
}
