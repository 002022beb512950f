using MathNet.Numerics.Distributions;
using Variates.Compiler.Copulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Copulas;

public class CopulaTests
{
    private const double Accuracy = 1e-8;
    private const double LeastTail = 1.0 / (1L << 53);

    /// <summary>The conditional CDF is found anew, from Taylor series of the generator in wide numbers.</summary>
    [Theory]
    [InlineData("clayton", 1e-6, 4)]
    [InlineData("clayton", 2, 6)]
    [InlineData("clayton", 300, 3)]
    [InlineData("clayton", -0.2, 4)]
    [InlineData("gumbel", 1.000001, 4)]
    [InlineData("gumbel", 1.01, 12)]
    [InlineData("gumbel", 1.5, 2)]
    [InlineData("gumbel", 3, 30)]
    [InlineData("gumbel", 200, 4)]
    [InlineData("frank", 1e-5, 3)]
    [InlineData("frank", -7, 2)]
    [InlineData("frank", 5, 20)]
    [InlineData("frank", 30, 5)]
    public void An_archimedean_part_inverts_its_conditional_cdf(string name, double theta, int parts)
    {
        CopulaPlan plan = Compile(FormattableString.Invariant($"{name}({theta})"), parts);
        var random = new Random(1);
        for (int round = 0; round < 600 / parts; round++)
        {
            double[] u = [.. Enumerable.Range(0, parts).Select(part => part == round % (2 * parts) ? InTail(random) : random.NextDouble())];
            double[] v = plan.Evaluate(u);
            Assert.Equal(u[0], v[0]);

            Wide sum = InverseGenerator(name, theta, v[0]);
            for (int part = 1; part < parts; part++)
            {
                Wide next = sum + InverseGenerator(name, theta, v[part]);
                Assert.Equal(u[part], (double)(Derivative(name, theta, next, part) / Derivative(name, theta, sum, part)), Accuracy);
                sum = next;
            }
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    [InlineData(2500)]
    public void A_t_part_inverts_its_conditional_cdf(double freedom)
    {
        // With these correlations the parts form a chain, so the third's mean depends on the second alone.
        const double Rho = 0.6;
        CopulaPlan plan = Compile(FormattableString.Invariant($"t({freedom})"), 3, [1, Rho, Rho * Rho, Rho, 1, Rho, Rho * Rho, Rho, 1]);
        var random = new Random(2);
        for (int round = 0; round < 50; round++)
        {
            double[] u = [random.NextDouble(), random.NextDouble(), random.NextDouble()];
            double[] x = [.. plan.Evaluate(u).Select(v => StudentQuantile(freedom, v))];
            double squares = x[0] * x[0];
            for (int part = 1; part < 3; part++)
            {
                double residual = (x[part] - (Rho * x[part - 1])) / Math.Sqrt(1 - (Rho * Rho));
                double score = residual * Math.Sqrt((freedom + part) / (freedom + squares));
                Assert.Equal(u[part], StudentT.CDF(0, 1, freedom + part, score), Accuracy);
                squares += residual * residual;
            }
        }
    }

    /// <summary>The tails are P(both below q) / q and P(both above 1 − q) / q at q = 0.02, from each copula's own CDF.</summary>
    [Theory]
    [InlineData("gaussian", 1.0 / 3, 0.1694, 0.1694)]
    [InlineData("t(4)", 1.0 / 3, 0.3037, 0.3037)]
    [InlineData("clayton(2)", 0.5, 0.7072, 0.0577)]
    [InlineData("gumbel(2)", 0.5, 0.1978, 0.5917)]
    [InlineData("frank(5)", 0.4567, 0.0916, 0.0916)]
    public void Draws_have_the_copulas_tau_and_tails_and_stay_uniform(string family, double tau, double lowerTail, double upperTail)
    {
        const int Draws = 60_000;
        const double Tail = 0.02;
        CopulaPlan plan = Compile(family, 3, family[0] == 't' || family == "gaussian" ? [1, 0.5, 0.5, 0.5, 1, 0.5, 0.5, 0.5, 1] : null);
        var random = new Random(3);
        double[][] v =
            [.. Enumerable.Range(0, Draws).Select(_ => plan.Evaluate(random.NextDouble(), random.NextDouble(), random.NextDouble()))];
        void AssertShare(double expected, Func<double[], bool> holds) =>
            Assert.Equal(expected, v.Count(holds) / (double)Draws, 4 * Math.Sqrt(expected * (1 - expected) / Draws));

        double concordance =
            Enumerable.Range(0, Draws / 2).Average(i => Math.Sign((v[2 * i][1] - v[(2 * i) + 1][1]) * (v[2 * i][2] - v[(2 * i) + 1][2])));
        Assert.Equal(tau, concordance, 4 / Math.Sqrt(Draws / 2));
        AssertShare(lowerTail * Tail, draw => draw[1] < Tail && draw[2] < Tail);
        AssertShare(upperTail * Tail, draw => draw[0] > 1 - Tail && draw[2] > 1 - Tail);
        foreach (double level in (double[])[0.01, 0.3, 0.5, 0.95])
        {
            AssertShare(level, draw => draw[1] < level);
            AssertShare(level, draw => draw[2] < level);
        }
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("t(0.1)")]
    [InlineData("t(1e8)")]
    [InlineData("clayton(1e6)")]
    [InlineData("clayton(-0.5)")]
    [InlineData("gumbel(1000)")]
    [InlineData("frank(2000)")]
    public void Each_part_rises_with_its_uniform_in_every_corner(string family)
    {
        CopulaPlan plan = Compile(family, 3, family[0] == 't' || family == "gaussian" ? [1, 0.5, 0, 0.5, 1, 0.5, 0, 0.5, 1] : null);
        double[] edges = [LeastTail, 0.3, 1 - LeastTail];
        foreach ((double first, double second) in edges.SelectMany(first => edges.Select(second => (first, second))))
        {
            double[] last = [.. edges.Select(third => plan.Evaluate(first, second, third)[2])];
            Assert.Equal(last.Order(), last);
        }

        Assert.InRange(plan.Evaluate(0.5, 0.5, 0.5)[2], 0.01, 0.99);
    }

    [Fact]
    public void A_singular_matrix_ties_parts_exactly()
    {
        double[] v = Compile("gaussian", 3, [1, -1, 0.5, -1, 1, -0.5, 0.5, -0.5, 1]).Evaluate(0.2, 0.9, 0.5);
        Assert.Equal(0.8, v[1], 1e-10);
        Assert.Equal(Normal.CDF(0, 1, 0.5 * Normal.InvCDF(0, 1, 0.2)), v[2], 1e-10);
    }

    [Fact]
    public void Rank_correlations_are_converted()
    {
        double Second(CopulaSpec spec) => CopulaCompiler.Compile(spec, default).Evaluate(0.2, 0.7)[1];
        static double[] Pair(double entry) => [1, entry, entry, 1];
        var gaussian = new CopulaSpec(0, "gaussian", 2);
        double expected = Second(gaussian with { Correlation = Pair(0.5) });
        Assert.Equal(expected, Second(gaussian with { Kendall = Pair(1.0 / 3) }), 1e-14);
        Assert.Equal(expected, Second(gaussian with { Spearman = Pair(6 * Math.Asin(0.25) / Math.PI) }), 1e-14);
    }

    [Fact]
    public void An_impossible_matrix_comes_with_a_valid_one()
    {
        var spec = new CopulaSpec(0, "gaussian", 3) { Kendall = new[] { 1, 0.9, -0.9, 0.9, 1, 0.9, -0.9, 0.9, 1 } };
        Finding finding = Assert.Throws<FaultException>(() => CopulaCompiler.Compile(spec, default)).Finding;
        EquatableArray<double> mended = Assert.IsType<MatrixRemedy>(finding.Remedy).Values;

        Assert.Equal(Fault.Negative, finding.Fault);
        Assert.Equal(1.0 / 3, mended[1], 1e-5);
        Assert.Equal(3, CopulaCompiler.Compile(spec with { Kendall = mended }, default).Outputs.Count);
    }

    [Theory]
    [InlineData("gausian", 2, "Did you mean 'gaussian'")]
    [InlineData("gaussian", 2, "exactly one matrix")]
    [InlineData("gaussian(3)", 2, "is written gaussian.")]
    [InlineData("clayton", 2, "is written clayton(theta)")]
    [InlineData("clayton(-0.6)", 3, "at least -0.5")]
    [InlineData("gumbel(0.5)", 2, "at least 1")]
    [InlineData("frank(-1)", 3, "only for two")]
    [InlineData("frank(1 / 0)", 2, "finite")]
    [InlineData("t(0)", 2, "degrees of freedom")]
    [InlineData("frank(1)", 1, "from 2 to 128")]
    public void A_wrong_copula_is_refused_with_its_cause(string family, int parts, string cause) =>
        Assert.Contains(cause, Assert.Throws<FaultException>(() => Compile(family, parts)).Message, StringComparison.Ordinal);

    private static CopulaPlan Compile(string family, int parts, double[]? correlation = null) =>
        CopulaCompiler.Compile(
            new(0, family, parts) { Correlation = correlation is null ? default(EquatableArray<double>?) : correlation }, default);

    private static double InTail(Random random)
    {
        double tail = Math.Pow(10, -4 * random.NextDouble()) / 2;
        return random.Next(2) == 0 ? tail : 1 - tail;
    }

    private static double StudentQuantile(double freedom, double p)
    {
        double low = -40, high = 40;
        while (high - low > 1e-14)
        {
            double middle = (low + high) / 2;
            (low, high) = StudentT.CDF(0, 1, freedom, Math.Sinh(middle)) < p ? (middle, high) : (low, middle);
        }

        return Math.Sinh(low);
    }

    private static Wide InverseGenerator(string name, double theta, double v) => name switch
    {
        "clayton" => WideMath.Expm1(-theta * WideMath.Log(v)) / theta,
        "gumbel" => WideMath.Pow(-WideMath.Log(v), (Wide)theta),
        _ => -WideMath.Log(WideMath.Expm1(-theta * (Wide)v) / WideMath.Expm1(-theta)),
    };

    /// <summary>A derivative of the generator at t, up to a factor that does not depend on t.</summary>
    private static Wide Derivative(string name, double theta, Wide t, int order)
    {
        if (name == "clayton")
        {
            return WideMath.Pow(1 + (theta * t), (-1 / (Wide)theta) - order);
        }

        // The series of −t^(1/θ) for Gumbel's exp(−t^(1/θ)), or of 1 − (1 − e^−θ) e^−t for Frank's logarithm of that.
        var inner = new Wide[order + 1];
        var outer = new Wide[order + 1];
        inner[0] = name == "gumbel" ? -WideMath.Pow(t, 1 / (Wide)theta) : WideMath.Expm1(-theta) * WideMath.Exp(-t);
        outer[0] = WideMath.Exp(inner[0]);
        for (int k = 1; k <= order; k++)
        {
            inner[k] = name == "gumbel" ? inner[k - 1] * ((1 / (Wide)theta) - (k - 1)) / (k * t) : -inner[k - 1] / k;
            Wide sum = 0;
            for (int j = 1; j < k; j++)
            {
                sum += name == "gumbel" ? j * inner[j] * outer[k - j] : j * outer[j] * inner[k - j];
            }

            outer[k] = name == "gumbel" ? (sum / k) + (inner[k] * outer[0]) : (inner[k] - (sum / k)) / (1 + inner[0]);
        }

        return outer[order];
    }
}
