using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Writes the look-up of a table over inputs and u: find the box, then the segment, then the cell. With
/// <paramref name="toEnds"/>, the outer boxes reach on from the last draws of a parent to the ends of its support.
/// </summary>
internal sealed class TableProgram(TableLayout layout, List<InputBox> unordered, SamplerBuilder sampler, bool toEnds)
{
    /// <summary>How far past the middle of a box, in half widths, its polynomials are still trusted.</summary>
    private const double Overhang = 1.001;

    private const long MostGridEntries = 1 << 20;

    private readonly ProgramBuilder builder = sampler.Builder;
    private readonly InputBox[] boxes = [.. unordered.OrderBy(box => box.Ranges.Length > 0 ? box.Ranges[0].Low : 0)];

    public Node Draw(Node u)
    {
        (Node box, Node[] t) = FindBox();
        BoxSegment[] segments = [.. boxes.SelectMany(each => each.Segments)];
        Node level = builder.Clamp(u, layout.Shares.Margin, 1 - layout.Shares.Margin);
        (Node segment, Node position) = FindPosition(box, t, level);
        Node least = Edge(segments, each => each.Least, segment);
        if (segments.All(each => each.IsAtom))
        {
            return least;
        }

        Node value = layout.Values.Back(builder, Cell(segments, segment, t, position));
        Node draw = segments.Any(each => each.IsCount) ? builder.Floor(value) : value;
        return builder.Clamp(draw, least, Edge(segments, each => each.Greatest, segment));
    }

    private static Node Lowered(Node? node) =>
        node ?? throw TensorTable.Limit("one of its bounds or positions uses a function that has no branch-free form");

    private Node Load(IEnumerable<double> values, Node index) =>
        values.ToArray() is var all && all.All(value => value == all[0]) ? builder.Constant(all[0]) : builder.Load(all, index);

    private (Node Box, Node[] T) FindBox()
    {
        Node place = builder.Constant(0);
        List<Node> coordinates = [];
        double[] StartsAlong(int axis) => [.. boxes.Select(box => box.Ranges[axis].Low).Distinct().OrderBy(low => low)];
        List<double[]> starts = [.. Enumerable.Range(0, layout.Axes.Count).Select(StartsAlong)];
        for (int i = 0; i < layout.Axes.Count; i++)
        {
            Node coordinate = Lowered(sampler.Lower(layout.Axes[i].Coordinate));
            coordinates.Add(toEnds ? coordinate : builder.Clamp(coordinate, starts[i][0], boxes.Max(box => box.Ranges[i].High)));
            Node rank = builder.Rank(coordinates[i], [.. starts[i].Skip(1).Select(layout.Axes[i].Threshold)]);
            place = builder.GridIndex(place, starts[i].Length, rank);
        }

        Node found = layout.Axes.Count > 1 ? builder.Load(Grid(starts), place) : place;
        Node Within(int i)
        {
            TableAxis axis = layout.Axes[i];
            Node offset = axis.Warp.Forward(builder, coordinates[i]) - Load(boxes.Select(box => axis.Centre(box.Ranges[i])), found);
            double Scale(InputBox box) => axis.HalfWidth(box.Ranges[i]) is > 0 and var half ? Math.Min(1 / half, double.MaxValue) : 0;
            Node t = offset * Load(boxes.Select(Scale), found);

            // A parent's draw may fall a step outside a box, in the gap at a threshold or at an end.
            return builder.Clamp(t, -Overhang, Overhang);
        }

        return (builder.Describe(found, "The box that holds the inputs."), [.. layout.Curved.Select(Within)]);
    }

    /// <summary>The box at each crossing of the ranges that start anywhere along each axis.</summary>
    private double[] Grid(List<double[]> starts)
    {
        if (starts.Aggregate(1.0, (size, axis) => size * axis.Length) > MostGridEntries)
        {
            throw TensorTable.Limit("its table would need too many boxes");
        }

        double[] grid = new double[starts.Aggregate(1, (size, axis) => size * axis.Length)];
        for (int b = 0; b < boxes.Length; b++)
        {
            IEnumerable<int> places = [0];
            foreach ((double[] axis, (double low, double high)) in starts.Zip(boxes[b].Ranges, (axis, range) => (axis, range)))
            {
                int first = Array.BinarySearch(axis, low), count = axis.Skip(first).TakeWhile(start => start <= high).Count();
                places = [.. places.SelectMany(place => Enumerable.Range((place * axis.Length) + first, count))];
            }

            foreach (int place in places)
            {
                grid[place] = b;
            }
        }

        return grid;
    }

    /// <summary>The segment that a level of u falls in, and its position there from 0 to 1.</summary>
    private (Node Segment, Node Position) FindPosition(Node box, Node[] t, Node level)
    {
        if (boxes.All(each => each.Segments.Count == 1))
        {
            return (box, layout.Shares.Position(builder, level, 1 - level, mass: null));
        }

        if (FixedStarts() is not { } starts)
        {
            (Node found, Node start, Node end) = FindSegment(box, t, level);
            return (found, Position(level, start, end));
        }

        // Here the work on u does not wait for the inputs.
        double[] ends = [.. starts.Skip(1), 1];
        Node rank = builder.Rank(level, [.. starts.Skip(1)]);
        Node segment = builder.Describe(builder.GridIndex(box, starts.Length, rank), "The atom or stretch that u falls in.");
        double[] lines = [.. starts.Zip(ends, (start, end) => new[] { start, 0, 1 / (end - start) }).SelectMany(line => line)];
        return (segment, layout.Shares.Tails ? Position(level, Load(starts, rank), Load(ends, rank)) : builder.Line(lines, rank, level));
    }

    private Node Position(Node level, Node start, Node end)
    {
        Node margin = builder.Constant(layout.Shares.Margin);
        Node below = builder.Max(level - start, margin), above = builder.Max(end - level, margin);
        return layout.Shares.Position(builder, below, above, below + above);
    }

    /// <summary>
    /// The increasing levels of u at which the segments start, if they are the same at all inputs, as in a symmetric law.
    /// </summary>
    private double[]? FixedStarts()
    {
        double[] starts = [.. boxes[0].Segments.Select((segment, i) => i == 0 ? 0 : segment.Start[0])];
        bool StartsAt(BoxSegment segment, double start) =>
            Math.Abs(segment.Start[0] - start) + segment.Start.Skip(1).Sum(Math.Abs) <= ShareWarp.LevelRounding;
        bool Agrees(InputBox box) => box.Segments.Count == starts.Length && box.Segments.Zip(starts, StartsAt).Skip(1).All(same => same);

        bool increase = starts.Zip([.. starts.Skip(1), 1], (start, end) => end - start).All(mass => mass > ShareWarp.LevelRounding);
        return increase && boxes.All(Agrees) ? starts : null;
    }

    /// <summary>A binary search, of a fixed number of steps, among the polynomials for where the segments start.</summary>
    private (Node Segment, Node Start, Node End) FindSegment(Node box, Node[] t, Node level)
    {
        int size = boxes.SelectMany(each => each.Segments).First().Start.Length;
        double[] past = [1, .. new double[size - 1]];

        // Each box has a row for each segment but its first, and then a row that no u reaches.
        IEnumerable<double[]> RowsOf(InputBox each) =>
            each.Segments.Count == 0 ? [] : [.. each.Segments.Skip(1).Select(segment => segment.Start), past];
        double[] rows = [.. boxes.SelectMany(RowsOf).SelectMany(row => row)];
        double[] firsts = new double[boxes.Length];
        for (int b = 1; b < boxes.Length; b++)
        {
            firsts[b] = firsts[b - 1] + boxes[b - 1].Segments.Count;
        }

        int most = boxes.Max(each => each.Segments.Count), step = 1;
        while (2 * step < most)
        {
            step *= 2;
        }

        Node segment = Load(firsts, box), last = Load(boxes.Select((each, b) => firsts[b] + each.Segments.Count - 1), box);
        Node start = builder.Constant(0), end = builder.Constant(1);
        for (; step >= 1; step /= 2)
        {
            Node row = most == 2 ? segment : builder.Min(segment + (step - 1), last);
            Node next = t.Length == 0 ? builder.Load(rows, row) : builder.Polynomial(rows, row, t);
            Node reached = builder.LessOrEqual(next, level);
            segment = builder.Select(reached, row + 1, segment);
            start = builder.Select(reached, next, start);
            end = builder.Select(reached, end, next);
        }

        return (builder.Describe(segment, "The atom or stretch that u falls in."), start, end);
    }

    private Node Cell(BoxSegment[] segments, Node segment, Node[] t, Node position)
    {
        Zoning zoning = layout.Shares.Zoning;
        List<ZoneEntry> guide = [];
        List<double[]> cells = [];
        double[] rows = new double[segments.Length];
        for (int s = 0; s < segments.Length; s++)
        {
            // An atom borrows a row of the guide: it is held to its position afterwards.
            rows[s] = segments[s].IsAtom ? 0 : guide.Count / zoning.Count;
            guide.AddRange(segments[s].Guide.Select(zone => zone with { Offset = cells.Count + zone.Offset }));
            cells.AddRange(segments[s].Cells);
        }

        Node row = segments.Any(each => each.IsAtom) ? builder.Load(rows, segment) : segment;
        Node value = builder.ZonedPolynomial(zoning, [.. guide], [.. cells.SelectMany(cell => cell)], row, position, t);
        return builder.Describe(value, "The polynomial of the cell.");
    }

    /// <summary>An end of the segment: a number from a table, or one of the few formulas of the inputs.</summary>
    private Node Edge(BoxSegment[] segments, Func<BoxSegment, Expr> edge, Node segment)
    {
        Expr[] moving = [.. segments.Select(edge).Where(each => each is not Number).Distinct()];
        if (moving is [var only] && segments.All(each => edge(each) == only))
        {
            return Lowered(sampler.LowerPlace(only));
        }

        static double Finite(Number number) => Math.Max(-double.MaxValue, Math.Min(double.MaxValue, (double)number.Value));
        Node value = Load(segments.Select(each => edge(each) is Number number ? Finite(number) : 0), segment);
        Node which = Load(segments.Select(each => (double)Array.IndexOf(moving, edge(each))), segment);
        for (int i = 0; i < moving.Length; i++)
        {
            value = builder.Select(builder.Equal(which, builder.Constant(i)), Lowered(sampler.LowerPlace(moving[i])), value);
        }

        return value;
    }
}
