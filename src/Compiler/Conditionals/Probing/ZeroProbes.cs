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

    /// <summary>The distances at which a zero is approached, as shares of its size. Cancellation only worsens on the way, so a few will do.</summary>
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
                found.AddRange(zeros.SelectMany(zero => Around(axis, zero, known[known.Length - 1] - known[0])).Select(x => start.With(axis.Input, x) with { Standing = Standing.Undrawn }));
                crossings.AddRange(start == starts[0] || crossings.Contains(start) ? zeros.Select(zero => start.With(axis.Input, zero)) : []);
            }
        }

        // Being within rounding of a tie is being within rounding of one side exceeding the other.
        Expr[] conditions =
        [
            .. law.Conditions,
            law.Region,
            .. EqualityProbes.In(law.Declaration.Formulas.Append(law.Region), law.SlotMask).Select(tie => Functions.Less.Of(tie[0], tie[1])),
        ];
        return found.Where(probe => law.Contains(probe) && law.IsDrawn(probe) && probe.Satisfies(law.Region) && conditions.All(when => IsSettled(when, probe)));
    }

    private static IEnumerable<double> Around(Axis axis, double zero, double width) => axis.IsDiscrete ? [Math.Ceiling(zero) - 1, Math.Round(zero), Math.Floor(zero) + 1]
        : Approach.Select(share => share * (zero == 0 ? Math.Min(1, width) : zero)).SelectMany(gap => new[] { zero - gap, zero + gap }).Prepend(zero);

    /// <summary>The nodes that do not depend on u or a table, and can pass through zero by themselves. A choice stands for the difference that it tests.</summary>
    private static int[] Watched(SamplerProgram program)
    {
        var ofInputs = new HashSet<Node>();
        List<int> watched = [];
        for (int i = 0; i < program.Nodes.Length; i++)
        {
            Node node = program.Nodes[i];
            if (node.Data is null && node is not { Operation: Operation.Input, Size: 0 } && node.Operands.All(ofInputs.Contains))
            {
                ofInputs.Add(node);
            }

            if (node.IsChoice ? node.Operands.Take(2).All(ofInputs.Contains)
                : ofInputs.Contains(node) && node.Operation is Operation.Input or Operation.Add or Operation.Subtract or Operation.Log or Operation.Sin or Operation.Cos)
            {
                watched.Add(i);
            }
        }

        return [.. watched];
    }

    /// <summary>False within rounding of a threshold on several inputs, where the law and its sampler may fairly take different sides.</summary>
    private bool IsSettled(Expr condition, Probe probe)
    {
        Axis[] read = [.. law.Axes.Where(axis => condition.Uses(axis.Slot) && !axis.IsDiscrete)];
        bool At(Axis axis, double factor) => probe.With(axis.Input, probe.Values[axis.Input] * factor).Satisfies(condition);
        return read.All(axis => At(axis, 1 - 1e-14) == At(axis, 1 + 1e-14));
    }

    private List<double> ZerosAlong(Axis axis, Probe start, double[] known)
    {
        (double low, double high) = (known[0], known[known.Length - 1]);
        double[] points = [.. known.Concat(Enumerable.Range(1, Steps - 1).Select(i => (low / Steps * (Steps - i)) + (high / Steps * i))).Select(x => x + 0.0).Distinct().OrderBy(x => x)];
        double[][] values = [.. points.Select(x => ValuesAt(start.With(axis.Input, x)))];
        IEnumerable<double> zeros = Enumerable.Range(0, watched.Length).SelectMany(node => Enumerable.Range(1, points.Length - 1)
            .Where(i => (values[i - 1][node] < 0 && values[i][node] >= 0) || (values[i - 1][node] > 0 && values[i][node] <= 0))
            .Select(i => Zero(x => ValuesAt(start.With(axis.Input, x))[node] * Math.Sign(values[i - 1][node]), points[i - 1], points[i])));
        return [.. zeros.Distinct().Take(MostOnALine)];
    }

    private double[] ValuesAt(Probe probe)
    {
        law.Budget.Spend(program.Nodes.Length);
        double[] values = Plan.Trace(program, 0.5, probe.Values);
        return [.. watched.Select(node => program.Nodes[node].IsChoice ? values[program.Operand(node, 0)] - values[program.Operand(node, 1)] : values[node])];
    }

    /// <summary>Bisects the doubles between a point where f is positive and one where it is not, and prefers a zero at 0 to those that underflow beside it.</summary>
    private static double Zero(Func<double, double> f, double before, double after)
    {
        if (before < 0 && after >= 0 && f(0) is var atOrigin)
        {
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
