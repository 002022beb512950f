using System;
using System.Collections.Generic;
using System.Linq;
using Variates;

namespace Quickstart
{
    [ConditionalOn(typeof(Latitude))]
    [ConditionalOn("rate", 0.5, 2)]
    [Piecewise(0, "inf", Cdf = "1 - exp(-rate * (2 + sin(Latitude)) * x)")]
    internal static partial class Wait
    {
    }

    [Joint(typeof(Latitude), typeof(Wait))]
    internal static partial class Sighting
    {
    }

    // With no range for its argument, a family is drawn by a routine and not from a table.
    [ConditionalOn("shape")]
    [Piecewise(Family = "gamma(shape, 1)")]
    internal static partial class AnyGamma
    {
    }

    [ConditionalOn("n", Type = typeof(int)), ConditionalOn("p")]
    [Piecewise(Family = "binomial(p, n)")]
    internal static partial class Successes
    {
    }

    // Three continuous inputs are too many for a table, so each draw is solved.
    [ConditionalOn("a", 1, 2), ConditionalOn("b", 1, 2), ConditionalOn("c", 1, 2)]
    [Piecewise(0, 1, Density = "x^a * (1 - x)^b * exp(c * x)", Weight = 1)]
    internal static partial class Solved
    {
    }

    /// <summary>Checks draws against their laws and prints a digest of their bits, in C# 9 on netstandard2.1.</summary>
    internal static class Draws
    {
        private const int Count = 100_003;

        // For laws whose draws are slow under an emulator or interpreter.
        private const int FewerCount = 1003;

        // Five standard errors of a frequency, at most.
        private const double Slack = 0.008;

        public static void Main()
        {
            double[] mixed = Check(Mixed.Law, x => BitConverter.DoubleToInt64Bits(x));
            double[] latitudes = Check(Latitude.Law, x => BitConverter.DoubleToInt64Bits(x));
            Item[] loot = Check(Loot.Law, item => (long)item);
            Check(Sighting.Law(rate: 1.5), draw => BitConverter.DoubleToInt64Bits(draw.Wait));

            Require(Math.Abs((mixed.Count(x => x <= 1) / (double)Count) - Mixed.Cdf(1)) < Slack, "the CDF of Mixed");
            double quartile = Latitude.Quantile(0.75);
            RequireShare(latitudes.Count(x => x > quartile), 0.25, "the quartile of Latitude");
            RequireShare(loot.Count(item => item == Item.Coin), Loot.Probability(Item.Coin), "the share of coins");
            Require(Math.Abs(Wait.Survival(1, latitude: 0, rate: 1) - Math.Exp(-2)) < 1e-14, "the survival of Wait");

            Check(AnyGamma.Law(shape: 0.3), BitConverter.DoubleToInt64Bits, FewerCount);
            Check(AnyGamma.Law(shape: 250), BitConverter.DoubleToInt64Bits, FewerCount);
            Check(Successes.Law(n: 990, p: 0.2), count => count, FewerCount);
            Check(Solved.Law(a: 1.2, b: 1.7, c: 1.5), BitConverter.DoubleToInt64Bits, FewerCount);
            CheckParsedLaws();
        }

        /// <summary>These run the compiler itself on the platform, so its tables must have the same bits too.</summary>
        private static void CheckParsedLaws()
        {
            Sampler<double> loss = Sampler.Parse("mixture(0.3: 0, 0.7: lognormal(1, 0.5))");
            double[] losses = Check(loss, BitConverter.DoubleToInt64Bits);
            RequireShare(losses.Count(x => x <= Math.E), 0.65, "the draws of a parsed law");
            Require(Math.Abs(loss.Cdf(Math.E) - 0.65) < 1e-12, "the CDF of a parsed law");

            // A fit, a formula of a law, a sum and a compound sum each take a path of their own through the compiler.
            string[] laws = { "gamma(p5: 2, p95: 9)", "normal^2", "uniform(0, 1) + exponential(2)", "sum(poisson(3), lognormal(0, 1))" };
            foreach (string law in laws)
            {
                Check(Sampler.Parse(law), BitConverter.DoubleToInt64Bits, FewerCount);
            }

            VectorSampler<double> pair = Sampler.Join("t(4)", new[,] { { 1, 0.6 }, { 0.6, 1 } }, loss, Sampler.Parse("poisson(30)"));
            Xoshiro256PlusPlusX8 rng = new(seed: 42);
            var pairs = new double[2 * FewerCount];
            pair.Fill(ref rng, pairs.AsSpan());
            Print(pairs.Select(BitConverter.DoubleToInt64Bits));
        }

        private static T[] Check<T>(IDistribution<T> law, Func<T, long> bits, int count = Count)
        {
            Xoshiro256PlusPlusX8 batch = new(seed: 42), single = new(seed: 42);
            var draws = new T[count];
            law.Fill(ref batch, draws);
            foreach (T draw in draws)
            {
                Require(draw.Equals(law.Sample(ref single)), "Fill against Sample");
            }

            Print(draws.Select(bits));
            return draws;
        }

        private static void Print(IEnumerable<long> bits) =>
            Console.WriteLine(bits.Aggregate(0L, (digest, next) => unchecked((digest * 31) + next)).ToString("x16"));

        private static void RequireShare(int hits, double expected, string what) =>
            Require(Math.Abs(((double)hits / Count) - expected) < Slack, what);

        private static void Require(bool condition, string what)
        {
            if (!condition)
            {
                throw new InvalidOperationException("Wrong: " + what);
            }
        }
    }
}
