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
        if (extents.Count <= MostExtentsListed)
        {
            return string.Join(" or ", extents.Select(Describe));
        }

        string count = extents.Count.ToString("N0", CultureInfo.InvariantCulture);
        return $"one of {count} values or intervals between {Numeral.Of(extents[0].Low)} and {Numeral.Of(extents.Last().High)}";
    }

    /// <summary>Describes what an argument may be. Unlike a draw's support, that never includes an infinite end.</summary>
    public static string DescribeAccepted(Support range, DrawType type) => Merge(range) switch
    {
        _ when type.Kind == ValueKind.Enum => $"a member of {type.Name.Replace("global::", "")} whose value is {Describe(range)}",
        [var only] when IsWholeType(only, type) => type.Kind is ValueKind.Int or ValueKind.Long ? "a whole number" : "a finite number",
        _ => Describe(range),
    };

    /// <summary>True when the extent holds every finite value of a numeric type.</summary>
    public static bool IsWholeType(Extent extent, DrawType type) => type.Kind switch
    {
        ValueKind.Int => extent is { Low: <= int.MinValue, High: >= int.MaxValue },
        ValueKind.Long => extent is { Low: <= long.MinValue, High: >= long.MaxValue },
        _ => extent is { Low: <= double.MinValue, High: >= double.MaxValue, Integers: false },
    };

    private static string Describe(Extent extent) =>
        extent.IsPoint
            ? Numeral.Of(extent.Low)
            : $"{(extent.Integers ? "a whole number " : "")}from {Numeral.Of(extent.Low)} to {Numeral.Of(extent.High)}";
}
