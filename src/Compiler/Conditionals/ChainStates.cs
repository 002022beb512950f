using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds the states of a chain: those that its attributes name, and all that these lead to. They are listed while they
/// are few, and otherwise enclosed in an interval that the chain does not leave.
/// </summary>
internal sealed class ChainStates
{
    private const int MostWidenings = 150;

    /// <summary>An interval this many times the first step is taken to grow without bound.</summary>
    private const double Runaway = 1e9;

    private static readonly double[] Starts = [1, 10, 1e3, 1e6];

    private readonly ConditionalLaw law;
    private readonly Axis previous;
    private readonly Probe[] settings;

    private ChainStates(ConditionalLaw law, Axis previous)
    {
        (this.law, this.previous) = (law, previous);
        Probe[] all = [.. law.Grid.Over([.. law.Axes.Where(axis => axis != previous)]).Where(probe => probe.IsFirm)];
        settings = [.. all.Take(12), .. all.Skip(12).Where((_, i) => i % (1 + (all.Length / 20)) == 0)];
    }

    public static InputSpace Fill(Declaration declaration, InputSpace space, double tolerance, Budget budget)
    {
        if (space.Axes.FirstOrDefault(axis => axis.Extents.Count == 0) is not { } previous)
        {
            return space;
        }

        var chain = new ChainStates(new(declaration, space, tolerance, budget, probes: []), previous);
        double[] seeds = chain.Seeds();

        // Where the next state moves with an unlimited input, the probes do not show how far it goes.
        IEnumerable<Expr> places = declaration.Atoms.Select(atom => atom.Position);
        bool unlimited = space.Axes.Any(axis => axis.Unlimited && (declaration.Pieces.Count > 0 || places.Any(place => place.Uses(axis.Slot))));
        bool mayList = !unlimited && declaration.Pieces.All(piece => piece.Kind == PieceKind.Mass);
        Support states = (mayList ? chain.Listed(seeds) : null) ?? chain.Enclosed(seeds);
        double limit = states.Kind == ValueKind.Int ? int.MaxValue : double.PositiveInfinity;
        Axis filled = previous with { Support = unlimited ? ConditionalSupport.DrawnThroughout(states, limit) : states, Unlimited = unlimited };
        return space with { Axes = [.. space.Axes.Select(axis => axis == previous ? filled : axis)] };
    }

    private IEnumerable<Law> LawsAt(double state) => settings.Select(probe => law.At(probe.With(previous.Input, state))).OfType<Law>();

    private bool IsValid(double state)
    {
        try
        {
            return LawsAt(state).ToList() is { Count: > 0 } laws && laws.All(each => each.Count > 0);
        }
        catch (FaultException) when (!law.Budget.IsSpent())
        {
            return false;
        }
    }

    /// <summary>The fixed atoms, the states that conditions name and their neighbours, or failing those a simple number at which the law is valid.</summary>
    private double[] Seeds()
    {
        Declaration declaration = law.Declaration;
        Expr state = new Variable(previous.Slot);
        Call[] tests = [.. law.Conditions.SelectMany(when => when.Nodes()).OfType<Call>().Where(call => call.Arguments.Count == 2 && call.Arguments.Contains(state))];
        IEnumerable<double> Named(IEnumerable<Call> calls) => calls.SelectMany(call => call.Arguments.OfType<Number>()).Select(number => (double)number.Value);
        bool Covered(double value) => settings.Any(probe => law.Conditions.Any(when => probe.With(previous.Input, value).Satisfies(when)));
        IEnumerable<double> bounds = Named(tests.Where(call => call.Function == Functions.Less || call.Function == Functions.LessOrEqual));
        bool moves = declaration.Atoms.Any(atom => atom.Position is not Number) || declaration.Pieces.Count > 0;
        double[] seeds =
        [
            .. declaration.Atoms.Where(atom => !atom.Probability.Is(0)).Select(atom => atom.Position).OfType<Number>().Select(number => (double)number.Value)
                .Concat(Named(tests.Where(call => call.Function == Functions.Equal)).Where(Covered))
                .Concat(bounds.SelectMany(bound => moves ? new[] { bound, bound - 1, bound + 1 } : []).Where(value => IsValid(value) && !Absorbs(value))).Distinct(),
        ];
        double[] simple = declaration.Pieces.All(piece => piece.Kind == PieceKind.Mass) ? [1, 0, 2, -1, 10, 100] : [0.5, 1.5, -0.5, 10, 100, 1e-3];
        return seeds.Length > 0 ? seeds : [simple.Where(IsValid).DefaultIfEmpty(simple[0]).First()];
    }

    private bool Absorbs(double state) => LawsAt(state).All(each => each.Minimum == state && each.Maximum == state);

    private Support? Listed(double[] seeds)
    {
        HashSet<double> states = [.. seeds];
        var pending = new Queue<double>(seeds);
        while (pending.Count > 0)
        {
            foreach (Law next in LawsAt(pending.Dequeue()))
            {
                (double least, double greatest) = next.Unbounded == default && next.Count <= ConditionalLaw.MostCases ? (next.Minimum, next.Maximum) : LawSummary.Reach(next);
                foreach (double state in next.Atoms.Positions.Where(x => x >= least && x <= greatest && states.Add(x)))
                {
                    pending.Enqueue(state);
                }

                if (next.Floored || states.Count > ConditionalLaw.MostCases || states.Count * settings.Length > 8 * ConditionalLaw.MostCases)
                {
                    return null;
                }
            }
        }

        return Supports.Union(previous.Support.Kind, states.Select(x => Extent.Between(x, x, x == Math.Floor(x))), states.Min(), states.Max());
    }

    private Support Enclosed(double[] seeds)
    {
        bool integers = seeds.SelectMany(LawsAt).All(each => each.Floored || (each.Continuum.Sections.Length == 0 && each.Atoms.Positions.All(x => x == Math.Floor(x))));
        double[] edges = [seeds.Min(), seeds.Max()], ends = [.. edges], strides = [1, 1];
        bool[] open = [true, true];
        double unit = 0;
        IEnumerable<double> Fixed(Func<Piece, Expr> bound, double moving) =>
            law.Declaration.Pieces.Select(bound).Concat(law.Declaration.Atoms.Select(atom => atom.Position)).Select(end => end is Number number ? (double)number.Value : moving).DefaultIfEmpty(moving);
        double[] fixedEnds = [Fixed(piece => piece.From, double.NegativeInfinity).Min(), Fixed(piece => piece.To, double.PositiveInfinity).Max()];
        for (int round = 0; round < MostWidenings && open.Contains(true); round++)
        {
            Law[] laws = [.. new[] { edges[0], edges[1], seeds[0] }.SelectMany(LawsAt)];
            double[] reach = [laws.Min(each => LawSummary.Reach(each).Least), laws.Max(each => LawSummary.Reach(each).Greatest)];
            ends = [Math.Min(edges[0], laws.Min(each => each.Minimum)), Math.Max(edges[1], laws.Max(each => each.Maximum))];
            unit = round == 0 ? Math.Min(1, reach[1] - reach[0]) + Math.Abs(seeds[0]) + Math.Abs(reach[1] - reach[0]) : unit;
            for (int side = 0; side < 2; side++)
            {
                double gap = reach[side] - edges[side];
                open[side] = (side == 0 ? -gap : gap) > 0;
                if (open[side] && Math.Abs(edges[side]) < Runaway * unit && Math.Abs(edges[side]) is 0 or > 1e-200)
                {
                    // Stride past the image, ever further while the law stays valid there.
                    double further = Math.Max(fixedEnds[0], Math.Min(fixedEnds[1], edges[side] + (gap * strides[side])));
                    (edges[side], strides[side]) = strides[side] == 1 || IsValid(further) ? (further, 2 * strides[side]) : (edges[side], Math.Max(1, strides[side] / 4));
                }
            }
        }

        for (int side = 0; side < 2; side++)
        {
            bool ranAway = open[side] && Math.Abs(edges[side]) >= Runaway * unit;
            ends[side] = ranAway ? edges[side] * double.PositiveInfinity : open[side] && Math.Abs(ends[side]) < 1e-15 * unit ? 0 : ends[side];
            edges[side] = ranAway ? ends[side] : edges[side];
        }

        // A walk may start where no other state leads, so the range goes on for as long as the law is plainly valid.
        bool ValidOut(int sign, double from) => from - from == 0 && Starts.All(distance => IsValid(from + (sign * distance)));
        ends = [ValidOut(-1, ends[0]) ? double.NegativeInfinity : ends[0], ValidOut(1, ends[1]) ? double.PositiveInfinity : ends[1]];
        IEnumerable<Extent> points = law.Declaration.Atoms.Select(atom => atom.Position).OfType<Number>().Select(x => Extent.Between((double)x.Value, (double)x.Value, integers));
        return Supports.Union(previous.Support.Kind, points.Append(Extent.Between(ends[0], ends[1], integers)), edges[0], edges[1]);
    }
}
