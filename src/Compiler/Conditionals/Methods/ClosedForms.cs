using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>The mass and the inverse of a piece as formulas, where algebra finds them. The caller verifies them.</summary>
internal static class ClosedForms
{
    public static Expr? Mass(Piece piece, IReadOnlyList<Probe> probes) =>
        piece.Weight ?? (piece.Kind == PieceKind.Quantile ? 1 : piece.Whole is null && Primitive(piece, probes) is var (_, start, end) ? end - start : null);

    /// <summary>The quantile function of a lone piece, with u in slot 0.</summary>
    public static Expr? Inverse(Piece piece, ConditionalLaw law)
    {
        if (piece.Kind is PieceKind.Quantile or PieceKind.Mass)
        {
            return piece.Kind == PieceKind.Quantile ? piece.Formula : ExponentialInverses.OfCount(piece);
        }

        if (Primitive(piece, law.Probes) is not var (primitive, start, end))
        {
            return null;
        }

        // The level has a slot of its own while the equation is solved for slot 0.
        Probe typical = law.Probes.OrderBy(probe => probe.Standing).First();
        Wide[] near = [law.Needed(typical).Invert(0.5), .. typical.Slots.Skip(1), 0.5];
        int level = near.Length - 1;
        return Algebra.Solve(primitive, 0, start + (new Variable(level) * (end - start)), near)?.Substitute(slot => slot == level ? new Variable(0) : null);
    }

    /// <summary>A lone density whose formula compares x with one threshold, as two pieces that meet there.</summary>
    public static Declaration? Branches(Declaration declaration)
    {
        Expr x = new Variable(0);
        bool IsTest(Call call) => (call.Function == Functions.Less || call.Function == Functions.LessOrEqual) && call.Uses(0);
        if (declaration is not { Atoms: [], Populations: [], Pieces: [{ Kind: PieceKind.Density, Inner: [] } piece] }
            || piece.Formula.Nodes().OfType<Call>().Where(IsTest).ToList() is not [var test] || !test.Arguments.Contains(x) || test.Arguments.All(side => side.Uses(0)))
        {
            return null;
        }

        bool holdsBelow = test[0] == x;
        Expr cut = Functions.Max.Of(piece.From, Functions.Min.Of(piece.To, test[holdsBelow ? 1 : 0]));
        Piece Branch(bool holds) => piece.Rewrite(formula => formula.Rewrite(part => part == test ? (holds ? Expr.One : Expr.Zero) : null)) with { Weight = null, Whole = null };
        return declaration with { Pieces = [Branch(holdsBelow) with { To = cut }, Branch(!holdsBelow) with { From = cut }], Normalize = true };
    }

    /// <summary>Mirrors a normal CDF when the piece lies in its upper half, where differences of it would have no digits.</summary>
    private static Expr FromNearerTail(Expr primitive, Piece piece) => primitive.Rewrite(part =>
    {
        if (part is not Call call || !part.Uses(0) || (call.Function != Functions.NormalCdf && call.Function != Functions.Erf && call.Function != Functions.Erfc))
        {
            return null;
        }

        Expr z = call.Function == Functions.NormalCdf ? call[0] : call[0] * WideMath.Sqrt(2);
        Expr At(Expr bound) => z.Substitute(slot => slot == 0 ? (bound is Number { Value: { IsFinite: false } end } ? end.Sign * 1e100 : bound) : null);
        Expr side = Functions.Conditional.Of(Functions.Less.Of(0, At(piece.From) + At(piece.To)), -1, 1);
        return (call.Function == Functions.NormalCdf ? 1 : call.Function == Functions.Erf ? 2 : -2) * side * Functions.NormalCdf.Of(side * z);
    });

    /// <summary>An antiderivative of the density, and its values at the ends of the piece.</summary>
    private static (Expr Primitive, Expr Start, Expr End)? Primitive(Piece piece, IReadOnlyList<Probe> probes)
    {
        Expr? primitive = piece.Inner.Count > 0 ? null
            : piece.Kind == PieceKind.Cdf ? piece.Formula
            : piece.Kind == PieceKind.Density ? piece.Antiderivative ?? Algebra.Antiderivative(piece.Formula, 0)
            : null;

        // Mirroring changes the formula by a constant only if that is linear in the normal CDF, and its slope shows whether it is.
        Expr? mirrored = primitive is null ? null : FromNearerTail(primitive, piece);
        bool linear = mirrored is not null && !Algebra.Factors(primitive!.Derivative(0)).SelectMany(factor => factor.Nodes()).Any(part => part.Uses(0) && FromNearerTail(part, piece) != part);
        primitive = linear ? mirrored : primitive;
        Wide[][] points = [.. probes.Where(probe => probe.IsFirm).OrderBy(probe => probe.Standing).Where((_, i) => i % 3 == 0).Take(12).Select(probe => probe.Slots)];
        return primitive is not null && Parts.At(primitive, 0, piece.From, [.. points, points[0]]) is { } start && Parts.At(primitive, 0, piece.To, [.. points, points[0]]) is { } end
            ? (primitive, start, end)
            : null;
    }
}
