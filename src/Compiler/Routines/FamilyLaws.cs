using Variates.Compiler.Routines.Laws;

namespace Variates.Compiler.Routines;

/// <summary>The named families in plain doubles. The arguments of each are in the order of its row in the table of families.</summary>
internal static class FamilyLaws
{
    // Compiled libraries store a family's place in this list as part of a routine's number, so a new family goes at the end.
    private static readonly (string Name, FamilyLaw Law)[] Rows =
    [
        ("bernoulli", new BernoulliLaw()),
        ("beta", new BetaLaw((in x) => new(x.A, x.B))),
        ("betabinomial", new BetaBinomialLaw()),
        ("betascaled", new BetaLaw((in x) => new(x.A, x.B, Lower: x.C, Upper: x.C + x.D))),
        ("binomial", new BinomialLaw()),
        ("burr", new PowerLaw(StandardLomax.Law, (in x) => new(1, x.C, Scale: x.A, Power: x.B))),
        ("cauchy", new CauchyLaw()),
        ("chi", new PowerLaw(StandardGamma.Law, (in x) => new(0.5 * x.A, Power: 2, Factor: 0.5))),
        ("chisquared", new PowerLaw(StandardGamma.Law, (in x) => new(0.5 * x.A, Factor: 0.5))),
        ("conwaymaxwellpoisson", new ConwayMaxwellPoissonLaw()),
        ("discreteuniform", new DiscreteUniformLaw()),
        ("erlang", new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Factor: x.B))),
        ("exponential", new ExponentialLaw()),
        ("fishersnedecor", new PowerLaw(StandardOdds.Law, (in x) => new(0.5 * x.A, 0.5 * x.B, Scale: x.B, Factor: x.A))),
        ("gamma", new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Factor: x.B))),
        ("generalizedpareto", new ExtremeValueLaw(pareto: true)),
        ("geometric", new GeometricLaw()),
        ("gev", new ExtremeValueLaw(pareto: false)),
        ("gumbel", new ExtremeValueLaw(pareto: false, shaped: false)),
        ("halfcauchy", new PowerLaw(StandardOdds.Law, (in x) => new(0.5, 0.5, Scale: x.A, Power: 2))),
        ("halfnormal", new PowerLaw(StandardGamma.Law, (in x) => new(0.5, Scale: x.A, Power: 2, Factor: 0.5))),
        ("hypergeometric", new HypergeometricLaw()),
        ("inversegamma", new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Scale: x.B, Power: -1))),
        ("inversegaussian", new InverseGaussianLaw()),
        ("laplace", new LaplaceLaw()),
        ("logistic", new LogisticLaw()),
        ("loglogistic", new PowerLaw(StandardLomax.Law, (in x) => new(1, 1, Scale: x.A, Power: x.B))),
        ("lognormal", new LogNormalLaw()),
        ("loguniform", new ParetoLaw((in x) => new(x.A, x.B, Shape: 0))),
        ("negativebinomial", new NegativeBinomialLaw()),
        ("noncentralchisquared", new PowerLaw(StandardNoncentral.Law, (in x) => new(0.5 * x.A, 0.5 * x.B, Factor: 0.5))),
        ("normal", new NormalLaw()),
        ("pareto", new ParetoLaw((in x) => new(x.A, double.PositiveInfinity, x.B))),
        ("pert", new BetaLaw(BetaForm.Pert)),
        ("poisson", new PoissonLaw()),
        ("rayleigh", new PowerLaw(StandardExponential.Law, (in x) => new(1, Scale: x.A, Power: 2, Factor: 0.5))),
        ("rice", new PowerLaw(StandardNoncentral.Law, (in x) => new(1, 0.5 * (x.A / x.B) * (x.A / x.B), Scale: x.B, Power: 2, Factor: 0.5))),
        ("skewedgeneralizederror", new TwoSidedLaw(StandardGamma.Law, SkewedForms.GeneralizedError)),
        ("skewedgeneralizedt", new TwoSidedLaw(StandardOdds.Law, SkewedForms.GeneralizedT)),
        ("skewnormal", new SkewNormalLaw()),
        ("studentt", new TwoSidedLaw(StandardOdds.Law, (in x) => new(x.A, new(0.5, 0.5 * x.C, Scale: x.B, Power: 2, Factor: 1 / x.C)))),
        ("triangular", new TriangularLaw()),
        ("truncatedpareto", new ParetoLaw((in x) => new(x.A, x.C, x.B))),
        ("uniform", new UniformLaw()),
        ("vonmises", new VonMisesLaw()),
        ("weibull", new PowerLaw(StandardExponential.Law, (in x) => new(1, Scale: x.B, Power: x.A))),
        ("zipf", new ZipfLaw()),
    ];

    public static int Count => Rows.Length;

    /// <summary>The law of a family by its usual name, or null if it has none here.</summary>
    public static FamilyLaw? Find(string name) => NumberOf(name) is int number ? Rows[number].Law : null;

    public static int? NumberOf(string name) => Array.FindIndex(Rows, row => row.Name == name) is >= 0 and var number ? number : null;

    public static (string Name, FamilyLaw Law) At(int number) => Rows[number];
}
