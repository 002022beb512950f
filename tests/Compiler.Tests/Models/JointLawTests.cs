using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Models;

/// <summary>The derived recursion is compared with conditional CDFs worked out by hand, or by Math.NET's quadrature.</summary>
public class JointLawTests
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["beam"] = new(
            "[JointDensity('r * (1 + r * cos(phi)) / pi', '0 < r < 1', '0 < phi < 2*pi')]",
            x => [x[0] * x[0], (x[1] + (x[0] * Math.Sin(x[1]))) / (2 * Math.PI)]),
        ["clayton copula"] = new(
            "[JointCdf('(x^-2 + y^-2 - 1)^-0.5', '0 < x < 1', '0 < y < 1')]",
            x => [x[0], Math.Pow(1 + (x[0] * x[0] * (Math.Pow(x[1], -2) - 1)), -1.5)]),
        ["frank copula"] = new(
            "[JointCdf('-log(1 + (exp(-3*x) - 1) * (exp(-3*y) - 1) / (exp(-3) - 1)) / 3', '0 < x < 1', '0 < y < 1')]",
            x => [x[0], Frank(x[0], x[1])]),
        ["heavy tails"] = new(
            "[JointDensity('1 / (2 * pi * (1 + x^2 + y^2)^1.5)', '-inf < x < inf', '-inf < y < inf')]",
            x => [Cauchy.CDF(0, 1, x[0]), (1 + (x[1] / Math.Sqrt(1 + (x[0] * x[0]) + (x[1] * x[1])))) / 2]),
        ["a far mode"] = new(
            "[JointDensity('(exp(-(x^2 + y^2) / 2) + exp(-((x - 100)^2 + (y - x)^2) / 2)) / (4 * pi)', "
            + "'-inf < x < inf', '-inf < y < inf')]",
            x => [(Phi(x[0]) + Phi(x[0] - 100)) / 2, Phi(x[0] < 50 ? x[1] : x[1] - x[0])]),
        ["a narrow mode on a floor"] = new(
            "[JointDensity('0.5 + 1e6 / pi * exp(-1e6 * ((x + y - 1)^2 + (x - y - 0.2)^2))', '0 < x < 1', '0 < y < 1')]",
            x => NarrowMode(x[0], x[1])),
        ["an integral that is 0 / 0 inside"] = new(
            "[Distribution(Normalize = true)] [JointDensity('exp((x - 1) * y) * (1 + (y - 1)^2)', '0 < x < 1.5', 'x^2 / 2 < y < x + 1')]",
            x => [Band(x[0]) / Band(1.5), Strip(x[0], x[1]) / Strip(x[0], x[0] + 1)]),
        ["ball"] = new(
            "[JointDensity('3 / (4 * pi)', '-1 < x < 1', "
            + "'-sqrt(1 - x^2) < y < sqrt(1 - x^2)', '-sqrt(1 - x^2 - y^2) < z < sqrt(1 - x^2 - y^2)')]",
            x => Ball(x[0], x[1], x[2])),
        ["no antiderivative in three dimensions"] = new(
            "[Distribution(Normalize = true)] [JointDensity('exp(-x * y * z^2 - sin(x + y * z))', '0 < x < 1', '0 < y < 1', '0 < z < 1')]",
            x => [Box(0, x[0]) / Box(0, 1), Face(x[0], x[1]) / Face(x[0], 1), Edge(x[0], x[1], x[2]) / Edge(x[0], x[1], 1)]),
        ["independent factors"] = new(
            "[JointDensity('4 * d * f * exp(-a - b - c)', '0 < a < inf', '0 < b < inf', '0 < c < inf', '0 < d < 1', '0 < f < 1')]",
            x => [.. x[..3].Select(each => 1 - Math.Exp(-each)), x[3] * x[3], x[4] * x[4]]),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_component_inverts_its_conditional_law(string name)
    {
        CompiledModel model = Written.Compile(Cases[name].Law);
        Assert.Empty(model.Findings);

        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            double[] u = [.. model.Components.Select(_ => random.NextDouble())];
            Assert.Equal(u, Cases[name].Levels(Transform(model, u)), (a, b) => Math.Abs(a - b) <= 1e-8);
        }
    }

    [Theory]
    [InlineData(-53)]
    [InlineData(-45)]
    [InlineData(-25)]
    public void The_tip_of_a_wedge_is_right_as_far_as_draws_go(int exponent)
    {
        CompiledModel model = Written.Compile(
            "[Distribution(Normalize = true)] [JointDensity('exp(x + y) * (x - y)^2', '0 < x < 1', '0 < y < x')]");

        double[] point = Transform(model, [Math.ScaleB(1, exponent), 0.7]);

        double Below(double to) => Integrate.GaussLegendre(y => Math.Exp(y) * Math.Pow(point[0] - y, 2), 0, to, 16);
        Assert.Equal(0.7, Below(point[1]) / Below(point[0]), 1e-8);
    }

    [Fact]
    public void A_line_through_an_area_is_an_atom_that_moves()
    {
        CompiledModel model = Written.Compile(
            "[JointDensity('0.5', '0 < x < 1', 'y = x')] [JointDensity('0.5', '0 < x < 1', '0 < y < 1')]");

        double[] point = Transform(model, [0.3, 0.5]);

        Assert.Equal(point[0], point[1]);
        Assert.Equal(0.8, Transform(model, [0.3, 0.9])[1], 1e-7);
    }

    [Fact]
    public void A_point_on_a_curve_goes_on_by_the_law_of_that_curve()
    {
        CompiledModel model = Written.Compile(
            "[JointDensity('0.5', '0 < x < 1', 'y = x^2', '0 < z < 1')] "
            + "[JointDensity('0.5', '0 < x < 1', '0 < y < 1', '2 < z < 3')]");

        Assert.Empty(model.Findings);
        Assert.Equal(0.25, Transform(model, [0.3, 0.5, 0.25])[2], 1e-8);
        Assert.Equal(2.25, Transform(model, [0.3, 0.9, 0.25])[2], 1e-8);
    }

    [Fact]
    public void The_joint_density_is_normalized_and_zero_outside()
    {
        var queries = new LawQueries(Written.Spec("[Distribution(Normalize = true)] [JointDensity('x', '0 < x < 1', '0 < y < 1 - x')]"));

        Assert.Equal(3, queries.JointDensity([0.5, 0.25], []), 1e-12);
        Assert.Equal(0, queries.JointDensity([0.5, 0.75], []));
    }

    [Theory]
    [InlineData("[JointDensity('r * (1 + r * cos(phi))', '0 < r < 1', '0 < phi < 2*pi')]", 2, "3.14159")]
    [InlineData("[JointDensity('1 + 1.1 * (1 - 2*x) * (1 - 2*y)', '0 < x < 1', '0 < y < 1')]", 3, ", y = ")]
    [InlineData("[JointCdf('x * y * (1 + 1.5 * (1 - x) * (1 - y))', '0 < x < 1', '0 < y < 1')]", 1, "rectangle")]
    [InlineData("[JointCdf('(x * y + min(x, y)) / 2', '0 < x < 1', '0 < y < 1')]", 7, "on a line")]
    [InlineData("[JointDensity('1', '0 < x < 2', '0 < y < 1 - x')]", 6, "range of 'y' is empty")]
    [InlineData(
        "[JointDensity('sin(a * b * c * d * f)^2', '0 < a < 1', '0 < b < 1', '0 < c < 1', '0 < d < 1', '0 < f < 1')]",
        11, "write it as conditionals")]
    public void A_wrong_joint_law_is_refused(string law, int diagnostic, string witness) =>
        Refusal.Expect(law, diagnostic, witness);

    private static double[] Transform(CompiledModel model, double[] u)
    {
        List<double> point = [];
        foreach (Component component in model.Components)
        {
            point.Add(component.Draw([u[point.Count], .. point]));
        }

        return [.. point];
    }

    private static double Frank(double x, double y) =>
        Math.Exp(-3 * x) * (Math.Exp(-3 * y) - 1) / (Math.Exp(-3) - 1 + ((Math.Exp(-3 * x) - 1) * (Math.Exp(-3 * y) - 1)));

    private static double[] NarrowMode(double x, double y)
    {
        const double Deviation = 5e-4;
        double mode = Normal.PDF(0.6, Deviation, x);
        return [(x + Normal.CDF(0.6, Deviation, x)) / 2, (y + (mode * Normal.CDF(0.4, Deviation, y))) / (1 + mode)];
    }

    private static double[] Ball(double x, double y, double z)
    {
        double t = y / Math.Sqrt(1 - (x * x));
        double first = (2 + (3 * x) - Math.Pow(x, 3)) / 4;
        double second = 0.5 + (((t * Math.Sqrt(1 - (t * t))) + Math.Asin(t)) / Math.PI);
        double third = (1 + (z / Math.Sqrt(1 - (x * x) - (y * y)))) / 2;
        return [first, second, third];
    }

    private static double Phi(double x) => Normal.CDF(0, 1, x);

    private static double Strip(double x, double to) =>
        Integrate.GaussLegendre(y => Math.Exp((x - 1) * y) * (1 + ((y - 1) * (y - 1))), x * x / 2, to, 16);

    private static double Band(double to) => Integrate.GaussLegendre(x => Strip(x, x + 1), 0, to, 16);

    private static double Edge(double x, double y, double to) =>
        Integrate.GaussLegendre(z => Math.Exp((-x * y * z * z) - Math.Sin(x + (y * z))), 0, to, 10);

    private static double Face(double x, double to) => Integrate.GaussLegendre(y => Edge(x, y, 1), 0, to, 10);

    private static double Box(double from, double to) => Integrate.GaussLegendre(x => Face(x, 1), from, to, 10);

    private sealed record Case(string Law, Func<double[], double[]> Levels);
}
