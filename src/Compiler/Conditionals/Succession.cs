using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The method for atoms and pieces that keep one order and have masses in closed form: u picks one of them, and what is
/// left of it draws from that piece.
/// </summary>
internal static class Succession
{
    /// <summary>Every element is evaluated for each draw.</summary>
    private const int MostElements = 64;

    /// <summary>Atoms in no fixed order are each compared with every other.</summary>
    private const int MostUnordered = 10;

    public static Draw? Of(ConditionalLaw law, Workbench bench, Func<ConditionalLaw, Draw?> drawPiece)
    {
        Declaration declaration = law.Declaration;
        Element[] elements =
        [
            .. declaration.Atoms.Select(atom => new Element(atom.Position, atom.Position, atom.Probability, null)),
            .. declaration.Pieces.Select(piece => new Element(piece.From, piece.To, ClosedForms.Mass(piece, law.Probes), piece)),
        ];
        if (elements.Length > MostElements || declaration.Populations.Count > 0 || (elements.Length == 1 && declaration.Atoms.Count == 0))
        {
            return null;
        }

        Element[]? inOrder = InOrder(elements, law);
        if ((inOrder ?? (declaration.Pieces.Count == 0 && elements.Length <= MostUnordered ? elements : null)) is not { } ordered)
        {
            return null;
        }

        ProgramBuilder builder = bench.Builder;
        Node?[] masses = [.. ordered.Select(element => element.Mass is { } mass && bench.Lower(mass) is { } node ? builder.Max(node, builder.Constant(0)) : null)];
        if (masses.Count(mass => mass is null) == 1 && !declaration.Normalize)
        {
            masses[Array.IndexOf(masses, null)] = builder.Max(masses.OfType<Node>().Aggregate(builder.Constant(1), (rest, mass) => rest - mass), builder.Constant(0));
        }

        List<Draw> draws = [];
        for (int i = 0; i < ordered.Length; i++)
        {
            if (masses.Contains(null) || DrawOf(ordered[i], law, bench, drawPiece) is not { } draw)
            {
                return null;
            }

            draws.Add(draw);
        }

        string[] pieces = [.. draws.Select(draw => draw.Method).Where(method => method.Length > 0).Distinct()];
        return new(u => inOrder is null ? ChooseUnordered(builder, u, masses!, [.. draws.Select(draw => draw.At(u))]) : Choose(builder, u, masses!, draws), "a choice by running total" + (pieces.Length > 0 ? ", then " + string.Join(" or ", pieces) : " among its atoms"));
    }

    private static Node Choose(ProgramBuilder builder, Node u, Node[] masses, List<Draw> draws)
    {
        Node[] starts = [builder.Constant(0), .. masses];
        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] = starts[i - 1] + masses[i - 1];
        }

        // Since u is below 1 the level is below the total, so an element of no mass is never chosen, even the last.
        Node level = u * starts[masses.Length];
        Node Value(int i) => draws[i].At(builder.Uniform((level - starts[i]) / masses[i]));
        Node value = Value(masses.Length - 1);
        for (int i = masses.Length - 2; i >= 0; i--)
        {
            value = builder.Select(builder.Less(level, starts[i + 1]), Value(i), value);
        }

        return value;
    }

    /// <summary>For atoms that pass each other: the least position at which the CDF exceeds u.</summary>
    private static Node ChooseUnordered(ProgramBuilder builder, Node u, Node[] masses, Node[] positions)
    {
        Node level = u * masses.Aggregate((sum, mass) => sum + mass), none = builder.Constant(0);
        Node Cdf(Node x) => masses.Select((mass, i) => builder.Select(builder.LessOrEqual(positions[i], x), mass, none)).Aggregate((sum, mass) => sum + mass);
        return positions.Aggregate(builder.Constant(double.MaxValue), (least, x) => builder.Select(builder.Less(level, Cdf(x)), builder.Min(x, least), least));
    }

    private static Draw? DrawOf(Element element, ConditionalLaw law, Workbench bench, Func<ConditionalLaw, Draw?> drawPiece)
    {
        if (element.Piece is not { } piece)
        {
            return bench.LowerPlace(element.From) is { } position ? new(_ => position, "") : null;
        }

        // Where the piece has no mass it has no law of its own either.
        Expr drawn = Functions.And.Of(Functions.Less.Of(0, element.Mass ?? 1), (piece.Kind == PieceKind.Mass ? Functions.LessOrEqual : Functions.Less).Of(piece.From, piece.To));
        var alone = new Declaration([], [piece with { Weight = 1, Whole = null }]) { IsDerived = law.Declaration.IsDerived };
        return law.Where(drawn, alone, share: 0.5) is { Probes.Count: > 0 } part ? drawPiece(part) : null;
    }

    /// <summary>The elements from left to right, if that is the same order at every probe and none overlaps the next.</summary>
    private static Element[]? InOrder(Element[] elements, ConditionalLaw law)
    {
        Wide[][] points = [.. law.DrawnProbes.OrderBy(probe => probe.Standing).Select(probe => probe.Slots)];
        double[] Along(Expr formula) => formula is Number number ? [.. points.Select(_ => (double)number.Value)] : [.. points.Select(new Tape(formula).Evaluate).Select(x => (double)x)];
        var spans = elements.Select(element => (Element: element, From: Along(element.From), To: Along(element.To))).ToList();
        for (int i = 0; i < spans.Count; i++)
        {
            if (spans[i].Element.Piece is { Kind: PieceKind.Quantile } piece)
            {
                // The bounds of a quantile piece are those of its formula.
                spans[i] = (spans[i].Element, Along(piece.Formula.Substitute(slot => slot == 0 ? Expr.Zero : null)), Along(piece.Formula.Substitute(slot => slot == 0 ? Expr.One : null)));
            }
        }

        spans = [.. spans.OrderBy(span => span.From[0]).ThenBy(span => span.To[0])];
        bool apart = spans.Zip(spans.Skip(1), (left, right) => left.To.Zip(right.From, (end, start) => end <= start).All(before => before)).All(ok => ok);
        return apart ? [.. spans.Select(span => span.Element)] : null;
    }

    private sealed record Element(Expr From, Expr To, Expr? Mass, Piece? Piece);
}
