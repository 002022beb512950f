using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>
/// A region as the image of a box. A side whose bounds move becomes the fraction of the way between them, so that the
/// edge of a triangle or a disc is a face of the box, where a zero can be factored out.
/// </summary>
internal sealed class Chart
{
    private readonly Expr?[] positions;

    // The slots that stand under norminv, which are charted by their normal scores: far cheaper, and as fine at 1 as at 0.
    private readonly int[] probits;
    private Tape? guard;

    public Chart(Region region, Expr formula, Workspace workspace)
    {
        IEnumerable<Expr?> levels = formula.Nodes().Select(node => node.As(Functions.NormalQuantile)?[0]);
        probits = [.. levels.OfType<Variable>().Select(variable => variable.Slot)];
        positions = new Expr?[region.Sides.Select(side => side.Slot + 1).DefaultIfEmpty(1).Max()];
        Box = Hull = new Box(new Stretch[positions.Length]);
        foreach (Side side in region.Sides)
        {
            Add(side, workspace);
        }

        if (region.Where is { } condition)
        {
            Guard = Functions.And.Of(Guard, Pull(condition));
            Facts.AddRange(Conditions.FactsOf(condition));
        }
    }

    public Box Box { get; private set; }

    /// <summary>A box around the region itself.</summary>
    public Box Hull { get; private set; }

    /// <summary>That each slot lies within its moving bounds, and what the region's condition says.</summary>
    public List<Fact> Facts { get; } = [];

    /// <summary>Holds at the points of the box that stand for points of the region.</summary>
    public Expr Guard { get; private set; } = Expr.One;

    /// <summary>A formula over the region as one over the box.</summary>
    public Expr Pull(Expr formula) => formula.Substitute(slot => slot < positions.Length
        ? positions[slot]
        : throw new ArgumentException("The formula reads a slot that the region has no side for.", nameof(formula)));

    public bool Covers(Wide[] point) => (guard ??= new Tape(Guard)).Evaluate(point) == 1;

    /// <summary>The point of the region for a point of the box.</summary>
    public Wide[] Push(Wide[] point) =>
        [.. positions.Select((position, slot) => position is null ? point[slot] : new Tape(position).Evaluate(point))];

    private void Add(Side side, Workspace workspace)
    {
        var around = new Enclosure(Hull.Bounds, Leeway.Forgiving, workspace);
        Expr from = Pull(side.From), to = Pull(side.To), x = new Variable(side.Slot);
        Wide low = from is Number first ? first.Value : around.Of(side.From).Low;
        Wide high = to is Number last ? last.Value : around.Of(side.To).High;
        bool still = from is Number && to is Number, point = from == to || (still && Rounding.AreClose(low, high));
        Stretch stretch = side.Integers ? Stretch.Integers(low, high) : point && still ? new(low, low) : new(low, high, still, still);
        Hull = Hull.With(side.Slot, stretch);
        Facts.AddRange(from is Number ? [] : [new Fact(x - side.From, Signs.NotNegative)]);
        Facts.AddRange(to is Number ? [] : [new Fact(side.To - x, Signs.NotNegative)]);
        if (stretch.IsEmpty)
        {
            Guard = Expr.Zero;
        }
        else if (stretch.IsPoint && still)
        {
            positions[side.Slot] = stretch.Low;
        }
        else if (point && !side.Integers)
        {
            positions[side.Slot] = from;
        }
        else if (still && !side.Integers && low >= 0 && high <= 1 && probits.Contains(side.Slot))
        {
            // No double but 0 has a normal score beyond this.
            const double Furthest = 39;
            stretch = stretch with
            {
                Low = Wide.Max(-Furthest, WideMath.NormalQuantile(low)),
                High = Wide.Min(Furthest, WideMath.NormalQuantile(high)),
            };
            positions[side.Slot] = Functions.NormalCdf.Of(x);
        }
        else if (!still)
        {
            bool fromInfinity = from.Is(double.NegativeInfinity), toInfinity = to.Is(double.PositiveInfinity);
            if (side.Integers || (!fromInfinity && HasInfinity(from)) || (!toInfinity && HasInfinity(to)))
            {
                Guard = Functions.And.Of(Guard, Functions.And.Of(Functions.LessOrEqual.Of(from, x), Functions.LessOrEqual.Of(x, to)));
            }
            else
            {
                stretch = new Stretch(0, fromInfinity || toInfinity ? Wide.PositiveInfinity : 1, LowOpen: true, HighOpen: true);
                positions[side.Slot] = fromInfinity ? to - x : toInfinity ? from + x : from + (x * (to - from));
                Guard = fromInfinity || toInfinity ? Guard : Functions.And.Of(Guard, Functions.LessOrEqual.Of(from, to));
            }
        }

        Box = Box.With(side.Slot, stretch);
    }

    private static bool HasInfinity(Expr bound) => bound.Nodes().Any(node => node is Number { Value.IsFinite: false });
}
