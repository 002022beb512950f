using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>Finds where the bumps of a formula in several variables lie along slot 0, so that a marginal density misses none.</summary>
internal static class Peaks
{
    private const int NewtonSteps = 12;
    private const int MostBumps = 32;

    /// <summary>Newton's method finds the stationary point of each exponent and denominator: in one step for a Gaussian, however far off.</summary>
    public static IEnumerable<Wide> Of(Expr formula, IReadOnlyList<Side> inner, Wide from, Wide to)
    {
        int[] slots = [0, .. inner.Select(side => side.Slot)];
        IEnumerable<Expr> bumps = formula.Nodes().OfType<Call>()
            .Select(call => call.Function == Functions.Exp || call.Function == Functions.Power ? call[0] : call.Function == Functions.Divide ? call[1] : Expr.Zero)
            .Where(part => part.Uses(0) && part.SlotMask != 1).Distinct().Take(MostBumps);
        foreach (Expr bump in bumps)
        {
            int[] free = [.. slots.Where(bump.Uses)];
            Expr[] gradient = [.. free.Select(bump.Derivative)];
            Tape[][] system = [.. gradient.Select(slope => free.Select(slope.Derivative).Append(slope).Select(entry => new Tape(entry)).ToArray())];
            var point = new Wide[slots.Max() + 1];
            point[0] = Section.Inside(from, to) + 0.0123;
            foreach (Side side in inner)
            {
                point[side.Slot] = Section.Inside(new Tape(side.From).Evaluate(point), new Tape(side.To).Evaluate(point)) + 0.0321;
            }

            for (int i = 0; i < NewtonSteps && point[0].IsFinite; i++)
            {
                Wide[] step = Solve([.. system.Select(row => row.Select(entry => entry.Evaluate(point)).ToArray())]);
                for (int j = 0; j < free.Length; j++)
                {
                    point[free[j]] -= step[j];
                }

                if (Wide.Abs(step[0]) <= 1e-9 * Wide.Abs(point[0]))
                {
                    yield return point[0];
                    break;
                }
            }
        }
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
