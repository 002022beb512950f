using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>Finds the tops of the bumps of a formula in several variables, so that no marginal or conditional law misses one.</summary>
internal static class Peaks
{
    private const int NewtonSteps = 12;
    private const int MostBumps = 32;

    /// <summary>Newton's method squares the error, so after a relative step this small the top is right to a double's last digit.</summary>
    private const double LastStep = 1e-9;

    /// <summary>Odd and unequal shifts that keep a starting point off the middle of a side, and off the diagonal.</summary>
    private const double OwnShift = 0.0123, InnerShift = 0.0321;

    /// <summary>Where the bumps lie along slot 0.</summary>
    public static IEnumerable<Wide> Of(Expr formula, IReadOnlyList<Side> inner, Wide from, Wide to)
    {
        int[] slots = [0, .. inner.Select(side => side.Slot)];
        var start = new Wide[slots.Max() + 1];
        Place(start, [new(0, from, to), .. inner]);
        return Bumps(formula, [0]).Select(bump => Top(bump, slots, start)).OfType<Wide[]>().Select(top => top[0]);
    }

    /// <summary>
    /// The parts of a formula that could make a narrow feature: the exponents, bases, denominators and tests that read one of
    /// these slots together with some other.
    /// </summary>
    public static IEnumerable<Expr> Bumps(Expr formula, int[] slots) => formula.Nodes().OfType<Call>()
        .SelectMany(SteepArguments)
        .Where(part => part.UsesSeveral && slots.Any(part.Uses))
        .Distinct()
        .Take(MostBumps);

    /// <summary>Puts a point inside the sides, off any centre of symmetry.</summary>
    public static void Place(Wide[] point, IEnumerable<Side> sides)
    {
        foreach (Side side in sides)
        {
            Wide inside = Section.Inside(new Tape(side.From).Evaluate(point), new Tape(side.To).Evaluate(point));
            point[side.Slot] = inside + (side.Slot == 0 ? OwnShift : InnerShift);
        }
    }

    /// <summary>
    /// The stationary point in the given slots, or null if Newton's method finds none. For a Gaussian that takes one step,
    /// however far off the start is.
    /// </summary>
    public static Wide[]? Top(Expr bump, int[] slots, Wide[] start)
    {
        int[] free = [.. slots.Where(bump.Uses)];
        // Each row holds the second derivatives of the bump, and then the first.
        Tape[] Row(Expr slope) => [.. free.Select(slope.Derivative).Append(slope).Select(entry => new Tape(entry))];
        Tape[][] system = [.. free.Select(bump.Derivative).Select(Row)];
        Wide[] point = [.. start];
        for (int i = 0; i < NewtonSteps && free.All(slot => point[slot].IsFinite); i++)
        {
            Wide[] step = Solve([.. system.Select(row => row.Select(entry => entry.Evaluate(point)).ToArray())]);
            for (int j = 0; j < free.Length; j++)
            {
                point[free[j]] -= step[j];
            }

            if (free.Select((slot, j) => HasSettled(point[slot], step[j], start[slot])).All(settled => settled))
            {
                return point;
            }
        }

        return null;
    }

    /// <summary>The arguments in which a call may change steeply.</summary>
    private static IEnumerable<Expr> SteepArguments(Call call) => call.Function == Functions.Exp || call.Function == Functions.Power
        ? [call[0]]
        : call.Function.Breaks?.Invoke(call).Select(each => each.Argument) ?? [];

    /// <summary>The starting point gives a scale for the step when the top is at 0.</summary>
    private static bool HasSettled(Wide coordinate, Wide step, Wide start) =>
        coordinate.IsFinite && Wide.Abs(step) <= LastStep * (Wide.Abs(coordinate) + (LastStep * Wide.Abs(start)));

    /// <summary>Gauss-Jordan elimination of a few rows, each ending in its right-hand side. A singular system gives NaN.</summary>
    private static Wide[] Solve(Wide[][] rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            int best = Enumerable.Range(i, rows.Length - i).OrderByDescending(r => Wide.Abs(rows[r][i])).First();
            (rows[i], rows[best]) = (rows[best], rows[i]);
            Wide[] pivot = rows[i] = [.. rows[i].Select(entry => entry / rows[i][i])];
            for (int r = 0; r < rows.Length; r++)
            {
                Wide factor = r == i ? 0 : rows[r][i];
                rows[r] = [.. rows[r].Select((entry, c) => entry - (factor * pivot[c]))];
            }
        }

        return [.. rows.Select(row => row[rows.Length])];
    }
}
