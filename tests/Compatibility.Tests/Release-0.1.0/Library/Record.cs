using Variates;
using static System.FormattableString;

namespace Released;

/// <summary>Uses the models as a library's own code would. Each line of a result is a name, a space and a value.</summary>
public static class Record
{
    // Longer than a block of the kernels, and no multiple of a vector's width.
    private const int Length = 3001;

    /// <summary>Returns a digest of each model's draws, from each source.</summary>
    public static string[] Draws() =>
    [
        Digest(Gauss.Law), Digest(Skewed.Law), Digest(Narrow.Law), Digest(Mixed.Law), Digest(Modes.Law), Digest(Count.Law),
        Digest(Trials.Law), Digest(Lines.Law), Digest(Loot.Law), Digest(Toss.Law), Digest(Certain.Law), Digest(Measured.Law),
        Digest(BelowMeasured.Law), Digest(Radius.Law), Digest(Angle.Law), Digest(Beam.Law), Digest(Wear.Law), Digest(Arrivals.Law),
        Digest(Tilted.Law), Digest(Circular.Law), Digest(Exponentials.Law), Digest(Stepped.Law), Digest(Few.Law), Digest(Hits.Law),
        Digest(Worth.Law), Digest(Share.Law), Digest(Wait.Law(rate: 1.5)), Digest(Listed.Law), Digest(Pair.Law), Digest(Returns.Law),
        Digest(Cases.Law),
    ];

    /// <summary>Returns answers that the run time works out from the text that each model carries.</summary>
    public static string[] Queries() =>
    [
        Invariant($"Gauss.Cdf {Gauss.Cdf(-3)}"),
        Invariant($"Skewed.Survival {Skewed.Survival(30)}"),
        Invariant($"Mixed.Probability {Mixed.Probability(-1)}"),
        Invariant($"Modes.Density {Modes.Density(4)}"),
        Invariant($"Count.Quantile {Count.Quantile(0.9)}"),
        Invariant($"Lines.Quantile {Lines.Quantile(0.75)}"),
        Invariant($"Loot.Probability {Loot.Probability(Item.Coin)}"),
        Invariant($"Measured.Cdf {Measured.Cdf(100)}"),
        Invariant($"BelowMeasured.Transform {BelowMeasured.Transform(0.25, 50)}"),
        Invariant($"Angle.Cdf {Angle.Cdf(1, 0.7)}"),
        Invariant($"Worth.Cdf {Worth.Cdf(0.3, Item.Coin, 0.6)}"),
        Invariant($"Wait.Survival {Wait.Survival(2, rate: 1.5)}"),
        Invariant($"Weather.StationaryDistribution {Weather.StationaryDistribution()[0]}"),
        Invariant($"Pair.Density {Pair.Density(0.2, 0.4)}"),
    ];

    private static string Digest<T>(IDistribution<T> law)
    {
        string name = law.GetType().DeclaringType!.Name;
        long plain = Digest(name, law, () => new Xoshiro256PlusPlus(1));
        long wide = Digest(name, law, () => new Xoshiro256PlusPlusX8(1));
        long counted = Digest(name, law, () => new Philox4x32(1));
        return Invariant($"{name} {plain:x16}{wide:x16}{counted:x16}");
    }

    private static long Digest<T, TRng>(string name, IDistribution<T> law, Func<TRng> seeded)
        where TRng : struct, IRandomSource
    {
        TRng batch = seeded(), single = seeded();
        var draws = new T[Length];
        law.Fill(ref batch, draws);
        long digest = 0;
        foreach (T draw in draws)
        {
            if (!EqualityComparer<T>.Default.Equals(draw, law.Sample(ref single)))
            {
                throw new InvalidOperationException($"Fill differs from Sample in {name}.");
            }

            digest = Text(draw).Aggregate(digest, (sofar, character) => unchecked((sofar * 31) + character));
        }

        return digest;
    }

    // A tuple formats its items in the current culture, whatever it is asked for.
    private static string Text(object? draw) => draw is System.Runtime.CompilerServices.ITuple tuple
        ? string.Join(";", Enumerable.Range(0, tuple.Length).Select(index => Text(tuple[index])))
        : Invariant($"{draw}");

    /// <summary>Writes the two records into the current folder.</summary>
    private static void Main()
    {
        File.WriteAllLines("draws.txt", Draws());
        File.WriteAllLines("queries.txt", Queries());
    }
}
