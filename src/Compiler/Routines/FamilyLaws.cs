using Variates.Compiler.Routines.Laws;

namespace Variates.Compiler.Routines;

/// <summary>The named families in plain doubles. The arguments of each are in the order of its row in the table of families.</summary>
internal static class FamilyLaws
{
    // Compiled libraries store a family's place in this list as part of a routine's number, so a new family goes at the end.
    private static readonly (string Name, int Arguments, FamilyLaw Law)[] Rows =
    [
        ("bernoulli", 1, new BernoulliLaw()),
        ("beta", 2, new BetaLaw((in x) => new(x.A, x.B))),
        ("betabinomial", 3, new BetaBinomialLaw()),
        ("betascaled", 4, new BetaLaw((in x) => new(x.A, x.B, Lower: x.C, Upper: x.C + x.D))),
        ("binomial", 2, new BinomialLaw()),
        ("burr", 3, new PowerLaw(StandardLomax.Law, (in x) => new(1, x.C, Scale: x.A, Power: x.B))),
        ("cauchy", 2, new CauchyLaw()),
        ("chi", 1, new PowerLaw(StandardGamma.Law, (in x) => new(0.5 * x.A, Power: 2, Factor: 0.5))),
        ("chisquared", 1, new PowerLaw(StandardGamma.Law, (in x) => new(0.5 * x.A, Factor: 0.5))),
        ("conwaymaxwellpoisson", 2, new ConwayMaxwellPoissonLaw()),
        ("discreteuniform", 2, new DiscreteUniformLaw()),
        ("erlang", 2, new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Factor: x.B))),
        ("exponential", 1, new ExponentialLaw()),
        ("fishersnedecor", 2, new PowerLaw(StandardOdds.Law, (in x) => new(0.5 * x.A, 0.5 * x.B, Scale: x.B, Factor: x.A))),
        ("gamma", 2, new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Factor: x.B))),
        ("generalizedpareto", 3, new ExtremeValueLaw(pareto: true)),
        ("geometric", 1, new GeometricLaw()),
        ("gev", 3, new ExtremeValueLaw(pareto: false)),
        ("gumbel", 2, new ExtremeValueLaw(pareto: false, shaped: false)),
        ("halfcauchy", 1, new PowerLaw(StandardOdds.Law, (in x) => new(0.5, 0.5, Scale: x.A, Power: 2))),
        ("halfnormal", 1, new PowerLaw(StandardGamma.Law, (in x) => new(0.5, Scale: x.A, Power: 2, Factor: 0.5))),
        ("hypergeometric", 3, new HypergeometricLaw()),
        ("inversegamma", 2, new PowerLaw(StandardGamma.Law, (in x) => new(x.A, Scale: x.B, Power: -1))),
        ("inversegaussian", 2, new InverseGaussianLaw()),
        ("laplace", 2, new LaplaceLaw()),
        ("logistic", 2, new LogisticLaw()),
        ("loglogistic", 2, new PowerLaw(StandardLomax.Law, (in x) => new(1, 1, Scale: x.A, Power: x.B))),
        ("lognormal", 2, new LogNormalLaw()),
        ("loguniform", 2, new ParetoLaw((in x) => new(x.A, x.B, Shape: 0))),
        ("negativebinomial", 2, new NegativeBinomialLaw()),
        ("noncentralchisquared", 2, new PowerLaw(StandardNoncentral.Law, (in x) => new(0.5 * x.A, 0.5 * x.B, Factor: 0.5))),
        ("normal", 2, new NormalLaw()),
        ("pareto", 2, new ParetoLaw((in x) => new(x.A, double.PositiveInfinity, x.B))),
        ("pert", 4, new BetaLaw(BetaForm.Pert)),
        ("poisson", 1, new PoissonLaw()),
        ("rayleigh", 1, new PowerLaw(StandardExponential.Law, (in x) => new(1, Scale: x.A, Power: 2, Factor: 0.5))),
        ("rice", 2, new PowerLaw(StandardNoncentral.Law, Rice)),
        ("skewedgeneralizederror", 4, new TwoSidedLaw(StandardGamma.Law, SkewedForms.GeneralizedError)),
        ("skewedgeneralizedt", 5, new TwoSidedLaw(StandardOdds.Law, SkewedForms.GeneralizedT)),
        ("skewnormal", 3, new SkewNormalLaw()),
        ("studentt", 3, new TwoSidedLaw(StandardOdds.Law, Student)),
        ("triangular", 3, new TriangularLaw()),
        ("truncatedpareto", 3, new ParetoLaw((in x) => new(x.A, x.C, x.B))),
        ("uniform", 2, new UniformLaw()),
        ("vonmises", 2, new VonMisesLaw()),
        ("weibull", 2, new WeibullLaw()),
        ("zipf", 2, new ZipfLaw()),
        ("stable", 4, new StableLaw()),
    ];

    public static int Count => Rows.Length;

    /// <summary>The law of a family by its usual name, or null if it has none here.</summary>
    public static FamilyLaw? Find(string name) => NumberOf(name) is int number ? Rows[number].Law : null;

    public static int? NumberOf(string name) => Array.FindIndex(Rows, row => row.Name == name) is >= 0 and var number ? number : null;

    public static (string Name, int Arguments, FamilyLaw Law) At(int number) => Rows[number];

    private static PowerForm Rice(in FamilyArguments x) => new(1, 0.5 * (x.A / x.B) * (x.A / x.B), Scale: x.B, Power: 2, Factor: 0.5);

    private static TwoSidedForm Student(in FamilyArguments x) => new(x.A, new(0.5, 0.5 * x.C, Scale: x.B, Power: 2, Factor: 1 / x.C));
}
