using System;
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

    /// <summary>Checks draws against their laws and prints a digest of their bits, in C# 9 on netstandard2.1.</summary>
    internal static class Draws
    {
        private const int Count = 100_003;

        // Five standard errors of a frequency, at most.
        private const double Slack = 0.008;

        public static void Main()
        {
            double[] mixed = Check(Mixed.Law, x => BitConverter.DoubleToInt64Bits(x));
            double[] latitudes = Check(Latitude.Law, x => BitConverter.DoubleToInt64Bits(x));
            Item[] loot = Check(Loot.Law, item => (long)item);
            Check(Sighting.Law(rate: 1.5), draw => BitConverter.DoubleToInt64Bits(draw.Wait));

            Require(Math.Abs((mixed.Count(x => x <= 1) / (double)Count) - Mixed.Cdf(1)) < Slack, "the CDF of Mixed");
            Require(Math.Abs((latitudes.Count(x => x > Latitude.Quantile(0.75)) / (double)Count) - 0.25) < Slack, "the quartile of Latitude");
            Require(Math.Abs((loot.Count(item => item == Item.Coin) / (double)Count) - Loot.Probability(Item.Coin)) < Slack, "the share of coins");
            Require(Math.Abs(Wait.Survival(1, latitude: 0, rate: 1) - Math.Exp(-2)) < 1e-14, "the survival of Wait");
        }

        private static T[] Check<T>(IDistribution<T> law, Func<T, long> bits)
        {
            Xoshiro256PlusPlusX8 batch = new(seed: 42), single = new(seed: 42);
            var draws = new T[Count];
            law.Fill(ref batch, draws);
            long digest = 0;
            foreach (T draw in draws)
            {
                Require(draw.Equals(law.Sample(ref single)), "Fill against Sample");
                digest = unchecked((digest * 31) + bits(draw));
            }

            Console.WriteLine(digest.ToString("x16"));
            return draws;
        }

        private static void Require(bool condition, string what)
        {
            if (!condition)
            {
                throw new InvalidOperationException("Wrong: " + what);
            }
        }
    }
}
