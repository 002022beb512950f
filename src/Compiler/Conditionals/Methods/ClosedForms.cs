using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>The mass and the inverse of a piece as formulas, where algebra finds them. The caller verifies them.</summary>
internal static class ClosedForms
{
    /// <summary>Stands for an infinite bound when only its side of a normal law matters.</summary>
    private const double FarOut = 1e100;

    /// <summary>The probes at which a limit at an infinite bound must come out the same.</summary>
    private const int MostLimitProbes = 12;

    public static Expr? Mass(Piece piece, IReadOnlyList<Probe> probes)
    {
        if (piece.Weight is not null || piece.Kind == PieceKind.Quantile)
        {
            return piece.Weight ?? 1;
        }

        return piece.Whole is null && Primitive(piece, probes) is var (_, start, end) ? end - start : null;
    }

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

        // While the equation is solved for slot 0, u has a slot of its own. The median at a typical probe picks among the roots.
        Probe typical = law.Probes.OrderBy(probe => probe.Standing).First();
        Wide[] near = [law.Needed(typical).Invert(0.5), .. typical.Slots.Skip(1), 0.5];
        int slotOfU = near.Length - 1;
        Expr level = start + (new Variable(slotOfU) * (end - start));
        return Algebra.Solve(primitive, 0, level, near)?.Substitute(slot => slot == slotOfU ? new Variable(0) : null);
    }

    /// <summary>A lone density whose formula compares x with one threshold, as two pieces that meet there.</summary>
    public static Declaration? Branches(Declaration declaration)
    {
        if (declaration is not { Atoms: [], Populations: [], Pieces: [{ Kind: PieceKind.Density, Inner: [] } piece] })
        {
            return null;
        }

        Expr x = new Variable(0);
        static bool IsTest(Call call) => (call.Function == Functions.Less || call.Function == Functions.LessOrEqual) && call.Uses(0);
        List<Call> tests = [.. piece.Formula.Nodes().OfType<Call>().Where(IsTest)];
        if (tests is not [var test] || !test.Arguments.Contains(x) || test.Arguments.All(side => side.Uses(0)))
        {
            return null;
        }

        Piece Branch(bool holds)
        {
            Expr truth = holds ? Expr.One : Expr.Zero;
            return piece.Rewrite(formula => formula.Rewrite(part => part == test ? truth : null)) with { Weight = null, Whole = null };
        }

        bool holdsBelow = test[0] == x;
        Expr threshold = test[holdsBelow ? 1 : 0];
        Expr cut = Functions.Max.Of(piece.From, Functions.Min.Of(piece.To, threshold));
        Piece[] branches = [Branch(holdsBelow) with { To = cut }, Branch(!holdsBelow) with { From = cut }];
        return declaration with { Pieces = branches, Normalize = true };
    }

    /// <summary>Mirrors a normal CDF when the piece lies in its upper half, where differences of it would have no digits.</summary>
    private static Expr FromNearerTail(Expr primitive, Piece piece) => primitive.Rewrite(part =>
    {
        if (part is not Call call || !part.Uses(0) || NormalMultiple(call.Function) is not { } multiple)
        {
            return null;
        }

        Expr z = call.Function == Functions.NormalCdf ? call[0] : call[0] * WideMath.Sqrt(2);
        Expr ScoreAt(Expr bound)
        {
            Expr finite = bound is Number { Value: { IsFinite: false } end } ? end.Sign * FarOut : bound;
            return z.Substitute(slot => slot == 0 ? finite : null);
        }

        Expr side = Functions.Conditional.Of(Functions.Less.Of(0, ScoreAt(piece.From) + ScoreAt(piece.To)), -1, 1);
        return multiple * side * Functions.NormalCdf.Of(side * z);
    });

    /// <summary>The multiple of the normal CDF that a function is, up to a constant; null for any other function.</summary>
    private static int? NormalMultiple(Function function) =>
        function == Functions.NormalCdf ? 1 : function == Functions.Erf ? 2 : function == Functions.Erfc ? -2 : null;

    /// <summary>An antiderivative of the density, and its values at the ends of the piece.</summary>
    private static (Expr Primitive, Expr Start, Expr End)? Primitive(Piece piece, IReadOnlyList<Probe> probes)
    {
        Expr? primitive = piece switch
        {
            { Inner.Count: > 0 } => null,
            { Kind: PieceKind.Cdf } => piece.Formula,
            { Kind: PieceKind.Density } => piece.Antiderivative ?? Algebra.Antiderivative(piece.Formula, 0),
            _ => null,
        };
        if (primitive is null)
        {
            return null;
        }

        // Mirroring changes a formula only by a constant if it is linear in the normal CDF. Its slope then holds no such CDF.
        IEnumerable<Expr> inSlope = Algebra.Factors(primitive.Derivative(0)).SelectMany(factor => factor.Nodes());
        bool isLinear = !inSlope.Any(part => part.Uses(0) && FromNearerTail(part, piece) != part);
        primitive = isLinear ? FromNearerTail(primitive, piece) : primitive;

        // At an extreme probe a power may fall too slowly for its limit to show. The gate checks the result there anyway.
        Probe[] firm = [.. probes.Where(probe => probe.IsFirm).OrderBy(probe => probe.Standing)];
        IEnumerable<Probe> best = firm.Where(probe => probe.Standing == firm[0].Standing);
        Wide[][] points = [.. best.Where((_, i) => i % 3 == 0).Take(MostLimitProbes).Select(probe => probe.Slots)];
        return Parts.At(primitive, 0, piece.From, points) is { } start && Parts.At(primitive, 0, piece.To, points) is { } end
            ? (primitive, start, end)
            : null;
    }
}
