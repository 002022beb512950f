using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>A stretch that some u falls in, with the first and last double that do, and the least and greatest draw it may give.</summary>
internal readonly record struct Reach(IInvertible Law, int Index, double First, double Last, double Least, double Greatest)
{
    // A boundary may move by this share of the tolerance, so that 0.3 is on the boundary at 3/10.
    private const double BoundaryShare = 1.0 / 8;

    private const double GreatestU = 1 - ProgramBuilder.LeastTail;

    public Stretch Stretch => Law.Stretches[Index];

    /// <summary>Shares the doubles from 2^-53 to 1 - 2^-53 among the stretches. A u on a boundary goes to the right.</summary>
    public static List<Reach> Of(IInvertible law, double tolerance, Budget budget)
    {
        IReadOnlyList<Stretch> stretches = law.Stretches;
        var reaches = new List<Reach>(stretches.Count);
        double first = ProgramBuilder.LeastTail;
        for (int i = 0; i < stretches.Count && first <= GreatestU; i++)
        {
            budget.Spend(4);
            Stretch stretch = stretches[i];
            double next = i + 1 == stretches.Count ? 1 : Boundary(stretches[i + 1].Below, stretch.Above, tolerance);
            if (next > first)
            {
                double least = (double)stretch.From, greatest = (double)stretch.To;

                // A floored stretch ends just short of the integer after its last value.
                greatest = law.Floored && greatest > least && greatest == Math.Floor(greatest) ? Doubles.Previous(greatest) : greatest;
                double leastDraw = Math.Max(least, double.MinValue), greatestDraw = Math.Min(greatest, double.MaxValue);
                var reach = new Reach(law, i, first, Doubles.Previous(next), leastDraw, greatestDraw);
                reach.RequireFinite(least, reach.First);
                reach.RequireFinite(greatest, reach.Last);
                reaches.Add(reach);
                first = next;
            }
        }

        return reaches;
    }

    public Wide Quantile(Wide tail, bool upper) => Law.Quantile(Index, tail, upper);

    public Wide At(double u) => Stretch.Kind == StretchKind.Atom ? Stretch.From : u <= 0.5 ? Quantile(u, false) : Quantile(1 - u, true);

    /// <summary>
    /// Returns the u that cut a curve into parts, each on one side of 1/2 and with no valley inside: its first u, the cuts,
    /// and the double after its last.
    /// </summary>
    public double[] Cuts()
    {
        double first = First, end = Doubles.Next(Last);
        IEnumerable<double> valleys = Stretch.Valleys?.Select(valley => (double)valley) ?? [];
        return [first, .. valleys.Append(0.5).Where(u => u > first && u < end).Distinct().OrderBy(u => u), end];
    }

    /// <summary>Rounds a quantile to a draw.</summary>
    public double Round(Wide x) => Math.Min(Math.Max((double)x, Least), Greatest);

    private static double Boundary(Wide below, Wide above, double tolerance)
    {
        if (below <= 0.5)
        {
            return (double)below;
        }

        // Near 1 the doubles are too coarse for rounding down to stay within the tolerance.
        double nearest = (double)(1 - above);
        return (Wide)(1 - nearest) - above > above * (BoundaryShare * tolerance) ? Doubles.Next(nearest) : nearest;
    }

    private void RequireFinite(double end, double u)
    {
        if (!Doubles.IsFinite(end) && !Doubles.IsFinite((double)At(u)))
        {
            string where = u <= 0.5 ? Invariant($"{u:G3}") : Invariant($"1 - {1 - u:G3}");
            string message = $"The draws overflow a double: the quantile at u = {where} is beyond 1.8e308 in size. "
                + "Truncate the law, or sample its logarithm.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }
    }
}
