using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Routines;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Routines;

public class FamilyEdgeTests
{
    private const double Infinity = double.PositiveInfinity;
    private const double LeastUniform = 1.0 / (1L << 53);

    private static readonly double[] Uniforms = [LeastUniform, 0.3, 0.5, 0.9, 1 - LeastUniform];

    [Fact]
    public void Every_family_has_a_law_that_takes_its_arguments()
    {
        var expected = FamilyTable.All.Select(family => (family.Name, family.Parameters.Length));
        var actual = Enumerable.Range(0, FamilyLaws.Count).Select(FamilyLaws.At).Select(row => (row.Name, row.Arguments));
        Assert.Equal(expected.Order(), actual.Order());
    }

    [Fact]
    public void Families_keep_the_numbers_that_libraries_have_stored()
    {
        const string Stored =
            "bernoulli beta betabinomial betascaled binomial burr cauchy chi chisquared conwaymaxwellpoisson discreteuniform erlang "
            + "exponential fishersnedecor gamma generalizedpareto geometric gev gumbel halfcauchy halfnormal hypergeometric inversegamma "
            + "inversegaussian laplace logistic loglogistic lognormal loguniform negativebinomial noncentralchisquared normal pareto pert "
            + "poisson rayleigh rice skewedgeneralizederror skewedgeneralizedt skewnormal studentt triangular truncatedpareto uniform "
            + "vonmises weibull zipf stable";
        string[] names = Stored.Split(' ');
        Assert.Equal(names, names.Select((_, number) => FamilyLaws.At(number).Name));
    }

    [Theory]
    [InlineData("bernoulli", 0, 0.0)]
    [InlineData("bernoulli", 1, 1.0)]
    [InlineData("betabinomial", 0, 0.0, 2.0, 3.0)]
    [InlineData("betascaled", 7, 2.0, 3.0, 7.0, 0.0)]
    [InlineData("binomial", 0, 0.0, 12.0)]
    [InlineData("binomial", 12, 1.0, 12.0)]
    [InlineData("binomial", 0, 0.4, 0.0)]
    [InlineData("cauchy", 7, 7.0, 0.0)]
    [InlineData("generalizedpareto", 7, 7.0, 0.0, 500.0)]
    [InlineData("geometric", 1, 1.0)]
    [InlineData("gev", 7, 7.0, 0.0, -500.0)]
    [InlineData("hypergeometric", 0, 0.0, 0.0, 0.0)]
    [InlineData("hypergeometric", 4, 10.0, 4.0, 10.0)]
    [InlineData("lognormal", 1, 0.0, 0.0)]
    [InlineData("negativebinomial", 0, 2.5, 1.0)]
    [InlineData("normal", 7, 7.0, 0.0)]
    [InlineData("pert", 7, 7.0, 7.0, 7.0, 4.0)]
    [InlineData("poisson", 0, 0.0)]
    [InlineData("skewedgeneralizedt", 7, 7.0, 0.0, 0.5, 2.0, 3.0)]
    [InlineData("skewnormal", 7, 7.0, 0.0, 3.0)]
    [InlineData("stable", 7, 0.5, 1.0, 0.0, 7.0)]
    [InlineData("studentt", 7, 7.0, 0.0, 0.01)]
    [InlineData("triangular", 7, 7.0, 7.0, 7.0)]
    [InlineData("uniform", 7, 7.0, 7.0)]
    [InlineData("zipf", 1, 2.0, 1.0)]
    public void A_law_with_no_spread_is_its_point(string family, double point, params double[] arguments)
    {
        (var whole, var cut) = (new FamilySweep(family), new FamilySweep(family, cut: true));
        Assert.All(Uniforms, u => Assert.Equal(point, whole.Draw(u, arguments)));
        Assert.All(Uniforms, u => Assert.Equal(point, cut.Draw(u, [.. arguments, -1, 20])));
        Assert.Equal(1, FamilyLaws.Find(family)!.TailAt(point, FamilyArguments.Of(arguments)).Lower);
        Assert.Equal(0, FamilyLaws.Find(family)!.TailAt(point - 1e-9, FamilyArguments.Of(arguments)).Lower);
    }

    [Theory]
    [InlineData("beta", 0, 3, 1.0, 3.0)]
    [InlineData("beta", 1, Infinity, 2.0, 0.5)]
    [InlineData("burr", 0, 1.5, 2.0, 1.0, 3.0)]
    [InlineData("fishersnedecor", 0, 1, 2.0, 7.0)]
    [InlineData("gamma", 0, 2, 1.0, 2.0)]
    [InlineData("gamma", 0, Infinity, 0.5, 2.0)]
    [InlineData("generalizedpareto", 2, 0.5, 0.0, 2.0, -1.0)]
    [InlineData("gev", -7, 0, 1.0, 2.0, 0.25)]
    [InlineData("gumbel", -1e300, 0, 0.0, 1.0)]
    [InlineData("inversegamma", 0, 0, 3.0, 2.0)]
    [InlineData("inversegaussian", 0, 0, 2.0, 3.0)]
    [InlineData("lognormal", 0, 0, 1.0, 0.5)]
    [InlineData("studentt", 0, 0.375, 0.0, 1.0, 4.0)]
    [InlineData("triangular", 1, 0, 1.0, 3.0, 2.0)]
    [InlineData("weibull", 0, 0.25, 1.0, 4.0)]
    public void A_density_at_a_special_point_is_its_limit(string family, double x, double expected, params double[] arguments) =>
        Assert.Equal(expected, FamilyLaws.Find(family)!.Density(x, FamilyArguments.Of(arguments)), 1e-13);

    [Theory]
    [MemberData(nameof(FamilySweepTests.Families), MemberType = typeof(FamilySweepTests))]
    public void Queries_answer_at_the_ends_of_the_doubles(string family)
    {
        FamilyLaw law = FamilyLaws.Find(family)!;
        FamilyArguments args = FamilyArguments.Of(new RandomArguments(0, 1).For(family));
        double[] places =
        [
            -Infinity, -double.MaxValue, -1e200, -1e30, -double.Epsilon, 0,
            double.Epsilon, 1e-200, 1e30, 1e200, double.MaxValue, Infinity,
        ];
        double[] cdf = [.. places.Select(x => law.TailAt(x, args).Lower)];
        Assert.Equal((0, 1), (cdf[0], cdf[^1]));
        Assert.All(cdf.Zip(cdf.Skip(1)), pair => Assert.True(pair.First <= pair.Second + 1e-15));
        Assert.All(places, x => Assert.True(law.Density(x, args) >= 0 && !double.IsNaN(law.LogDensity(x, args))));
    }

    // The expected values are those of an exponential law, from which these cuts differ by less than 1e-11.
    [Theory]
    [InlineData("normal", 1e-7, -1e7, 1.0)]
    [InlineData("laplace", 1, -1e12, 1.0)]
    [InlineData("logistic", 1, -1e12, 1.0)]
    public void A_cut_at_0_keeps_its_digits_however_far_the_mean_is(string family, double scale, params double[] arguments)
    {
        var sweep = new FamilySweep(family, cut: true);
        double Expected(double u) => -scale * (u < 1e-9 ? -u : Math.Log(1 - u));
        Assert.All(Uniforms, u => Assert.Equal(1, sweep.Draw(u, [.. arguments, 0, Infinity]) / Expected(u), 5e-11));
    }

    [Fact]
    public void A_cut_far_narrower_than_the_law_is_uniform() =>
        Assert.All(Uniforms, u => Assert.Equal(1, new FamilySweep("normal", cut: true).Draw(u, 3, 1e12, 0, 1) / u, 5e-11));

    [Fact]
    public void A_cut_with_no_probability_says_so()
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => new FamilySweep("poisson", cut: true).Draw(0.5, 0, 1, 9));
        Assert.Contains("poisson(0). It is cut to [1, 9], where it has no probability", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_branch_that_is_not_taken_does_not_throw() =>
        Assert.Equal(double.NaN, new FamilySweep("poisson", cut: true).Draw(double.NaN, 0, 1, 9));

    /// <summary>The tail beyond a score z is 2 normcdf(-z) once the step at the location is over, however narrow that is.</summary>
    [Theory]
    [InlineData(30)]
    [InlineData(1e3)]
    [InlineData(1e5)]
    [InlineData(1e9)]
    public void A_skew_normal_law_keeps_the_mass_of_its_step(double shape)
    {
        const double TwiceNormalTailAtOne = 0.3173105078629141;
        FamilyLaw law = FamilyLaws.Find("skewnormal")!;
        Assert.Equal(TwiceNormalTailAtOne, law.TailAt(1, new(0, 1, shape)).Upper, 1e-14);
        Assert.Equal(-1, law.Quantile(TwiceNormalTailAtOne, new(0, 1, -shape)), 1e-13);
    }

    [Fact]
    public void A_zipf_law_may_have_no_end() =>
        Assert.Equal(6 / (Math.PI * Math.PI), FamilyLaws.Find("zipf")!.TailAt(1, new(2, Infinity)).Lower, 1e-15);

    [Theory]
    [InlineData("[Piecewise(Family = '1 + s * exponential(a)')]", -2, 1 - (2 * 1.3862943611198906))]
    [InlineData("[Piecewise(Family = '1 + s * exponential(a)')]", 2, 1 + (2 * 0.2876820724517809))]
    [InlineData("[Piecewise(-9, -1, Family = '1 + s * uniform(0, 8 * a)', Weight = 1)]", -2, -7)]
    public void A_shift_and_a_factor_of_either_sign_are_applied(string piece, double factor, double expected) =>
        Assert.Equal(expected, Draw(piece, 0.25, 1, factor), 1e-13);

    // One ulp below the upper end lies a sixth of the probability. These ends do not survive the shift and factor exactly.
    [Theory]
    [InlineData("[Piecewise(0.1, 9, Family = 'betascaled(1, a, 0.1, 0.2)', Weight = 1)]", 1, 0.1, 0.2)]
    [InlineData("[Piecewise(0, 9, Family = '5 + s * beta(1, a)', Weight = 1)]", 0.3, 5, 0.3)]
    [InlineData("[Piecewise(0, 9, Family = '5 + s * beta(1, a)', Weight = 1)]", 2.1, 5, 2.1)]
    public void A_cut_at_the_end_of_the_support_removes_nothing(string piece, double factor, double start, double width) =>
        Assert.Equal(start + (width * (1 - Math.Pow(0.9, 20))), Draw(piece, 0.1, 0.05, factor), 1e-13);

    [Fact]
    public void The_nodes_of_the_t_law_undo_each_other()
    {
        var builder = new ProgramBuilder();
        Node quantile = builder.StudentQuantile(builder.Input(0), builder.Input(1));
        SamplerProgram roundTrip = builder.Build(builder.StudentCdf(quantile, builder.Input(1)), 2);
        Assert.Equal(2.7764451051977934, builder.Build(quantile, 2).Evaluate(0.975, 4), 1e-11);
        Assert.All(Uniforms, u => Assert.Equal(1, roundTrip.Evaluate(u, 4) / u, 1e-11));
    }

    /// <summary>Draws from a law of the inputs a and s, by the piece that applies to them.</summary>
    private static double Draw(string attribute, double u, double a, double s)
    {
        ModelSpec spec = Written.Spec("[ConditionalOn('a')][ConditionalOn('s')]" + attribute);
        Piece piece = DeclarationReader.Read(spec, Budget.Unlimited()).Pieces.Single(each => new Tape(each.When).Evaluate([0, a, s]) > 0);
        var builder = new ProgramBuilder();
        FamilyDraw draw = FamilyPrograms.Quantile(piece, builder.Input(0), x => Lowering.TryLower(x, builder, builder.Input), 1e-10)!;
        return builder.Build(draw.Value, 3).Evaluate(u, a, s);
    }
}
