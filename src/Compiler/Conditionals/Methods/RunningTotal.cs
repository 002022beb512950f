using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The method for atoms and pieces that keep one order and have masses in closed form: u picks one of them, and what is
/// left of it draws from that piece.
/// </summary>
internal static class RunningTotal
{
    /// <summary>Every element is evaluated for each draw.</summary>
    private const int MostElements = 64;

    /// <summary>Atoms in no fixed order are each compared with every other.</summary>
    private const int MostUnordered = 10;

    /// <summary>Half of the tolerance is left for the rounding of the masses.</summary>
    private const double PieceShare = 0.5;

    /// <summary>For a lone density that is two formulas, one on each side of a threshold.</summary>
    public static Outcome OfBranches(ConditionalLaw law, Planner planner) =>
        ClosedForms.Branches(law.Declaration) is { } branches
            ? OfElements(law.Where(1, branches), planner)
            : Refusal.NotFor("the law is not one density with a threshold");

    public static Outcome OfElements(ConditionalLaw law, Planner planner)
    {
        Declaration declaration = law.Declaration;
        if (law.Axes.Count == 0 || declaration.Populations.Count > 0 || declaration is { Atoms: [], Pieces: [_] })
        {
            return Refusal.NotFor("the law is fixed, or one piece, or has data");
        }

        if (declaration.Atoms.Count + declaration.Pieces.Count > MostElements)
        {
            return new Refusal(FormattableString.Invariant($"it has more than {MostElements} atoms and pieces"));
        }

        Element[] elements =
        [
            .. declaration.Atoms.Select(atom => new Element(atom.Position, atom.Position, atom.Probability, null)),
            .. declaration.Pieces.Select(piece => new Element(piece.From, piece.To, ClosedForms.Mass(piece, law.Probes), piece)),
        ];
        Element[]? ordered = InOrder(elements, law);
        if (ordered is null && (declaration.Pieces.Count > 0 || elements.Length > MostUnordered))
        {
            return new Refusal("its atoms and pieces overlap or change places");
        }

        elements = ordered ?? elements;
        if (Masses(elements, declaration.Normalize, planner.Sampler) is not { } masses)
        {
            return new Refusal("the masses of its pieces have no closed form");
        }

        return Assemble(law, planner, elements, masses, isOrdered: ordered is not null);
    }

    private static Outcome Assemble(ConditionalLaw law, Planner planner, Element[] elements, Node[] masses, bool isOrdered)
    {
        List<Plan> pieces = [];
        List<ElementDraw> draws = [];
        foreach (Element element in elements)
        {
            if (element.Piece is null)
            {
                if (planner.Sampler.LowerPlace(element.From) is not { } position)
                {
                    return new Refusal("the position of an atom has no branch-free form");
                }

                draws.Add(new(_ => position, Loops: false));
                continue;
            }

            Outcome outcome = PlanPiece(element.Piece, element.Mass, law, planner.After(pieces));
            if (outcome is not Plan plan)
            {
                return outcome;
            }

            pieces.Add(plan);
            draws.Add(new(plan.Draw, plan.Loops));
        }

        Node Draw(Node u) => isOrdered
            ? Choose(planner.Sampler, u, masses, draws)
            : ChooseUnordered(planner.Sampler.Builder, u, masses, [.. draws.Select(draw => draw.At(u))]);
        return planner.Sampler.Plan(new Description.RunningTotal([.. pieces.Select(piece => piece.Description)]), Draw).MadeOf(pieces);
    }

    /// <summary>The mass of each element. One may lack a closed form if the total is 1, since it is then what the others leave.</summary>
    private static Node[]? Masses(Element[] elements, bool normalize, SamplerBuilder sampler)
    {
        ProgramBuilder builder = sampler.Builder;
        Node NotNegative(Node mass) => builder.Max(mass, builder.Constant(0));
        Node? MassOf(Element element) => element.Mass is { } formula && sampler.Lower(formula) is { } mass ? NotNegative(mass) : null;
        Node?[] masses = [.. elements.Select(MassOf)];
        Node[] known = [.. masses.OfType<Node>()];
        if (known.Length == masses.Length)
        {
            return known;
        }

        if (normalize || known.Length < masses.Length - 1)
        {
            return null;
        }

        Node rest = NotNegative(known.Aggregate(builder.Constant(1), (left, mass) => left - mass));
        return [.. masses.Select(mass => mass ?? rest)];
    }

    private static Outcome PlanPiece(Piece piece, Expr? mass, ConditionalLaw law, Planner planner)
    {
        // Where the piece has no mass it has no law of its own either.
        bool mayBePoint = piece.Kind == PieceKind.Mass || piece.Family is { IsCut: false };
        Expr hasWidth = (mayBePoint ? Functions.LessOrEqual : Functions.Less).Of(piece.From, piece.To);
        Expr isDrawn = Functions.And.Of(Functions.Less.Of(0, mass ?? 1), hasWidth);
        var alone = new Declaration([], [piece with { Weight = 1, Whole = null }]) { IsDerived = law.Declaration.IsDerived };
        ConditionalLaw part = law.Where(isDrawn, alone, PieceShare);
        return part.FirmProbes.Any() ? planner.PlanPart(part) : new Refusal("one of its pieces has no probability at any probe");
    }

    private static Node Choose(SamplerBuilder sampler, Node u, Node[] masses, List<ElementDraw> draws)
    {
        ProgramBuilder builder = sampler.Builder;
        Node[] starts = [builder.Constant(0), .. masses];
        for (int i = 2; i < starts.Length; i++)
        {
            starts[i] = starts[i - 1] + masses[i - 1];
        }

        // Since u is below 1 the level is below the total, so an element of no mass is never chosen, even the last.
        Node level = u * starts[masses.Length];
        Node Value(int i)
        {
            Node within = builder.Uniform((level - starts[i]) / masses[i]);
            Node isChosen = builder.LessOrEqual(starts[i], level) * builder.Less(level, starts[i + 1]);
            return draws[i].At(draws[i].Loops ? sampler.OnlyIf(isChosen, within) : within);
        }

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
        static Node Sum(IEnumerable<Node> terms) => terms.Aggregate((sum, term) => sum + term);
        Node level = u * Sum(masses), none = builder.Constant(0);
        Node least = builder.Constant(double.MaxValue);
        foreach (Node x in positions)
        {
            Node cdf = Sum(masses.Select((mass, i) => builder.Select(builder.LessOrEqual(positions[i], x), mass, none)));
            least = builder.Select(builder.Less(level, cdf), builder.Min(x, least), least);
        }

        return least;
    }

    /// <summary>The elements from left to right, if that is the same order at every probe and none overlaps the next.</summary>
    private static Element[]? InOrder(Element[] elements, ConditionalLaw law)
    {
        Wide[][] points = [.. law.FirmProbes.OrderBy(probe => probe.Standing).Select(probe => probe.Slots)];
        double[] AtPoints(Expr formula) => [.. points.Select(new Tape(formula).Evaluate).Select(x => (double)x)];

        // The bounds of a quantile piece are the values of its formula at 0 and 1.
        static Expr End(Element element, Expr bound, Expr u) =>
            element.Piece is { Kind: PieceKind.Quantile } piece ? piece.Formula.Substitute(slot => slot == 0 ? u : null) : bound;
        var spans = elements
            .Select(element => (Element: element, From: AtPoints(End(element, element.From, 0)), To: AtPoints(End(element, element.To, 1))))
            .OrderBy(span => span.From[0])
            .ThenBy(span => span.To[0])
            .ToList();
        for (int i = 1; i < spans.Count; i++)
        {
            if (!spans[i - 1].To.Zip(spans[i].From, (end, start) => end <= start).All(isBefore => isBefore))
            {
                return null;
            }
        }

        return [.. spans.Select(span => span.Element)];
    }

    /// <summary>An atom, or with <paramref name="Piece"/> a piece. <paramref name="Mass"/> is null if it has no closed form.</summary>
    private sealed record Element(Expr From, Expr To, Expr? Mass, Piece? Piece);

    private sealed record ElementDraw(Func<Node, Node> At, bool Loops);
}
