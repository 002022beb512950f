using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Conditionals;

/// <summary>A draw of a named family, and whether it calls a routine, which loops. It may be infinite, and is never NaN.</summary>
internal sealed record FamilyDraw(Node Value, bool Loops);

/// <summary>
/// Programs for named families, right for all valid arguments with no table of their own. The tests of the families vouch for
/// them, so they need no verification at build time.
/// </summary>
internal static class FamilyPrograms
{
    /// <summary>What every program keeps, relative to the nearer tail: the quick routines, the cuts and the summed laws too.</summary>
    public const double Tolerance = 5e-11;

    /// <summary>What a whole family with a formula for its CDF keeps when the quick routines are left out.</summary>
    public const double BestTolerance = 1e-12;

    /// <summary>
    /// The quantile of a piece alone, cut to its bounds and rescaled. Null if it is no family that has a routine, if an argument
    /// has no run-time form, or if the tolerance cannot be kept. A u that is NaN marks a branch that is not taken, and costs nothing.
    /// </summary>
    public static FamilyDraw? Quantile(Piece piece, Node u, Func<Expr, Node?> lower, double tolerance)
    {
        if (piece.Family is not { } call || FamilyLaws.Find(call.Name) is not { } law)
        {
            return null;
        }

        Node[] arguments = [.. call.Arguments.Select(lower).OfType<Node>()];
        if (arguments.Length < call.Arguments.Count || lower(call.Shift) is not { } shift || lower(call.Factor) is not { } factor)
        {
            return null;
        }

        if (tolerance < (call.IsCut || law is AccumulatedLaw ? Tolerance : BestTolerance))
        {
            return null;
        }

        // A negative factor turns the family around. The uniforms are symmetric, so 1 - u is exact.
        ProgramBuilder builder = u.Builder;
        Node falls = builder.IsNegative(factor);
        Node level = builder.Select(falls, 1 - u, u);
        FamilyDraw own;
        if (!call.IsCut)
        {
            own = Whole(call.Name, level, arguments, tolerance);
        }
        else if (lower(piece.From) is { } from && lower(piece.To) is { } to)
        {
            Node start = Unscaled(builder.Select(falls, to, from), shift, factor, whenFlat: double.NegativeInfinity);
            Node end = Unscaled(builder.Select(falls, from, to), shift, factor, whenFlat: double.PositiveInfinity);
            own = new(builder.CutFamilyQuantile(call.Name, level, start, end, arguments), Loops: true);
        }
        else
        {
            return null;
        }

        return call.IsPlain ? own : own with { Value = shift + (factor * builder.Clamp(own.Value, -double.MaxValue, double.MaxValue)) };
    }

    private static FamilyDraw Whole(string family, Node u, Node[] arguments, double tolerance)
    {
        if (FamilyInverses.Closed(family, u, arguments) is { } closed)
        {
            return new(closed, Loops: false);
        }

        Node? candidate = tolerance >= Tolerance ? FamilyInverses.Quick(family, u, arguments) : null;
        return new(u.Builder.FamilyQuantile(family, candidate ?? u.Builder.Constant(double.NaN), u, arguments), Loops: true);
    }

    /// <summary>A bound in the family's own variable. With a factor of 0 the draw is the shift, and any value of the family will do.</summary>
    private static Node Unscaled(Node bound, Node shift, Node factor, double whenFlat)
    {
        ProgramBuilder builder = bound.Builder;
        return builder.Select(factor, (bound - shift) / factor, builder.Constant(whenFlat));
    }
}
