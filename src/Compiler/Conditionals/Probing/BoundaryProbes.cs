using Variates.Compiler.Formulas;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds inputs on and beside the boundary of a required condition that ties several of them, such as low &lt; high. A law
/// often degenerates there, and a grid may miss a narrow region altogether.
/// </summary>
internal static class BoundaryProbes
{
    private const int MostStarts = 6;

    /// <summary>Starts are rounded to multiples of this, so that their sums are exact and an equation can hold in doubles.</summary>
    private const double Step = 1.0 / 64;

    /// <summary>The distances from the boundary, as shares of the input's size.</summary>
    private static readonly AxisValue[] Distances =
        [new(0, Standing.Extreme), new(0.1372, Standing.Typical), new(1.1e-4, Standing.Extreme), new(1.1e-9, Standing.Remote)];

    /// <summary>Returns candidates on both sides of each boundary. The caller keeps those that meet the whole condition.</summary>
    public static IEnumerable<Probe> Find(IReadOnlyList<Probe> grid, IReadOnlyList<Axis> axes, Expr required)
    {
        Call[] tests = [.. required.Nodes().OfType<Call>().Where(call => Functions.IsComparison(call.Function) && call.UsesSeveral)];
        Probe[] typical = [.. grid.Where(probe => probe.Standing == Standing.Typical)];
        IEnumerable<Probe> candidates =
            from start in Probe.Thin(typical, MostStarts)
            from test in tests
            from axis in axes
            where test.Uses(axis.Slot)
            from probe in Across(Rounded(start, axes), axis, test)
            select probe;
        return candidates.Where(probe => axes.All(axis => axis.Draws(probe.Values[axis.Input])));
    }

    private static Probe Rounded(Probe probe, IReadOnlyList<Axis> axes)
    {
        foreach (Axis axis in axes)
        {
            double rounded = Math.Round(probe.Values[axis.Input] / Step) * Step;
            probe = axis.Draws(rounded) ? probe.With(axis.Input, rounded) : probe;
        }

        return probe;
    }

    private static IEnumerable<Probe> Across(Probe start, Axis axis, Call test)
    {
        // In abs(a - b) < 0.001 the test is no line, but its inner part is, and is 0 in the middle of the region.
        Expr gap = start.Along(axis, test[0] - test[1]);
        IEnumerable<Expr> lines = gap.Nodes().Select(part => part.As(Functions.Abs)?[0]).OfType<Expr>().Append(gap);
        foreach (Expr line in lines)
        {
            if (Algebra.Line(line, 0) is not var (_, root) || !root.IsFinite)
            {
                continue;
            }

            double crossing = (double)root, size = Math.Max(Math.Abs(crossing), Step);
            foreach ((double share, Standing standing) in Distances)
            {
                yield return start.Near(axis, crossing + (share * size)).AtLeast(standing);
                yield return start.Near(axis, crossing - (share * size)).AtLeast(standing);
            }
        }
    }
}
