using Variates;

// Written in C# 9, so that the same file also builds under Unity's compiler.
#pragma warning disable IDE0161
namespace Quickstart
{
    /// <summary>Bogdan's example 3.1: half the probability sits at -1, and half is exponential.</summary>
    [Atom(-1, 0.5)]
    [Piecewise(0, "inf", Cdf = "1 - 0.5 * exp(-x)")]
    internal static partial class Mixed
    {
    }

    /// <summary>Bogdan's example 3.2: the latitude of a random point on a sphere.</summary>
    [Piecewise("-pi/2", "pi/2", Density = "cos(x) / 2")]
    internal static partial class Latitude
    {
    }

    internal enum Item
    {
        Nothing,
        Coin,
        Potion,
        Sword,
    }

    /// <summary>A loot table, by relative weights.</summary>
    [Distribution(Normalize = true)]
    [Atom(Item.Nothing, 60)]
    [Atom(Item.Coin, 25)]
    [Atom(Item.Potion, 12)]
    [Atom(Item.Sword, 3)]
    internal static partial class Loot
    {
    }
}
