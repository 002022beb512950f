using Variates.Compiler.Declarations;
using Variates.Compiler.Expressions;
using Variates.Compiler.Families;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Decides the C# type of a draw, and holds the draws to it.</summary>
internal static class ValueKinds
{
    /// <summary>The greatest double below 2^63, and so the greatest that a long can hold.</summary>
    private const double GreatestLong = 9.2233720368547748e18;

    /// <summary>Just over half the greatest relative gap between floats, so that a step of this share rounds to the next float.</summary>
    private const double FloatStep = 6.1e-8;

    /// <summary>Never fails, so that an invalid model still has members of the type that its callers expect.</summary>
    public static ValueKind Of(ModelSpec spec)
    {
        if (spec.ValueType is { } asked)
        {
            return asked;
        }

        bool counts = spec.Percentiles.Count + spec.Data.Count + spec.Regions.Count == 0
            && spec.Pieces.All(piece => piece.Mass is not null || (piece.Family is not null && IsCount(piece.Family, spec)));
        ValueKind[] kinds = [.. spec.Atoms.Select(atom => atom.Kind).Concat(spec.Pieces.Select(_ => ValueKind.Int)).Distinct()];
        return !counts || kinds.Length == 0 ? ValueKind.Double
            : kinds is [var only] ? (only == ValueKind.Float ? ValueKind.Double : only)
            : kinds.All(kind => kind is ValueKind.Int or ValueKind.Long) ? ValueKind.Long
            : ValueKind.Double;
    }

    public static bool IsInteger(ValueKind kind) => kind is not (ValueKind.Double or ValueKind.Float);

    /// <summary>Refuses a law whose draws the type cannot hold.</summary>
    public static void Check(Support support, ModelSpec spec)
    {
        Site site = spec.ValueType is null ? Site.Model : new(spec.SettingsAttribute, Argument.ValueType);
        (double greatest, string name, string advice) = support.Kind switch
        {
            ValueKind.Int => (int.MaxValue, "an int", "Set [Distribution(ValueType = typeof(long))], or bound the law."),
            ValueKind.Long or ValueKind.Enum =>
                (GreatestLong, "a long", "Set [Distribution(ValueType = typeof(double))], or bound the law."),
            ValueKind.Float => (float.MaxValue, "a float", "Leave ValueType out, or bound the law."),
            _ => (double.MaxValue, "a double", "Bound the law, or model the logarithm."),
        };
        foreach (Extent extent in support.Extents)
        {
            if (IsInteger(support.Kind) && !(extent.Integers && extent.Low == Math.Floor(extent.Low)))
            {
                string message = $"The law takes values that are not whole numbers, from {(Wide)extent.Low} on, "
                    + $"so {name} cannot hold them. Leave ValueType out.";
                throw new FaultException(Fault.Limit, site, message);
            }

            // An integer type holds one more negative value than it does positive ones.
            double far = extent.GreatestDraw >= -extent.LeastDraw - 1 ? extent.GreatestDraw : extent.LeastDraw + 1;
            if (!(Math.Abs(far) <= greatest) && extent.LeastDraw <= extent.GreatestDraw)
            {
                string reach = double.IsInfinity(far) ? "past 1e308" : $"{(Wide)far}";
                throw new FaultException(Fault.Limit, site, $"Draws reach {reach}, which {name} cannot hold. {advice}");
            }
        }
    }

    /// <summary>Keeps the rounding of a draw to float from carrying it past an end of the support.</summary>
    public static Node Confine(ProgramBuilder builder, Node draw, Support support)
    {
        if (support.Kind != ValueKind.Float || draw.IsSingle)
        {
            return draw;
        }

        Extent first = support.Extents[0], last = support.Extents[support.Extents.Count - 1];
        double low = first.IsPoint ? first.Low : Inward(first.Low, 1), high = last.IsPoint ? last.High : Inward(last.High, -1);
        draw = low > first.Low && low > -float.MaxValue ? builder.Max(draw, builder.Constant(low)) : draw;
        return high < last.High && high < float.MaxValue ? builder.Min(draw, builder.Constant(high)) : draw;
    }

    private static bool IsCount(string expression, ModelSpec spec)
    {
        try
        {
            return new WholeValues(spec.Inputs).Of(LawParser.Parse(expression, Site.Model, DeclarationReader.ScopeOf(spec)));
        }
        catch (Exception fault) when (fault is FaultException or InsufficientExecutionStackException)
        {
            // The fault is reported when the law is read. Until it is mended, the first name is the best guess.
            return FamilyTable.IsDiscrete(expression.Split('(')[0].Trim());
        }
    }

    /// <summary>The first float at or past an end, in the given direction.</summary>
    private static double Inward(double end, int direction)
    {
        float nearest = (float)end;
        if ((nearest - end) * direction >= 0 || float.IsInfinity(nearest))
        {
            return nearest;
        }

        double step = Math.Max(float.Epsilon, Math.Abs(nearest) * FloatStep);
        return (float)(nearest + (direction * step));
    }
}
