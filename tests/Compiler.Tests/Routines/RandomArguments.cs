namespace Variates.Compiler.Tests.Routines;

/// <summary>Draws valid arguments for each family. A positive one lies within some number of decades of 1.</summary>
internal sealed class RandomArguments(int seed, double decades)
{
    private readonly Random random = new(seed);

    public double Uniform() => random.NextDouble();

    /// <summary>A value of the form that a source gives, in the middle half of the time and otherwise far out in either tail.</summary>
    public double Level()
    {
        double tail = Uniform() < 0.5 ? 0.5 * Uniform() : Math.Pow(2, -1 - (51 * Uniform() * Uniform()));
        double rounded = (Math.Floor(Math.ScaleB(tail, 52)) + 0.5) / Math.ScaleB(1, 52);
        return Uniform() < 0.5 ? rounded : 1 - rounded;
    }

    public double[] For(string family) => family switch
    {
        "bernoulli" or "geometric" => [Probability()],
        "beta" or "fishersnedecor" or "gamma" or "inversegamma" or "inversegaussian" or "loglogistic" or "noncentralchisquared"
            or "pareto" or "rice" or "weibull" => [Positive(), Positive()],
        "betabinomial" => [Count(), Positive(), Positive()],
        "betascaled" => [Positive(), Positive(), Whole(Real()), Whole(Positive()) + 1],
        "binomial" => [Probability(), Count()],
        "burr" => [Positive(), Positive(), Positive()],
        "cauchy" or "gumbel" or "laplace" or "logistic" or "normal" or "vonmises" => [Real(), Positive()],
        "chi" or "chisquared" or "exponential" or "halfcauchy" or "halfnormal" or "poisson" or "rayleigh" => [Positive()],
        "conwaymaxwellpoisson" => WithMode(Math.Clamp(Positive(), 1e-12, 1e6), Math.Clamp(Mild(), 1e-4, 10)),
        "discreteuniform" => Interval(Whole(Real()), Count()),
        "erlang" => [1 + Count(), Positive()],
        "generalizedpareto" or "gev" => [Real(), Positive(), Math.Max(-1, Sign() * Mild() / 10)],
        "hypergeometric" => Urn(Count()),
        "lognormal" => [Math.Clamp(Real(), -300, 300), Math.Min(Positive(), 30)],
        "loguniform" => Stretch(Positive()),
        "negativebinomial" => [Positive(), Probability()],
        "pert" => [.. WithPointInside(Interval(Real(), Positive())), Mild()],
        "skewedgeneralizederror" => [0, Positive(), Skew(), Mild()],
        "skewedgeneralizedt" => WithVariance(Mild()),
        "skewnormal" => [Real(), Positive(), Real()],
        "stable" => [Stability(), StableSkew(), Positive(), Uniform() < 0.5 ? 0 : Real()],
        "studentt" => [Real(), Positive(), Positive()],
        "triangular" => WithPointInside(Interval(Real(), Positive())),
        "truncatedpareto" => WithShape(Stretch(Positive())),
        "uniform" => Interval(Real(), Positive()),
        "zipf" => [Mild(), 1 + Count()],
        _ => throw new ArgumentException($"There are no arguments for {family}.", nameof(family)),
    };

    private static double Whole(double x) => Math.Round(x);

    private static double[] Interval(double start, double width) => [start, start + width];

    private static double[] WithMode(double mode, double nu) => [Math.Pow(mode, nu), nu];

    private double Positive() => Math.Pow(10, decades * ((2 * Uniform()) - 1));

    /// <summary>For a power, of which a few decades are already extreme.</summary>
    private double Mild() => Math.Pow(Positive(), 1.0 / 3);

    private double Sign() => Uniform() < 0.5 ? -1 : 1;

    private double Real() => Sign() * Positive();

    private double Skew() => 0.99 * Sign() * Uniform();

    /// <summary>The stable law changes its form at an alpha of 0, 1 and 2, so these are approached too.</summary>
    private double Stability() => Uniform() switch
    {
        < 0.4 => 0.3 + (1.7 * Uniform()),
        < 0.5 => 1,
        < 0.7 => 1 + (Sign() * Gap()),
        < 0.85 => 2 - Gap(),
        _ => Math.Pow(Gap(), 1.0 / 3),
    };

    private double StableSkew() => Sign() * Uniform() switch { < 0.4 => Uniform(), < 0.7 => 1, < 0.85 => 1 - Gap(), _ => Gap() };

    private double Gap() => 0.5 * Math.Pow(10, -Math.Min(decades, 15) * Uniform());

    private double Count() => Math.Floor(Math.Pow(10, Math.Min(1.5 * decades, 9.3) * Uniform()));

    private double Probability() => 1 / (1 + Positive());

    private double[] Stretch(double start) => [start, start * (1 + Positive())];

    private double[] WithShape(double[] ends) => [ends[0], Positive(), ends[1]];

    private double[] WithPointInside(double[] ends) =>
        [.. ends, Math.Clamp(ends[0] + ((ends[1] - ends[0]) * ((1.4 * Uniform()) - 0.2)), ends[0], ends[1])];

    private double[] WithVariance(double p) => [0, Positive(), Skew(), p, 2 / p * (1 + Mild())];

    private double[] Urn(double population) => [population, Whole(population * Probability()), Whole(population * Uniform())];
}
