using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Variates.CompilerServices;

namespace Variates.Benchmarks;

/// <summary>A law, and each way there is to draw it. Every action makes <see cref="Loops.Length"/> draws.</summary>
/// <param name="Name">The heading of its row.</param>
/// <param name="Loops">The model's.</param>
/// <param name="MathNet">Math.NET's own sampler, on its fastest source.</param>
/// <param name="Unuran">Sets up UNU.RAN's PINV or DGT.</param>
/// <param name="Classic">A ziggurat, an alias table, or a loop written for the one law.</param>
internal sealed record Subject(string Name, Loops Loops, Action? MathNet = null, Func<Action?>? Unuran = null, Action? Classic = null)
{
    private static readonly Random Source = new Xoshiro256StarStar(1, threadSafe: false);
    private static readonly double[] Doubles = new double[Loops.Length];
    private static readonly int[] Integers = new int[Loops.Length];
    private static readonly (double, double)[] Pairs = new (double, double)[Loops.Length];

    public static Subject[] Continuous =>
    [
        new("Uniforms alone", Uniforms()),
        new(
            "Normal",
            Loops.Of(Laws.Normal.Law, Doubles),
            () => Normal.Samples(Source, Doubles, 0, 1),
            Pinv(Laws.Normal.Law, 0),
            Loops.Repeat(default(Ziggurat), Doubles)),
        new("Normal, `float` to 1e-5", Loops.Of(Laws.FloatNormal.Law, new float[Loops.Length])),
        new("Normal to 1e-8", Loops.Of(Laws.NormalTo8.Law, Doubles)),
        new("Normal to 1e-6", Loops.Of(Laws.NormalTo6.Law, Doubles)),
        new("Normal to 1e-3", Loops.Of(Laws.NormalTo3.Law, Doubles)),
        new(
            "Exponential",
            Loops.Of(Laws.Exponential.Law, Doubles),
            () => Exponential.Samples(Source, Doubles, 1),
            Pinv(Laws.Exponential.Law, 1)),
        new("Gamma(2.5)", Loops.Of(Laws.Gamma.Law, Doubles), () => Gamma.Samples(Source, Doubles, 2.5, 1), Pinv(Laws.Gamma.Law, 1.5)),
        new("Beta(2, 5)", Loops.Of(Laws.Beta.Law, Doubles), () => Beta.Samples(Source, Doubles, 2, 5), Pinv(Laws.Beta.Law, 0.2)),
        new("Cauchy", Loops.Of(Laws.Cauchy.Law, Doubles), () => Cauchy.Samples(Source, Doubles, 0, 1), Pinv(Laws.Cauchy.Law, 0)),
        new("Atom and exponential", Loops.Of(Laws.AtomAndTail.Law, Doubles)),
        new("Quintic", Loops.Of(Laws.Quintic.Law, Doubles), null, Pinv(Laws.Quintic.Law, 1)),
        new("Two normals", Loops.Of(Laws.Bimodal.Law, Doubles), null, Pinv(Laws.Bimodal.Law, 3)),
        new("Histogram, 1,000 bins", Loops.Of(Laws.Histogram.Law, Doubles), null, Pinv(Laws.Histogram.Law, 500.5)),
    ];

    public static Subject[] Discrete
    {
        get
        {
            var categorical = new Categorical(Weights(Laws.Categorical.Law), Source);
            return
            [
                Counts("Die", Laws.Die.Law, () => DiscreteUniform.Samples(Source, Integers, 1, 6)),
                Counts("Poisson(30)", Laws.Poisson.Law, () => Poisson.Samples(Source, Integers, 30)),
                Counts("Categorical, 1,000", Laws.Categorical.Law, () => categorical.Samples(Integers)),
            ];
        }
    }

    public static Subject[] Vectors =>
    [
        new("Ions", Loops.Of(Laws.Ion.Law, Pairs), Classic: Loops.Repeat(default(IonByHand), Pairs)),
        new("Beam", Loops.Of(Laws.Beam.Law, Pairs), Classic: Loops.Repeat(default(BeamByBrent), Pairs)),
        new("Beam, from its joint density", Loops.Of(Laws.DerivedBeam.Law, Pairs), Classic: Loops.Repeat(default(BeamByBrent), Pairs)),
    ];

    public static Workload? Time(Action? action) => action is null ? null : new(Loops.Length, action);

    private static Func<Action?> Pinv(IUnivariateDistribution<double> law, double center) =>
        () => Benchmarks.Unuran.Pinv(x => double.IsFinite(x) ? law.Density(x) : 0, law.Minimum, law.Maximum, center, Doubles);

    // Past 8 standard deviations above the mean, none of these laws has a draw that matters to the time.
    private static double[] Weights(IUnivariateDistribution<int> law) =>
    [
        .. Enumerable.Range(0, (int)Math.Min(law.Maximum, law.Mean + (8 * Math.Sqrt(law.Variance))) + 1).Where(k => k >= law.Minimum)
            .Select(k => law.Probability(k)),
    ];

    private static Subject Counts<TLaw>(string name, TLaw law, Action mathNet)
        where TLaw : struct, IUnivariateDistribution<int> =>
        new(
            name,
            Loops.Of(law, Integers),
            mathNet,
            () => Benchmarks.Unuran.Dgt(Weights(law), Integers),
            Loops.Repeat(new AliasTable(Weights(law)), Integers));

    private static Loops Uniforms()
    {
        var rng = new Xoshiro256PlusPlusX8(1);
        return new(() => Batch.Uniforms(ref rng, Doubles), Loops.Repeat(default(UniformSampler), Doubles));
    }

    private readonly struct UniformSampler : ISampler<double>
    {
        public double Sample(ref Xoshiro256PlusPlus rng) => Uniform.FromBits(rng.NextUInt64());
    }
}
