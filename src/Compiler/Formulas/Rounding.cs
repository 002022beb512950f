using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>Tells what a formula means from what binary rounding made of it, so that 0.1 + 0.2 is 0.3.</summary>
internal static class Rounding
{
    /// <summary>2^-96: a thousand roundings of a wide number, and far below anything that a double can tell.</summary>
    public const double Noise = 1.2621774483536189e-29;

    public static bool AreClose(Wide a, Wide b) => a == b || (a.IsFinite && IsNoise(a - b, a));

    /// <summary>Whether a value is only what rounding left of terms of the given size.</summary>
    public static bool IsNoise(Wide value, Wide terms) => Wide.Abs(value) <= Wide.Abs(terms) * Noise;

    /// <summary>The sum, which is exactly 0 if the terms cancel but for rounding.</summary>
    public static Wide Add(Wide a, Wide b) => AreClose(a, -b) && a.IsFinite ? Wide.Zero : a + b;

    /// <summary>The whole number that the value is but for rounding, or else the value.</summary>
    public static Wide Snap(Wide value)
    {
        // Adding a half could round a huge whole number up to another, and that one again.
        Wide whole = Wide.Floor(value) == value ? value : Wide.Floor(value + 0.5);
        return AreClose(value, whole) ? whole : value;
    }

    /// <summary>The double that the value is but for rounding, or else the value.</summary>
    public static Wide Tidy(Wide value) => value.IsZero ? Wide.Zero : AreClose(value, (double)value) ? (double)value : value;

    public static bool IsWhole(Wide value) => value.IsFinite && AreClose(value, Wide.Floor(value + 0.5));

    public static bool IsEven(Wide value) => IsWhole(value * 0.5);
}
