using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Finds the inputs at which a sampler's own arithmetic may fail, though its law does nothing special there: the inverse
/// of x^-a divides by 1 - a. They are the zeros of whatever the program computes from the inputs alone.
/// </summary>
internal sealed class ZeroProbes(SamplerProgram program, ConditionalLaw law)
{
    /// <summary>The even steps in which a line is scanned, besides its probes.</summary>
    private const int Steps = 24;

    private const int MostOnALine = 16;
    private const int MostCrossings = 4;

    /// <summary>A condition that stays the same over this share of an input, some tens of ulp, is not decided by rounding.</summary>
    private const double RoundingShare = 1e-14;

    /// <summary>The distances from a zero, as shares of its size. Cancellation only worsens on the way in, so a few will do.</summary>
    private static readonly double[] Approach = [1e-5, 1e-9, 1e-13];

    private readonly int[] watched = Watched(program);

    /// <summary>Probes at and beside each zero. They are <see cref="Standing.Undrawn"/>, since the law need not exist there.</summary>
    public IEnumerable<Probe> Find()
    {
        List<Probe> found = [], crossings = [];
        foreach (Axis axis in law.Ranged)
        {
            // Lines also run through the zeros of earlier axes, since a divisor such as a^2 + b^2 vanishes only where two meet.
            Probe[] lines = [.. law.LinesAlong(axis)];
            Probe[] starts = [.. lines.Take(1), .. crossings.AsEnumerable().Reverse().Take(MostCrossings), .. lines.Skip(1)];
            foreach (Probe start in starts)
            {
                double[] known = law.DrawnAlong(axis, start);
                if (known.Length < 2)
                {
                    continue;
                }

                List<double> zeros = ZerosAlong(axis, start, known);
                IEnumerable<double> values = zeros.SelectMany(zero => Around(axis, zero, known[known.Length - 1] - known[0]));
                found.AddRange(values.Select(x => start.With(axis.Input, x) with { Standing = Standing.Undrawn }));
                if (start == starts[0] || crossings.Contains(start))
                {
                    crossings.AddRange(zeros.Select(zero => start.With(axis.Input, zero)));
                }
            }
        }

        // An equation is within rounding of holding exactly where the inequality of its sides is within rounding of changing.
        IEnumerable<Call> equations = EqualityProbes.In(law.Declaration.Formulas.Append(law.Region), law.SlotMask);
        Expr[] conditions = [.. law.Conditions, law.Region, .. equations.Select(equation => Functions.Less.Of(equation[0], equation[1]))];
        bool IsInside(Probe probe) => law.Contains(probe) && law.IsDrawn(probe) && probe.Satisfies(law.Region);
        return found.Where(probe => IsInside(probe) && conditions.All(condition => IsSettled(condition, probe)));
    }

    private static IEnumerable<double> Around(Axis axis, double zero, double width)
    {
        if (axis.IsDiscrete)
        {
            return [Math.Ceiling(zero) - 1, Math.Round(zero), Math.Floor(zero) + 1];
        }

        double size = zero == 0 ? Math.Min(1, width) : zero;
        return Approach.SelectMany(share => new[] { zero - (share * size), zero + (share * size) }).Prepend(zero);
    }

    /// <summary>
    /// The nodes that read neither u nor a table, and can pass through zero by themselves. A choice stands for the difference of
    /// the two values that it compares.
    /// </summary>
    private static int[] Watched(SamplerProgram program)
    {
        static bool MayVanish(Operation operation) =>
            operation is Operation.Input or Operation.Add or Operation.Subtract or Operation.Log or Operation.Sin or Operation.Cos;
        var ofInputs = new HashSet<Node>();
        List<int> watched = [];
        for (int i = 0; i < program.Nodes.Length; i++)
        {
            Node node = program.Nodes[i];
            if (node.Data is null && node is not { Operation: Operation.Input, Size: 0 } && node.Operands.All(ofInputs.Contains))
            {
                ofInputs.Add(node);
            }

            if (node.IsChoice ? node.Operands.Take(2).All(ofInputs.Contains) : ofInputs.Contains(node) && MayVanish(node.Operation))
            {
                watched.Add(i);
            }
        }

        return [.. watched];
    }

    /// <summary>False within rounding of a threshold, where the law and its sampler may fairly take different sides.</summary>
    private bool IsSettled(Expr condition, Probe probe)
    {
        Axis[] read = [.. law.Axes.Where(axis => condition.Uses(axis.Slot) && !axis.IsDiscrete)];
        bool At(Axis axis, double factor) => probe.With(axis.Input, probe.Values[axis.Input] * factor).Satisfies(condition);
        return read.All(axis => At(axis, 1 - RoundingShare) == At(axis, 1 + RoundingShare));
    }

    private List<double> ZerosAlong(Axis axis, Probe start, double[] known)
    {
        (double low, double high) = (known[0], known[known.Length - 1]);
        IEnumerable<double> even = Enumerable.Range(1, Steps - 1).Select(i => (low / Steps * (Steps - i)) + (high / Steps * i));

        // Adding 0 turns -0 into 0, which the bisection of bits relies on.
        double[] points = [.. known.Concat(even).Select(x => x + 0.0).Distinct().OrderBy(x => x)];
        double[] On(double x) => ValuesAt(start.With(axis.Input, x));
        double[][] values = [.. points.Select(On)];
        IEnumerable<double> zeros =
            from node in Enumerable.Range(0, watched.Length)
            from i in Enumerable.Range(1, points.Length - 1)
            let before = values[i - 1][node]
            where (before < 0 && values[i][node] >= 0) || (before > 0 && values[i][node] <= 0)
            select Zero(x => On(x)[node] * Math.Sign(before), points[i - 1], points[i]);
        return [.. zeros.Distinct().Take(MostOnALine)];
    }

    private double[] ValuesAt(Probe probe)
    {
        law.Budget.Spend(program.Nodes.Length);
        double[] values = Plan.Trace(program, 0.5, probe.Values);
        double Difference(int choice) => values[program.Operand(choice, 0)] - values[program.Operand(choice, 1)];
        return [.. watched.Select(node => program.Nodes[node].IsChoice ? Difference(node) : values[node])];
    }

    /// <summary>
    /// Bisects the doubles between a point where f is positive and one where it is not. It tries 0 first, since f may underflow to
    /// 0 all around a zero there.
    /// </summary>
    private static double Zero(Func<double, double> f, double before, double after)
    {
        if (before < 0 && after >= 0)
        {
            double atOrigin = f(0);
            if (atOrigin == 0)
            {
                return 0;
            }

            (before, after) = atOrigin > 0 ? (0, after) : (before, -0.0);
        }

        long positive = BitConverter.DoubleToInt64Bits(before), other = BitConverter.DoubleToInt64Bits(after);
        while (Math.Abs(other - positive) > 1)
        {
            long middle = positive + ((other - positive) / 2);
            (positive, other) = f(BitConverter.Int64BitsToDouble(middle)) > 0 ? (middle, other) : (positive, middle);
        }

        return BitConverter.Int64BitsToDouble(other);
    }
}
