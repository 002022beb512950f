using Variates.Compiler.Programs;
using Variates.CompilerServices;

namespace Variates.Runtime.Tests.Kernels;

public class ZoneTests
{
    private const int Rows = 3;

    private readonly ProgramBuilder builder = new();
    private readonly Random random = new(1);

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    public void Every_position_finds_the_cell_that_holds_it(bool graded, int leading)
    {
        Zoning zoning = graded ? Zoning.Graded : Zoning.Even;
        var guide = new ZoneEntry[Rows * zoning.Count];
        List<DyadicPart> parts = [];
        for (int row = 0; row < Rows; row++)
        {
            Cover(zoning, new(0, 0), depth: 22 * row, guide.AsSpan(row * zoning.Count, zoning.Count), parts);
        }

        // A cell's value is its number, plus a quarter of the place in it, plus the leading variables.
        double[] cells = [.. parts.SelectMany((_, number) => Cell(number, leading))];
        Node[] variables = [.. Enumerable.Range(2, leading).Select(builder.Input)];
        Node node = builder.ZonedPolynomial(zoning, guide, cells, builder.Input(1), builder.Input(0) + 0.0, variables);
        double[] positions = Positions(), rows = [.. positions.Select(_ => (double)random.Next(Rows))], ones = [.. rows.Select(_ => 1.0)];
        double[] values = Widths.Agree(builder.Build(node, 4), positions, rows, ones, ones);
        for (int i = 0; i < values.Length; i++)
        {
            double inside = Kernel.Clamp(positions[i], Uniform.Least, Uniform.Greatest), number = Math.Round(values[i]) - leading;
            DyadicPart part = parts[(int)number];
            double place = (2 * (Math.ScaleB(inside, part.Level) - part.Index)) - 1;
            Assert.InRange(place, -1, 1);

            // The value is in the hundreds, so its last bit is below 1e-12.
            Assert.Equal(number + leading + (place / 4), values[i], 1e-12);
            Assert.Equal(values[i], DrawOnce(node, (nint)rows[i], inside));
        }
    }

    [Fact]
    public void Ranks_on_a_grid_are_joined_in_integers()
    {
        Node row = builder.Rank(builder.Input(0), [1, 2]), column = builder.Rank(builder.Input(1), [1, 2, 3]);
        SamplerProgram program =
            builder.Build(builder.Load([.. Enumerable.Range(100, 12).Select(i => (double)i)], builder.GridIndex(row, 4, column)), 2);
        Assert.Equal([100, 103, 106, 111], Widths.Agree(program, [0, 0, 1, 9], [0, 3, 2, 9]));
        Assert.DoesNotContain(program.Nodes, node => node.Operation == Operation.ToIndex);
    }

    private static double[] Cell(int number, int leading)
    {
        double[] cell = new double[8 << (3 * leading)];
        (cell[0], cell[1]) = (number, 0.25);
        for (int variable = 1; variable <= leading; variable++)
        {
            cell[1 << (3 * variable)] = 1;
        }

        return cell;
    }

    private static double DrawOnce(Node node, nint row, double position)
    {
        ref double table = ref node.Data![0];
        nint zone = node.Operands[0].Operation == Operation.GradedZone ? Kernel.GradedZone(row, position) : Kernel.EvenZone(row, position);
        return node.Operation switch
        {
            Operation.ZonedPolynomial1 => Kernel.ZonedPolynomial(ref table, 0, node.Size, zone, position),
            Operation.ZonedPolynomial2 => Kernel.ZonedPolynomial(ref table, 0, node.Size, zone, position, 1),
            _ => Kernel.ZonedPolynomial(ref table, 0, node.Size, zone, position, 1, 1),
        };
    }

    /// <summary>Halves a part as deep as its zones allow, and then gives each zone a random number of cells.</summary>
    private void Cover(Zoning zoning, DyadicPart part, int depth, Span<ZoneEntry> row, List<DyadicPart> parts)
    {
        if (zoning.SpansZones(part) && part.Level < depth)
        {
            Cover(zoning, part.Lower, depth, row, parts);
            Cover(zoning, part.Upper, depth, row, parts);
            return;
        }

        DyadicPart[] cells = [.. part.Parts(part.Level + (zoning.SpansZones(part) ? 0 : random.Next(3)))];
        foreach (int zone in zoning.ZonesOf(part))
        {
            row[zone] = new(cells[0].Level, parts.Count - cells[0].Index);
        }

        parts.AddRange(cells);
    }

    /// <summary>The edges of zones, the doubles beside them, points between, and what is no position at all.</summary>
    private double[] Positions()
    {
        IEnumerable<double> tails = Enumerable.Range(1, 54).Select(octave => Math.ScaleB(1, -octave));
        double[] edges = [.. tails, .. tails.Select(tail => 1 - tail), .. Enumerable.Range(0, 65).Select(i => i / 64.0)];
        IEnumerable<double> near = edges.SelectMany(edge => new[] { edge, Math.BitIncrement(edge), Math.BitDecrement(edge) });
        IEnumerable<double> between = tails.Select(tail => tail * (1 + random.NextDouble())).SelectMany(tail => new[] { tail, 1 - tail });
        return [.. Enumerable.Repeat(near.Concat(between), 4).SelectMany(each => each), -3, 7, double.NaN];
    }
}
