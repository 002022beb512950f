using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Variates.Generator.Tests;

/// <summary>
/// Pins, for a few dozen laws, the method that the planner chooses, the note on a sampler that loops, and the body of the
/// sampler. A snapshot that changes means that the law's draws may have changed.
/// </summary>
public sealed partial class PlanSnapshotTests
{
    private const string Parents = """
        [Atom(1, 0.5), Atom(2, 0.3), Atom(5, 0.2)] partial class Few;
        [Piecewise(Family = "poisson(4)")] partial class Count;
        [Piecewise(0, 1, Cdf = "x^2")] partial class Radius;
        enum Season { Wet, Dry }
        """;

    /// <summary>The attributes of each model, with ' for a double quote.</summary>
    private static readonly Dictionary<string, string> Laws = new()
    {
        ["FixedAtoms"] = "[Atom(1, 0.25), Atom(4, 0.75)]",
        ["FixedDensity"] = "[Piecewise(Family = 'normal(0, 1)')]",
        ["FewCases"] = "[ConditionalOn(typeof(Few)), Piecewise(Family = 'gamma(Few, 1)')]",
        ["CountOfCount"] = "[ConditionalOn(typeof(Count)), Piecewise(Family = 'binomial(0.3, Count)')]",
        ["EnumLookup"] = "[ConditionalOn('s', Type = typeof(Season)), Lookup('a', 0.7, 2), Piecewise(Family = 'gamma(a[s], 1)')]",
        ["FiniteChain"] = "[ConditionalOn(typeof(FiniteChain)), Piecewise(Family = 'binomial((1 + previous) / 8, 6)')]",

        ["NormalFamily"] = "[ConditionalOn('m'), ConditionalOn('s'), Piecewise(Family = 'normal(m, s)')]",
        ["LognormalFamily"] = "[ConditionalOn('m', -5, 5), ConditionalOn('s', 0.1, 3), Piecewise(Family = 'lognormal(m, s)')]",
        ["WrittenRate"] = "[ConditionalOn('r'), Requires('r > 0'), Piecewise(0, 'inf', Density = 'r * exp(-r * x)')]",
        ["WrittenBump"] = "[ConditionalOn('w', 1, 9), Piecewise(0, 'w', Density = 'x * (w - x)', Weight = 1)]",
        ["Autoregression"] = "[ConditionalOn(typeof(Autoregression)), Piecewise(Family = 'normal(0.8 * previous, 1)')]",

        ["WeibullFamily"] = "[ConditionalOn('c'), ConditionalOn('s'), Piecewise(Family = 'weibull(c, s)')]",
        ["UniformFamily"] = "[ConditionalOn('a'), ConditionalOn('b'), Piecewise(Family = 'uniform(a, b)')]",
        ["GeometricFamily"] = "[ConditionalOn('p'), Piecewise(Family = 'geometric(p)')]",
        ["WrittenPower"] = "[ConditionalOn('c', 0.3, 8), Piecewise(0, 1, Cdf = 'x^c')]",
        ["WrittenQuantile"] = "[ConditionalOn('c', 1, 3), Piecewise(Quantile = 'u^c + u')]",
        ["Exponential"] = "[ConditionalOn('a'), Piecewise(0, 1, Density = 'exp(a * x)', Weight = 1)]",
        ["LogUniform"] = "[ConditionalOn('a'), ConditionalOn('b'), Requires('0 < a && a < b')]"
            + "[Piecewise('a', 'b', Density = '1 / x', Weight = 1)]",
        ["Die"] = "[ConditionalOn('n', Type = typeof(int)), Requires('n >= 1'), Piecewise(1, 'n', Mass = '1 / n')]",

        ["Coin"] = "[ConditionalOn('p', 0, 1), Atom(0, '1 - p'), Atom(1, 'p')]",
        ["PassingAtoms"] = "[ConditionalOn('a', -1, 1), Atom('a', 0.3), Atom(0.0, 0.7)]",
        ["Capped"] = "[ConditionalOn('cap', 0, 10), Piecewise(0, 'cap', Cdf = '1 - exp(-x)'), Atom('cap', 'exp(-cap)')]",
        ["RandomWalk"] = "[ConditionalOn(typeof(RandomWalk)), Atom('previous + 1', 0.5), Atom('previous - 1', 0.5)]",
        ["Guarded"] = "[ConditionalOn('a'), ConditionalOn('b'), Atom('a', 1, When = 'a >= b')]"
            + "[Piecewise(Family = 'uniform(a, b)', When = 'a < b')]",

        ["Kepler"] = "[ConditionalOn(typeof(Radius)), Piecewise(0, '2 * pi', Cdf = '(x + Radius * sin(x) / 2) / (2 * pi)')]",
        ["NarrowGamma"] = "[ConditionalOn('a', 2, 3), ConditionalOn('r'), Piecewise(Family = 'gamma(a, r)')]",
        ["NarrowPoisson"] = "[ConditionalOn('m', 1, 2), Piecewise(Family = 'poisson(m)')]",
        ["Product"] = "[ConditionalOn('a', 0, 1), ConditionalOn('b', 0, 1), Piecewise(0, 1, Density = '1 + a * b * x^3', Weight = 1)]",

        ["GammaFamily"] = "[ConditionalOn('a'), ConditionalOn('r'), Piecewise(Family = 'gamma(a, r)')]",
        ["BetaFamily"] = "[ConditionalOn('a', 0.5, 100), ConditionalOn('b', 0.5, 100), Piecewise(Family = 'beta(a, b)')]",
        ["BinomialFamily"] = "[ConditionalOn('n', Type = typeof(int)), ConditionalOn('p'), Piecewise(Family = 'binomial(p, n)')]",
        ["PertFamily"] = "[ConditionalOn('a'), ConditionalOn('b'), ConditionalOn('m'), Piecewise(Family = 'pert(a, b, m)')]",
        ["CutNormal"] = "[ConditionalOn('m'), ConditionalOn('s'), Piecewise(0, 'inf', Family = 'normal(m, s)', Weight = 1)]",
        ["ZeroInflated"] = "[ConditionalOn('m'), Atom(0, 0.2), Piecewise(Family = 'poisson(m)', Weight = 0.8)]",
        ["MovingMixture"] = "[ConditionalOn('w', 0, 1), ConditionalOn('m')]"
            + "[Piecewise(Family = 'normal(0, 1)', Weight = 'w'), Piecewise(Family = 'normal(m, 1)', Weight = '1 - w')]",
        ["ThreeInputs"] = "[ConditionalOn('a', 1, 2), ConditionalOn('b', 1, 2), ConditionalOn('c', 1, 2)]"
            + "[Piecewise(0, 1, Density = '1 + a * x + b * x^2 + c * x^3', Weight = 1)]",
    };

    // All the laws are one project, so that the C# compiler runs once.
    private static readonly Lazy<Consumer> Project = new(() => new([Parents, .. Laws.Select(law => Source(law.Key))]));

    private static readonly Lazy<Diagnostic[]> Notes = new(() =>
        [.. Project.Value.Output.WithAnalyzers(Consumer.Analyzers).GetAnalyzerDiagnosticsAsync().GetAwaiter().GetResult()]);

    public static TheoryData<string> Names => [.. Laws.Keys];

    [Fact]
    public void Every_law_builds_without_a_warning() => Project.Value.AssertClean();

    [Theory]
    [MemberData(nameof(Names))]
    public Task The_plan_and_the_sampler_stay_the_same(string name)
    {
        IEnumerable<string> notes = Notes.Value
            .Where(note => note.Location.SourceTree!.ToString().EndsWith(Source(name), StringComparison.Ordinal))
            .Select(note => $"{note.Severity} {note.Id}: {note.GetMessage(CultureInfo.InvariantCulture)}");
        string[] parts = [Source(name), .. notes, SamplerOf(name)];
        return Verify(string.Join("\n\n", parts)).UseDirectory("Snapshots/Plans").UseFileName(name);
    }

    private static string Source(string name) => $"{Laws[name].Replace('\'', '"')} partial class {name};";

    /// <summary>The scalar sampler with its doc comment, which names the plan.</summary>
    private static string SamplerOf(string name)
    {
        INamedTypeSymbol sampler = Project.Value.Output.GetTypeByMetadataName(name + "+GeneratedSampler")!;
        IMethodSymbol invert = sampler.GetMembers("Invert").OfType<IMethodSymbol>().Single(method => !method.ReturnsVoid);
        var declaration = (MethodDeclarationSyntax)invert.DeclaringSyntaxReferences[0].GetSyntax();
        return Noise().Replace(declaration.ToFullString(), "").Trim();
    }

    /// <summary>Matches the margin, the namespaces, and the measured error, which no reader of a snapshot needs.</summary>
    [GeneratedRegex(@"(?m)^ {8}|global::(System\.Runtime|Variates)\.CompilerServices\.|; the worst found is [-+0-9.e]*[0-9]")]
    private static partial Regex Noise();
}
