using System.Globalization;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Puts a set of values into words, for doc comments and for the message that refuses an argument.</summary>
internal static class SupportText
{
    private const int MostExtentsListed = 6;

    /// <summary>Returns the same set in the fewest extents: neighbouring whole numbers and touching intervals are joined.</summary>
    public static List<Extent> Merge(Support support)
    {
        static bool IsWhole(Extent extent) => extent.Integers || (extent.IsPoint && Math.Floor(extent.Low) == extent.Low);
        var merged = new List<Extent>();
        foreach (Extent next in support.Extents)
        {
            Extent last = merged.LastOrDefault();
            bool consecutive = IsWhole(last) && IsWhole(next) && next.Low <= last.High + 1;
            bool touching = next.Low <= last.High && !(last.Integers && !last.IsPoint) && !(next.Integers && !next.IsPoint);
            if (merged.Count > 0 && (consecutive || touching))
            {
                merged[merged.Count - 1] = Extent.Between(last.Low, Math.Max(last.High, next.High), consecutive);
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }

    public static string Describe(Support support)
    {
        List<Extent> extents = Merge(support);
        return extents.Count <= MostExtentsListed
            ? string.Join(" or ", extents.Select(Describe))
            : $"one of {extents.Count.ToString("N0", CultureInfo.InvariantCulture)} values or intervals between {Numeral.Of(extents[0].Low)} and {Numeral.Of(extents[extents.Count - 1].High)}";
    }

    private static string Describe(Extent extent) =>
        extent.IsPoint ? Numeral.Of(extent.Low) : $"{(extent.Integers ? "a whole number " : "")}from {Numeral.Of(extent.Low)} to {Numeral.Of(extent.High)}";
}
