using Variates.Compiler.Declarations;
using Variates.Compiler.Models;
using Variates.Compiler.Queries;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;
using Variates.Compiler.Tests.Routines;
using Variates.Compiler.Tests.Solving;

namespace Variates.Compiler.Tests.Queries;

/// <summary>The answers in doubles, against those of the law in wide numbers. Only the latter takes a lock.</summary>
public unsafe class QueryTests
{
    /// <summary>The bound that the solver holds its panels to, as a share of the answer.</summary>
    private const double Tolerance = 1e-12;

    private static readonly Question[] Questions = Enum.GetValues<Question>();
    private static readonly double[] Levels = [1e-14, 1e-4, 0.3, 0.8, 1 - 1e-11];

    public static TheoryData<string> FixedLaws =>
    [
        "[Piecewise(Family = 'normal(3, 2)')]",
        "[Piecewise(Family = 'gamma(0.3, 2)')]",
        "[Piecewise(Family = 'beta(0.05, 0.2)')]",
        "[Piecewise(Family = 'cauchy(0, 1)')]",
        "[Piecewise(Family = 'gpd(0, 1, -0.3)')]",
        "[Piecewise(Family = 'normal(1000000.1, 0.001)')]",
        "[Piecewise(Family = '0.1 + 3 * beta(2, 3)')]",
        "[Piecewise(Family = 'poisson(30)')]",
        "[Piecewise(Family = 'poisson(1e7)')]",
        "[Piecewise(Family = 'zipf(2.5, inf)')]",
        "[Atom(0, 0.3)] [Piecewise(0, 5000, Family = 'lognormal(6, 1.2)', Weight = 0.7)]",
        "[Piecewise(Family = 'normal(0, 1)', Weight = 0.5)] [Piecewise(Family = 'normal(40, 0.01)', Weight = 0.5)]",
        "[Piecewise(0, 1, Density = '1 / sqrt(x * (1 - x))', Weight = 0.9)] [Atom(0.25, 0.1)]",
        "[Piecewise('-inf', 'inf', Density = 'exp(-x^4)', Weight = 1)]",
        "[Piecewise(0, 'inf', Cdf = '1 - exp(-x^2 - x)')]",
        "[Piecewise(Quantile = 'u^2 - log(1 - u)')]",
        "[Percentile(0, 1)] [Percentile(40, 2)] [Percentile(50, 2)] [Percentile(100, 9)]",
        "[Atom(1, 0.2)] [Atom(2.5, 0.3)] [Atom(7, 0.5)]",
    ];

    [Theory]
    [MemberData(nameof(SolvedLawTests.Laws), MemberType = typeof(SolvedLawTests))]
    public void A_conditional_law_is_answered_in_doubles_at_new_inputs(string text)
    {
        var law = new MovingLaw(text);
        var queries = new LawQueries(law.Spec);
        Assert.All(law.Inputs(), inputs => AssertAgreement(queries, new(law.Declaration, inputs.Length), inputs));
    }

    [Theory]
    [MemberData(nameof(FixedLaws))]
    public void A_fixed_law_is_answered_in_doubles(string text)
    {
        ModelSpec spec = Written.Spec(text);
        AssertAgreement(new(spec), new(DeclarationReader.Read(spec, Budget.Unlimited()), 0), []);
    }

    // The expected values are from mpmath.
    [Theory]
    [InlineData("[Piecewise(Family = 'normal(0, 1)')]", 37, 5.7255712225245768e-300)]
    [InlineData("[Piecewise('-inf', 'inf', Density = 'exp(-x^2 / 2)', Weight = 1)]", 37, 5.7255712225245768e-300)]
    [InlineData("[Piecewise(0, 'inf', Family = 'normal(0, 1)', Weight = 1)]", 37, 2 * 5.7255712225245768e-300)]
    [InlineData("[Piecewise(0, 'inf', Cdf = '1 - exp(-x)')]", 600, 2.6503965530043108e-261)]
    public void A_far_tail_keeps_its_digits(string text, double x, double expected) =>
        Assert.Equal(1, new LawQueries(Written.Spec(text)).Survival(x, []) / expected, Tolerance);

    [Theory]
    [InlineData("[Piecewise(Family = 'normal(m, 1)')]")]
    [InlineData("[Piecewise('-inf', 'inf', Density = 'exp(-(x - m)^2 / 2)', Weight = 1)]")]
    [InlineData("[Piecewise(Family = 'normal(m, 1)', Weight = 0.5)] [Piecewise(Family = 'normal(m, 1)', Weight = 0.5)]")]
    public void A_log_density_outlasts_underflow(string text)
    {
        var queries = new LawQueries(Written.Spec("[ConditionalOn('m')]" + text));
        Assert.Equal(0, queries.Density(1003, [3]));
        Assert.Equal(1, queries.LogDensity(1003, [3]) / (-5e5 - (0.5 * Math.Log(2 * Math.PI))), Tolerance);
    }

    [Theory]
    [InlineData("[Piecewise(Family = 'binomial(p, 40)')]")]
    [InlineData("[Piecewise(0, 40, Mass = 'p^k * (k + 1)', Weight = 1)]")]
    public void The_quantile_of_the_cdf_at_an_atom_is_that_atom(string text)
    {
        var queries = new LawQueries(Written.Spec("[ConditionalOn('p')]" + text));
        Assert.All(Enumerable.Range(0, 35), k => Assert.Equal(k, queries.Quantile(queries.Cdf(k, [0.6]), [0.6])));
    }

    [Theory]
    [MemberData(nameof(FamilySweepTests.Families), MemberType = typeof(FamilySweepTests))]
    public void The_quantile_of_a_family_inverts_its_cdf_far_beyond_any_draw(string family)
    {
        // The quantile is found to 5e-11 of its tail, or else to a few units in the last place.
        const double OfTail = 5e-11, OfQuantile = 2e-15;
        foreach (double[] arguments in Enumerable.Range(0, 3).Select(seed => new RandomArguments(seed, decades: 2).For(family)))
        {
            string[] names = [.. arguments.Select((_, i) => $"a{i}")];
            string parameters = string.Concat(names.Select(name => $"[ConditionalOn('{name}')]"));
            var queries = new LawQueries(Written.Spec($"{parameters}[Piecewise(Family = '{family}({string.Join(", ", names)})')]"));
            Assert.All([1e-300, 1e-40, 0.3], p =>
            {
                double x = Math.Max(queries.Quantile(p, arguments), -double.MaxValue);
                double slack = Math.Max(OfQuantile * Math.Abs(x), 8 * double.Epsilon);
                Assert.InRange(p, queries.Cdf(x - slack, arguments) * (1 - OfTail), queries.Cdf(x + slack, arguments) * (1 + OfTail));
            });
        }
    }

    [Fact]
    public void Threads_with_different_inputs_get_the_answers_of_one_thread()
    {
        var queries = new LawQueries(new MovingLaw(MovingLaw.All[0]).Spec);
        double Answer(int i) => queries.Cdf(0.4, [i / 100.0, 1, 2, 0.5]);
        double[] together = [.. ParallelEnumerable.Range(0, 200).AsOrdered().Select(Answer)];
        Assert.Equal(Enumerable.Range(0, 200).Select(Answer), together);
    }

    private static void AssertAgreement(LawQueries queries, WideQueries wide, double[] inputs)
    {
        List<string> misses = [];
        fixed (double* pinned = inputs)
        {
            double* given = pinned;
            foreach (double x in Levels.Select(level => wide.Quantile(level, given)))
            {
                // The density at an atom may be the limit from either side.
                bool isAtom = wide.Answer(Question.Probability, x, given) > 0;
                foreach (Question question in Questions.Where(each => !(isAtom && each is Question.Density or Question.LogDensity)))
                {
                    int wideAnswers = queries.WideAnswers;
                    double actual = queries.Answer(question, x, given);
                    bool isQuick = Allocation.OfRepeating(() => queries.Answer(question, x, given)) == 0;
                    isQuick &= queries.WideAnswers == wideAnswers;
                    double expected = wide.Answer(question, x, given);

                    // Next to a bound a tail may double from one double to the next. A thousandth of such a step is no disagreement.
                    bool isTail = !isAtom && question is Question.Cdf or Question.Survival;
                    double slack = isTail ? Math.Abs(wide.Answer(question, Math.BitIncrement(x), given) - expected) / 1000 : 0;
                    if (!isQuick || !Agree(question, expected, actual, slack))
                    {
                        misses.Add($"{question}({x} | {string.Join(", ", inputs)}) is {actual} for {expected}; in doubles: {isQuick}");
                    }
                }
            }
        }

        Assert.True(misses.Count == 0, string.Join("\n", misses));
    }

    private static bool Agree(Question question, double expected, double actual, double slack)
    {
        double floor = question is Question.LogDensity or Question.LogProbability ? 1 : 0;
        return expected == actual || Math.Abs(actual - expected) <= slack + (Tolerance * Math.Max(floor, Math.Abs(expected)));
    }
}
