using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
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
        Node level = builder.Select(builder.IsNegative(factor), 1 - u, u);
        FamilyDraw own;
        if (!call.IsCut)
        {
            own = Whole(call.Name, level, arguments, tolerance);
        }
        else if (OwnBounds(piece, shift, factor, lower) is var (from, to))
        {
            own = new(builder.CutFamilyQuantile(call.Name, level, from, to, arguments), Loops: true);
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

    /// <summary>
    /// The bounds of a cut in the family's own variable. One that is an end of the support, give or take its rounding, is left
    /// open: next to a pole, a cut that is one ulp short of the end would remove much of the probability.
    /// </summary>
    private static (Node From, Node To)? OwnBounds(Piece piece, Node shift, Node factor, Func<Expr, Node?> lower)
    {
        const double Rounding = 4e-16;
        FamilyCall call = piece.Family!;
        Family family = FamilyTable.Find(call.Name)!;
        var named = family.Parameters.Zip(call.Arguments, (parameter, value) => new KeyValuePair<string, Expr>(parameter.Name, value));
        FamilyPiece whole = FamilyTable.Expand(family, Scope.Of(named), piece.Site);
        if (lower(piece.From) is not { } from || lower(piece.To) is not { } to
            || lower(whole.From) is not { } least || lower(whole.To) is not { } greatest)
        {
            return null;
        }

        ProgramBuilder b = shift.Builder;
        Node Own(Node bound, Node end, double outward)
        {
            Node own = (bound - shift) / factor;
            Node slack = call.IsPlain ? b.Constant(0) : Rounding * (b.Abs(own) + b.Abs(shift / factor));

            // With a factor of 0 the draw is the shift, whatever the family gives. The comparison then meets a NaN, and fails.
            return b.Select(b.Less(slack, outward * (end - own)), own, b.Constant(outward * double.PositiveInfinity));
        }

        Node falls = b.IsNegative(factor);
        return (Own(b.Select(falls, to, from), least, outward: -1), Own(b.Select(falls, from, to), greatest, outward: 1));
    }
}
