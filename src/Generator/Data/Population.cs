using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>Sorts the rows of a file into atoms or bins. Rows without weights count 1 each, and rows of weight 0 not at all.</summary>
internal static class Population
{
    public static DataSpec FromValues(double[] values, double[]? weights, DataOptions options)
    {
        List<(double Value, double Weight, int Rows)> groups = Group(values, weights);
        if (!options.Interpolate || groups.Count == 1)
        {
            return new(
                options.Attribute,
                groups.Select(g => g.Value).ToArray(),
                groups.Select(g => g.Weight).ToArray(),
                Binned: false,
                options.Weight);
        }

        // Each row gives half its weight to the gap on either side, and a gap between equal values is an atom. With
        // equal weights this is the sample quantile that R, NumPy and Excel use by default (Hyndman and Fan's type 7).
        List<double> edges = [], masses = [];
        double before = 0;
        foreach ((double value, double weight, int rows) in groups)
        {
            double each = weight / rows;
            if (edges.Count > 0)
            {
                masses.Add((before + each) / 2);
            }

            edges.Add(value);
            if (rows > 1)
            {
                edges.Add(value);
                masses.Add(weight - each);
            }

            before = each;
        }

        return new(options.Attribute, edges.ToArray(), masses.ToArray(), Binned: true, options.Weight);
    }

    public static DataSpec FromBins(double[] lower, double[] upper, double[]? weights, List<int> lines, DataOptions options)
    {
        (double From, double To, int Row)[] bins = [.. lower.Select((from, row) => (from, upper[row], row))];
        Array.Sort(bins);
        List<double> edges = [], masses = [];
        for (int i = 0; i < bins.Length; i++)
        {
            (double from, double to, int row) = bins[i];
            if (to < from)
            {
                throw options.Error(lines[row], $"The bin ends at {Show(to)}, below its start at {Show(from)}.");
            }

            if (i > 0 && from < bins[i - 1].To)
            {
                string other = FormattableString.Invariant($"the bin of line {lines[bins[i - 1].Row]}");
                throw options.Error(lines[row], $"The bin starts at {Show(from)}, inside {other}, which ends at {Show(bins[i - 1].To)}.");
            }

            if (weights?[row] == 0)
            {
                continue;
            }

            if (edges.Count == 0)
            {
                edges.Add(from);
            }
            else if (edges[edges.Count - 1] < from)
            {
                edges.Add(from);
                masses.Add(0);
            }

            edges.Add(to);
            masses.Add(weights?[row] ?? 1);
        }

        return new(options.Attribute, edges.ToArray(), masses.ToArray(), Binned: true, options.Weight);
    }

    private static string Show(double value) => Wide.FromDecimal(value).ToString(17);

    private static List<(double Value, double Weight, int Rows)> Group(double[] values, double[]? weights)
    {
        Array.Sort(values, weights);
        List<(double, double, int)> groups = [];
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            // A wide sum, so that the order in which the sort left equal values does not show in the rounding.
            Wide weight = Wide.Zero;
            int rows = 0;
            for (; end < values.Length && values[end] == values[start]; end++)
            {
                weight += weights?[end] ?? 1;
                rows += weights?[end] == 0 ? 0 : 1;
            }

            if (rows > 0)
            {
                groups.Add((values[start], (double)weight, rows));
            }
        }

        return groups;
    }
}
