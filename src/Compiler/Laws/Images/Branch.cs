using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>An interval on which a formula of slot 0 is smooth, and is either constant or strictly monotone.</summary>
internal sealed class Branch
{
    /// <summary>A slope this small beside those on both sides is a zero that rounding has missed.</summary>
    private const double LevelSlope = 1e-14;

    /// <summary>Beyond this a tangent is at its pole, which no wide number hits exactly.</summary>
    private const double PoleSize = 1e26;

    private readonly Wide middle;

    private Branch(Expr formula, Wide from, Wide to, IReadOnlyList<Wide> marks)
    {
        (From, To, Marks) = (from, to, marks);
        middle = Section.Inside(from, to);
        Formula = Resolve(formula, middle);
        Inside = new Tape(Formula).Evaluate(middle);
    }

    public Wide From { get; }

    public Wide To { get; }

    /// <summary>The points inside where the slope turns, or the formula takes a steep step.</summary>
    public IReadOnlyList<Wide> Marks { get; }

    /// <summary>The formula with its choices made, as they fall on this interval.</summary>
    public Expr Formula { get; }

    /// <summary>The value at some point inside. It is NaN where the formula has none.</summary>
    public Wide Inside { get; }

    public bool IsFlat => !Formula.Uses(0);

    /// <summary>Cuts an interval where the formula breaks or turns, or its slope is 0.</summary>
    public static List<Branch> Of(Expr formula, Wide from, Wide to, Budget budget)
    {
        var branches = new List<Branch>();
        IReadOnlyList<Mark> breaks = Proofs.Marks.Find(formula, from, to, budget);
        foreach ((Wide first, Wide last, List<Wide> turns) in PieceMeasure.Split(from, to, breaks))
        {
            var whole = new Branch(formula, first, last, turns);
            if (whole.IsFlat || whole.Inside.IsNaN)
            {
                branches.Add(whole);
                continue;
            }

            Expr slope = whole.Formula.Derivative(0);
            IEnumerable<Wide> bends = Proofs.Marks.Find(slope, first, last, budget, brisk: true).Select(mark => mark.X);
            List<Wide> points = PieceMeasure.MarksInside(first, last, turns.Concat(bends));
            IEnumerable<Mark> marks = Classify(points, first, last, PieceMeasure.Function(slope, budget));
            var parts = PieceMeasure.Split(first, last, marks);
            branches.AddRange(parts.Select(part => new Branch(whole.Formula, part.From, part.To, part.Marks)));
        }

        return branches;
    }

    /// <summary>A bound on how often the periodic parts of a formula turn or break on an interval. It may be infinite.</summary>
    public static Wide CountWaves(Expr formula, Wide from, Wide to)
    {
        Wide Levels(Expr counter, Wide greatest)
        {
            Interval range = Bounds.Of(counter, _ => new(from, to));
            return range.IsEmpty ? 0 : Wide.Max(0, Wide.Min(range.High, greatest) - range.Low);
        }

        IEnumerable<Wide> breaks = formula.Breaks().Where(each => each.Periodic).Select(each => Levels(each.Argument, each.Greatest));
        IEnumerable<Wide> turns = formula.Nodes().OfType<Call>().Where(call => call.Function.HalfTurns is not null)
            .Select(call => Levels(call.Function.HalfTurns!(call), Wide.PositiveInfinity));
        return breaks.Concat(turns).Aggregate(Wide.Zero, (sum, levels) => sum + levels);
    }

    /// <summary>The value that the formula tends to at an end of the branch.</summary>
    public Wide Limit(Wide end)
    {
        // A point between the middle and the end shows which way each part of the formula runs there.
        Wide nearer = end > middle ? Section.Inside(middle, end) : Section.Inside(end, middle);
        Wide Of(Expr part)
        {
            if (part is not Call call)
            {
                return part is Number number ? number.Value : end;
            }

            Wide[] arguments = [.. call.Arguments.Select(Of)];
            Wide value = call.Function.Fold(arguments[0], arguments[Math.Min(1, arguments.Length - 1)], arguments[arguments.Length - 1]);
            if (value.IsFinite && !(call.Function == Functions.Tan && Wide.Abs(value) > PoleSize))
            {
                return value;
            }

            var tape = new Tape(call);
            return tape.Evaluate(nearer) < tape.Evaluate(middle) ? Wide.NegativeInfinity : Wide.PositiveInfinity;
        }

        return Rounding.Tidy(Of(Formula));
    }

    /// <summary>The x in the branch at which the formula has a given value, by algebra; or null if algebra cannot undo it.</summary>
    public Expr? Inverse() =>
        Algebra.Solve(Formula, 0, new Variable(1), [middle, Inside])?.Substitute(slot => slot == 1 ? new Variable(0) : null);

    private static IEnumerable<Mark> Classify(List<Wide> points, Wide from, Wide to, Func<Wide, Wide> slope)
    {
        for (int i = 0; i < points.Count; i++)
        {
            Wide before = slope(Section.Inside(i == 0 ? from : points[i - 1], points[i]));
            Wide after = slope(Section.Inside(points[i], i == points.Count - 1 ? to : points[i + 1]));
            bool level = Wide.Abs(slope(points[i])) <= LevelSlope * Wide.Min(Wide.Abs(before), Wide.Abs(after));
            yield return new(points[i], Rough: level || before.Sign != after.Sign);
        }
    }

    /// <summary>Replaces each test, step and choice by what it gives at x.</summary>
    private static Expr Resolve(Expr formula, Wide x)
    {
        Wide At(Expr part) => new Tape(part).Evaluate(x);
        Expr? Settle(Expr part)
        {
            if (part is not Call { Function: var f } call || !part.Uses(0))
            {
                return null;
            }

            bool steps = Functions.IsComparison(f) || f == Functions.Sign || f == Functions.Floor || f.Table is not null;
            bool chooses = f == Functions.Abs || f == Functions.Min || f == Functions.Max;
            if (steps || (chooses && At(call).IsNaN))
            {
                return At(call);
            }

            return !chooses ? null
                : f == Functions.Abs ? (At(call[0]).Sign < 0 ? -1 : 1) * Resolve(call[0], x)
                : Resolve(At(call[0]) < At(call[1]) == (f == Functions.Min) ? call[0] : call[1], x);
        }

        Expr resolved = formula.Rewrite(Settle);
        return resolved.Uses(0) && resolved.Derivative(0).Is(0) ? At(resolved) : resolved;
    }
}
