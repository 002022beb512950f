using System.Globalization;
using Variates.Compiler.Numerics;
using static Variates.Compiler.Numerics.WideMath;

namespace Variates.Compiler.Tests.Numerics;

public class WideMathTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly ILookup<string, string[]> Reference =
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Numerics", "functions.tsv"))
            .Select(line => line.Split('\t'))
            .ToLookup(row => row[0]);

    private static readonly string[] Special =
    [
        "Erf", "Erfc", "NormalCdf", "NormalQuantile", "Gamma", "LogGamma", "Polygamma",
        "Beta", "Choose", "GammaLower", "GammaUpper", "BetaRegularized",
    ];

    public static TheoryData<string> Names => [.. Reference.Select(group => group.Key)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Agrees_with_mpmath(string name) => Assert.All(Reference[name], row =>
    {
        double[] arguments = [.. row[1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        Wide expected = Wide.Scale(Wide.Parse(row[2]), long.Parse(row[3], CultureInfo.InvariantCulture));
        AssertClose(expected, Call(name, arguments), Special.Contains(name) ? 1e-24 : 2e-30);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void NaN_gives_NaN_and_no_argument_hangs(string name)
    {
        double[] extremes = [double.NaN, -Infinity, -1e308, -1, 0, 5e-324, 0.5, 1, 1e30, 1e308, Infinity];
        int arity = Reference[name].First()[1].Split(' ').Length;
        IEnumerable<double[]> tuples = [[]];
        for (int i = 0; i < arity; i++)
        {
            double[] choices = name == "Polygamma" && i == 0 ? [0, 1, 2] : extremes;
            tuples = tuples.SelectMany(tuple => choices.Select(next => (double[])[.. tuple, next])).ToArray();
        }

        Assert.All(tuples, arguments =>
        {
            Wide value = Call(name, arguments);
            Assert.True(value.IsNaN || !arguments.Any(double.IsNaN) || name is "Pow");
            Assert.False(name is "GammaLower" or "GammaUpper" or "BetaRegularized" && (value < 0 || value > 1));
        });
    }

    [Theory]
    [InlineData("Exp", 0, -Infinity)]
    [InlineData("Exp", 1, 0)]
    [InlineData("Exp", Infinity, 1e300)]
    [InlineData("Exp2", 1024, 10)]
    [InlineData("Expm1", -1, -Infinity)]
    [InlineData("Log", -Infinity, 0)]
    [InlineData("Log", 0, 1)]
    [InlineData("Log", double.NaN, -1)]
    [InlineData("Log1p", -Infinity, -1)]
    [InlineData("Sqrt", 12, 144)]
    [InlineData("Sqrt", double.NaN, -1)]
    [InlineData("Cbrt", -3, -27)]
    [InlineData("Pow", 1, 0, 0)]
    [InlineData("Pow", Infinity, 0, -0.3)]
    [InlineData("Pow", Infinity, 0, -1.5)]
    [InlineData("Pow", 0, Infinity, -2.5)]
    [InlineData("Pow", 0, 0.5, Infinity)]
    [InlineData("Pow", -8, -2, 3)]
    [InlineData("Pow", double.NaN, -2, 0.3)]
    [InlineData("Tanh", -1, -Infinity)]
    [InlineData("Sinh", -Infinity, -Infinity)]
    [InlineData("Atanh", Infinity, 1)]
    [InlineData("Atanh", double.NaN, 2)]
    [InlineData("Asin", double.NaN, 1.5)]
    [InlineData("Acos", 0, 1)]
    [InlineData("Acosh", double.NaN, -3)]
    [InlineData("Erfc", 0, Infinity)]
    [InlineData("Erfc", 2, -Infinity)]
    [InlineData("NormalQuantile", 0, 0.5)]
    [InlineData("NormalQuantile", -Infinity, 0)]
    [InlineData("Gamma", 3628800, 11)]
    [InlineData("Gamma", Infinity, 0)]
    [InlineData("Gamma", double.NaN, -2)]
    [InlineData("LogGamma", 0, 1)]
    [InlineData("LogGamma", 0, 2)]
    [InlineData("Choose", 0, 5, 6)]
    [InlineData("Choose", 0, 5, -1)]
    [InlineData("Choose", 1, 0, 0)]
    [InlineData("Choose", 126410606437752, 50, 25)]
    [InlineData("GammaLower", 1, 2, Infinity)]
    [InlineData("GammaUpper", 1, 2, 0)]
    [InlineData("BetaRegularized", 1, 2, 3, 1)]
    public void Is_exact_at_special_points(string name, double expected, params object[] arguments)
    {
        Wide actual = Call(name, [.. arguments.Select(argument => Convert.ToDouble(argument, CultureInfo.InvariantCulture))]);
        Assert.Equal<Wide>(expected, actual);
    }

    [Fact]
    public void Pi_is_the_exact_half_period()
    {
        Assert.True(Sin(Pi).IsZero && Cos(Pi / 2).IsZero && Sin(2 * Pi).IsZero);
        Assert.Equal(Pi, Acos(-1));
        Assert.Equal(-Pi / 2, Asin(-1));
        Wide near = Pi - 1e-20;
        AssertClose(Pi - near, Sin(near), 1e-30);
    }

    [Fact]
    public void Inverses_hold_beyond_the_range_of_double()
    {
        AssertClose(-1e12, Log(Exp(-1e12)), 1e-30);
        AssertClose(-1e5, NormalQuantile(NormalCdf(-1e5)), 1e-24);
    }

    [Fact]
    public void Huge_shapes_approach_their_limits()
    {
        // P(a, a) = 1/2 + 1 / (3 sqrt(2 pi a)) + O(a^-1.5), and a symmetric beta law has its median at 1/2.
        AssertClose(0.5 + (1 / (3 * Sqrt(2 * Pi * 1e18))), GammaLower(1e18, 1e18), 1e-24);
        AssertClose(0.5, BetaRegularized(1e18, 1e18, 0.5), 1e-24);
    }

    [Fact]
    public void Double_functions_are_within_one_and_a_half_ulp()
    {
        (Func<double, double> Narrow, Func<Wide, Wide> Exact, double Centre)[] functions =
        [
            (DoubleMath.Exp, Exp, 0), (DoubleMath.Exp2, Exp2, 0), (DoubleMath.Expm1, Expm1, 0),
            (DoubleMath.Log, Log, 1), (DoubleMath.Log2, x => Log(x) / Ln2, 1), (DoubleMath.Log1p, Log1p, 0),
        ];
        var random = new Random(1);
        double RandomOffset() => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-12, 13));
        double[] offsets = [.. Enumerable.Range(0, 20_000).Select(_ => RandomOffset()), -1, 0, Infinity, -Infinity];
        foreach ((Func<double, double> narrow, Func<Wide, Wide> exact, double centre) in functions)
        {
            foreach (double x in offsets.Select(offset => centre + offset).Append(5e-324).Append(1e308))
            {
                Wide expected = exact(x);
                double actual = narrow(x), ulp = Math.BitIncrement(Math.Abs(actual)) - Math.Abs(actual);
                bool isClose = actual.Equals((double)expected) || Wide.Abs(expected - actual) <= (Wide)1.5 * ulp;
                Assert.True(isClose, $"{narrow.Method.Name}({x:R})");
            }
        }
    }

    private static Wide Call(string name, double[] arguments)
    {
        object[] values = [.. arguments.Select((x, i) => name == "Polygamma" && i == 0 ? (int)x : (object)(Wide)x)];
        return (Wide)typeof(WideMath).GetMethod(name, [.. values.Select(value => value.GetType())])!.Invoke(null, values)!;
    }

    private static void AssertClose(Wide expected, Wide actual, double tolerance) =>
        Assert.True(
            Wide.Abs(actual - expected) <= tolerance * Wide.Abs(expected),
            $"{actual} is off {expected} by {(actual / expected) - 1}");
}
