using MathNet.Numerics.Distributions;
using Variates.Compiler.Expressions;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Families;

public class FamilyTableTests
{
    private static readonly Site Argument = new(3, Specs.Argument.Family);

    public static TheoryData<string> MathNetCalls => [.. MathNetLaws.All.Keys];

    public static TheoryData<string> Calls =>
    [
        .. MathNetLaws.All.Keys, "gumbel(1, 2)", "gev(1, 2, 0.3)", "gev(1, 2, 0)", "gev(1, 2, -0.3)", "gpd(1, 2, 0.3)", "gpd(1, 2, 0)",
        "gpd(1, 2, -0.3)", "loglogistic(2, 3)", "vonmises(1, 2)", "halfcauchy(2)", "halfnormal(2)", "loguniform(1, 9)", "ncx2(3, 2)",
        "rice(3, 2)", "skewnormal(1, 2, 5)", "stable(1.5, 0.5, 1, 0)",
    ];

    [Fact]
    public void Every_family_is_among_the_calls_and_no_name_is_used_twice()
    {
        IEnumerable<string> called = Calls.Cast<object[]>().Select(call => Resolve((string)call[0]).Name);
        Assert.Empty(FamilyTable.All.Select(family => family.Name).Except(called));
        Assert.Distinct(FamilyTable.All.SelectMany(family => family.Names.Split(' ')));
        Assert.All(FamilyTable.All, family => Assert.Distinct(
            family.Parameters.SelectMany(p => p.Alternatives.Select(other => other.Given).Append(p)).SelectMany(p => p.Names.Split(' '))));
    }

    [Theory]
    [MemberData(nameof(MathNetCalls))]
    public void Shape_agrees_with_MathNet(string call)
    {
        FamilyPiece piece = Resolve(call);
        double[] points = Points(piece);
        var shape = new Tape(piece.Shape);
        double total = piece.Normalized ? 1 : points.Sum(k => (double)shape.Evaluate(k));
        Assert.All(points, x =>
        {
            double expected = MathNetLaws.All[call] is IDiscreteDistribution counts
                ? counts.Probability((int)x)
                : ((IContinuousDistribution)MathNetLaws.All[call]).Density(x);

            // Math.NET's densities lose their digits as they underflow.
            Assert.Equal(expected, (double)shape.Evaluate(x) / total, (1e-11 * expected) + 1e-300);
        });
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void Closed_cdf_runs_from_0_to_1_with_the_shape_as_its_slope(string call)
    {
        FamilyPiece piece = Resolve(call);
        Assert.Empty(piece.Requirements);
        if (piece.Cdf is not null)
        {
            Tape cdf = new(piece.Cdf), slope = new(piece.Cdf.Derivative(0)), shape = new(piece.Shape);
            Assert.Equal(0, (double)cdf.Evaluate(((Number)piece.From).Value), 1e-25);
            Assert.Equal(1, (double)cdf.Evaluate(((Number)piece.To).Value), 1e-25);
            Assert.All(Points(piece), x => Assert.True(Wide.Abs(slope.Evaluate(x) - shape.Evaluate(x)) <= 1e-24 * shape.Evaluate(x)));
        }
    }

    [Theory]
    [InlineData("gamma(1, 2)", 0, 2)]
    [InlineData("weibull(1, 2)", 0, 0.5)]
    [InlineData("beta(1, 1)", 1, 1)]
    [InlineData("triangular(1, 5, 1)", 1, 0.5)]
    [InlineData("triangular(1, 5, 5)", 5, 0.5)]
    [InlineData("pert(0, 1, 0)", 0, 5)]
    [InlineData("poisson(0)", 0, 1)]
    [InlineData("NegativeBinomial(3, 1)", 0, 1)]
    [InlineData("NegativeBinomial(3, 1)", 1, 0)]
    public void Shape_is_right_at_edges(string call, double x, double expected) =>
        Assert.Equal(expected, (double)new Tape(Resolve(call).Shape).Evaluate(x), 1e-15);

    [Theory]
    [InlineData("normal(0, -1)", "-1", "In normal(mean, stddev), stddev must be at least 0, but is -1.")]
    [InlineData("normal(inf, 1)", "inf", "mean must be a finite number, but is inf")]
    [InlineData("normal(0, log(-1))", "log(-1)", "stddev must be at least 0")]
    [InlineData("gamma(2, scale: 0)", "0", "scale must be greater than 0")]
    [InlineData("gamma(2, 3, scale: 4)", "scale", "both rate and scale")]
    [InlineData("gamma(2)", "gamma", "lacks an argument for rate")]
    [InlineData("studentt(5)", "studentt", "name every argument")]
    [InlineData("poisson(2, 5)", "5", "poisson(lambda) has no parameter for this argument")]
    [InlineData("binomial(10, 0.3)", "10", "In binomial(p, n), p must be from 0 to 1")]
    [InlineData("binomial(0.3, 2.5)", "2.5", "n must be a whole number")]
    [InlineData("triangular(1, 2, 5)", "5", "mode must be from lower to upper")]
    [InlineData("zipf(1, inf)", "inf", "inf if s is greater than 1")]
    [InlineData("categorical(1, -2)", "-2", "p1 must be at least 0")]
    [InlineData("categorical(0, 0)", "categorical", "the sum of the weights must be greater than 0")]
    public void An_invalid_argument_names_the_parameter_and_its_range(string call, string underlined, string message)
    {
        Finding finding = Assert.Throws<FaultException>(() => Resolve(call)).Finding;
        Assert.Equal((Fault.Malformed, underlined), (finding.Fault, call.Substring(finding.Site.Start, finding.Site.Length)));
        Assert.Contains(message, finding.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("poison(3)", "poisson(3)")]
    [InlineData("norm(0, 1)", "normal(0, 1)")]
    [InlineData("gamma(2, scael: 1)", "gamma(2, scale: 1)")]
    public void A_misspelt_name_gets_its_remedy(string call, string mended)
    {
        Finding finding = Assert.Throws<FaultException>(() => Resolve(call)).Finding;
        Assert.Equal(Fault.Syntax, finding.Fault);
        string name = Assert.IsType<RenameRemedy>(finding.Remedy).Name;
        Assert.Equal(mended, call.Remove(finding.Site.Start, finding.Site.Length).Insert(finding.Site.Start, name));
    }

    [Fact]
    public void An_input_leaves_a_requirement_and_its_name_does_not_leak_into_the_formulas()
    {
        FamilyPiece piece = Resolve("normal(0, pi)", Scope.Empty.With("pi", new Variable(1)));
        var condition = new Tape(Assert.Single(piece.Requirements).Condition);
        Assert.Equal((Wide.One, Wide.Zero), (condition.Evaluate([0, 0]), condition.Evaluate([0, -1])));
        Assert.Equal(Normal.PDF(0, 2, 1), (double)new Tape(piece.Shape).Evaluate([1, 2]), 1e-15);
    }

    private static FamilyPiece Resolve(string call, Scope? scope = null) =>
        FamilyTable.Resolve(Assert.IsType<FamilyTerm>(LawParser.Parse(call, Argument, scope ?? Scope.Empty)).Call);

    private static double[] Points(FamilyPiece piece)
    {
        double from = Math.Max((double)((Number)piece.From).Value, -9), to = Math.Min((double)((Number)piece.To).Value, 30);
        return piece.Discrete
            ? [.. Enumerable.Range((int)from, (int)(to - from) + 1).Select(k => (double)k)]
            : [.. Enumerable.Range(0, 20).Select(i => from + ((to - from) * (i + 0.37) / 20))];
    }
}
