using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Conditionals;

/// <summary>States when the bounds of a truncated family keep some of its probability, so that it can be scaled to its weight.</summary>
internal static class CutConditions
{
    /// <summary>The condition on the inputs. It is 1 for any other kind of piece.</summary>
    public static Expr Of(Piece piece)
    {
        if (piece is not { Family: { IsCut: true } call, Weight: { } weight })
        {
            return 1;
        }

        Expr keepsSome = Overlap(piece);
        foreach (Collapse point in Points(piece, call))
        {
            Expr isInside = And.Of(Parts.AtMost(piece.From, point.At), Parts.AtMost(point.At, piece.To));
            Expr matters = And.Of(point.When, Less.Of(0, weight));
            keepsSome = And.Of(keepsSome, Or.Of(Not.Of(matters), isInside));
        }

        return Or.Of(Not.Of(piece.When), keepsSome);
    }

    /// <summary>The condition that the bounds meet the support. A family has no gap in its support, so the ends decide it.</summary>
    private static Expr Overlap(Piece piece)
    {
        if (piece.Kind != PieceKind.Mass && piece.Collapse is null)
        {
            return BoundOrder.Of(piece.From, piece.To, Less);
        }

        Expr inOrder = BoundOrder.Of(piece.From, piece.To, LessOrEqual);
        if (piece.From.Is(double.NegativeInfinity) || piece.To.Is(double.PositiveInfinity))
        {
            return inOrder;
        }

        Expr isNotEmpty = piece.Kind == PieceKind.Mass
            ? LessOrEqual.Of(piece.From, Floor.Of(piece.To))
            : Or.Of(Less.Of(piece.From, piece.To), piece.Collapse!.When);
        return And.Of(inOrder, isNotEmpty);
    }

    /// <summary>The arguments at which the whole family is one point, each with that point.</summary>
    private static IEnumerable<Collapse> Points(Piece piece, FamilyCall call)
    {
        IReadOnlyList<Expr> arguments = call.Arguments;
        Collapse Point(int index, double value, Expr count) => new(Equal.Of(arguments[index], value), call.Shift + (call.Factor * count));
        return call.Name switch
        {
            "bernoulli" => [Point(0, 0, 0), Point(0, 1, 1)],
            "binomial" => [Point(0, 0, 0), Point(0, 1, arguments[1])],
            "geometric" => [Point(0, 1, 1)],
            "negativebinomial" => [Point(1, 1, 0)],
            "poisson" => [Point(0, 0, 0)],
            _ => piece.Collapse is { } collapse ? [collapse] : [],
        };
    }
}
