using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>Finds the tops of the bumps of a formula in several variables, so that neither a marginal density nor a conditional law misses one.</summary>
internal static class Peaks
{
    private const int NewtonSteps = 12;
    private const int MostBumps = 32;

    /// <summary>Where the bumps lie along slot 0.</summary>
    public static IEnumerable<Wide> Of(Expr formula, IReadOnlyList<Side> inner, Wide from, Wide to)
    {
        int[] slots = [0, .. inner.Select(side => side.Slot)];
        var start = new Wide[slots.Max() + 1];
        Place(start, [new(0, from, to), .. inner]);
        return Bumps(formula, [0]).Select(bump => Top(bump, slots, start)).OfType<Wide[]>().Select(top => top[0]);
    }

    /// <summary>The exponents, bases, denominators and tests that read one of these slots with some other. A narrow feature is a steep function of one of these.</summary>
    public static IEnumerable<Expr> Bumps(Expr formula, int[] slots) => formula.Nodes().OfType<Call>()
        .SelectMany(call => call.Function == Functions.Exp || call.Function == Functions.Power ? [call[0]] : call.Function.Breaks?.Invoke(call).Select(each => each.Argument) ?? [])
        .Where(part => part.UsesSeveral && slots.Any(part.Uses)).Distinct().Take(MostBumps);

    /// <summary>Puts a point inside the sides, off any centre of symmetry.</summary>
    public static void Place(Wide[] point, IEnumerable<Side> sides)
    {
        foreach (Side side in sides)
        {
            point[side.Slot] = Section.Inside(new Tape(side.From).Evaluate(point), new Tape(side.To).Evaluate(point)) + (side.Slot == 0 ? 0.0123 : 0.0321);
        }
    }

    /// <summary>The stationary point in the given slots, by Newton's method: one step for a Gaussian, however far off. Null if there is none to find.</summary>
    public static Wide[]? Top(Expr bump, int[] slots, Wide[] start)
    {
        int[] free = [.. slots.Where(bump.Uses)];
        Tape[][] system = [.. free.Select(bump.Derivative).Select(slope => free.Select(slope.Derivative).Append(slope).Select(entry => new Tape(entry)).ToArray())];
        Wide[] point = [.. start];
        for (int i = 0; i < NewtonSteps && free.All(slot => point[slot].IsFinite); i++)
        {
            Wide[] step = Solve([.. system.Select(row => row.Select(entry => entry.Evaluate(point)).ToArray())]);
            for (int j = 0; j < free.Length; j++)
            {
                point[free[j]] -= step[j];
            }

            if (free.Select((slot, j) => point[slot].IsFinite && Wide.Abs(step[j]) <= 1e-9 * (Wide.Abs(point[slot]) + (1e-9 * Wide.Abs(start[slot])))).All(settled => settled))
            {
                return point;
            }
        }

        return null;
    }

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
