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
    public static Expr? Inverse(ConditionalLaw law)
    {
        if (!law.Declaration.IsContinuous || law.Declaration.Pieces is not [var piece])
        {
            return null;
        }

        if (piece.Kind == PieceKind.Quantile)
        {
            return piece.Formula;
        }

        if (Primitive(piece, law.Probes) is not var (primitive, start, end))
        {
            return null;
        }

        // The level has a slot of its own while the equation is solved for slot 0.
        Probe typical = law.Probes.OrderBy(probe => probe.Standing).First();
        Wide[] near = [law.At(typical)!.Invert(0.5), .. typical.Slots.Skip(1), 0.5];
        int level = near.Length - 1;
        return Algebra.Solve(primitive, 0, start + (new Variable(level) * (end - start)), near)?.Substitute(slot => slot == level ? new Variable(0) : null);
    }

    /// <summary>An antiderivative of the density, and its values at the ends of the piece.</summary>
    private static (Expr Primitive, Expr Start, Expr End)? Primitive(Piece piece, IReadOnlyList<Probe> probes)
    {
        Expr? primitive = piece.Inner.Count > 0 ? null
            : piece.Kind == PieceKind.Cdf ? piece.Formula
            : piece.Kind == PieceKind.Density ? piece.Antiderivative ?? Algebra.Antiderivative(piece.Formula, 0)
            : null;
        Wide[][] points = [.. probes.Where(probe => probe.Standing != Standing.Undrawn).OrderBy(probe => probe.Standing).Where((_, i) => i % 3 == 0).Take(12).Select(probe => probe.Slots)];
        return primitive is not null && Parts.At(primitive, 0, piece.From, [.. points, points[0]]) is { } start && Parts.At(primitive, 0, piece.To, [.. points, points[0]]) is { } end
            ? (primitive, start, end)
            : null;
    }
}
