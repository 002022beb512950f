using System.Runtime.InteropServices;
using Variates.Compiler.Programs;
using Variates.CompilerServices;

namespace Variates.Runtime.Tests.Kernels;

public class ProgramTests
{
    private static readonly double[] Edges =
    [
        0, -0.0, 1, -1, 0.5, double.Epsilon, -double.Epsilon, 1e-310, 1e-300, 1e-17, 709.78, 709.79, -745.1, -745.2, -720, 1e300, -1e300,
        double.MaxValue, double.MinValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN, Math.PI, Math.PI / 2,
    ];

    private readonly ProgramBuilder builder = new();
    private readonly Random random = new(1);

    private enum Small : sbyte
    {
        Low = -3,
        High = 100,
    }

    [Theory]
    [InlineData("Exp")]
    [InlineData("Expm1")]
    [InlineData("Log")]
    [InlineData("Log1p")]
    [InlineData("Sin")]
    [InlineData("Cos")]
    [InlineData("Atan")]
    public void Elementary_functions_are_within_four_ulp_on_every_path(string name)
    {
        static double Expm1(double x) =>
            Math.Abs(x) > 1 ? Math.Exp(x) - 1 : Math.Abs(x) < 1e-17 ? x : 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);
        static double Log1p(double x) => Math.Abs(x) < 1e-17 ? x : Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
        (Func<double, double> Scalar, Func<double, double> Reference) function = name switch
        {
            "Exp" => (Kernel.Exp, Math.Exp),
            "Expm1" => (Kernel.Expm1, Expm1),
            "Log" => (Kernel.Log, Math.Log),
            "Log1p" => (Kernel.Log1p, Log1p),
            "Sin" => (Kernel.Sin, Math.Sin),
            "Cos" => (Kernel.Cos, Math.Cos),
            _ => (Kernel.Atan, Math.Atan),
        };
        double[] x =
        [
            .. Edges,
            .. Draw(20000, -4, 4),
            .. Draw(5000, -750, 750),
            .. Draw(5000, -745, 709).Select(Math.Exp),
            .. Draw(5000, -40, 19).Select(e => -Math.Exp(e)),
        ];
        double[] y = Widths.Agree(builder.Build(builder.Apply(Enum.Parse<Operation>(name), builder.Input(0)), 1), x);

        Assert.Equal(y.Select(Widths.Bits), x.Select(function.Scalar).Select(Widths.Bits));
        for (int i = 0; i < x.Length; i++)
        {
            double expected = function.Reference(x[i]);
            bool close = name is "Sin" or "Cos" && Math.Abs(x[i]) is > 4e8 and <= double.MaxValue
                ? Math.Abs(y[i]) <= 1
                : expected.Equals(y[i]) || Math.Abs(y[i] - expected) <= 4 * (Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected));
            Assert.True(close, $"{name}({x[i]:R}) gave {y[i]:R}, not {expected:R}");
        }
    }

    [Fact]
    public void Arithmetic_agrees_at_every_width_on_every_pair_of_edge_values()
    {
        Node a = builder.Input(0), b = builder.Input(1), less = builder.Less(a, b);
        double[] left = [.. Edges.SelectMany(x => Edges.Select(_ => x))], right = [.. Edges.SelectMany(_ => Edges)];
        (Node Node, Func<double, double, double> Expected)[] cases =
        [
            (((a + b) * (a - 2) / b) - -a, (x, y) => ((x + y) * (x - 2) / y) - -x),
            (builder.Sqrt(builder.Abs(a)) + builder.Floor(b), (x, y) => Math.Sqrt(Math.Abs(x)) + Math.Floor(y)),
            (builder.Min(a, b), Kernel.Min),
            (builder.Max(a, b), Kernel.Max),
            (builder.Clamp(a, -2, 3), (x, _) => double.IsNaN(x) ? -2 : Math.Clamp(x, -2, 3)),
            (builder.Select(builder.Less(a, b), a, b), (x, y) => Kernel.IfLess(x, y, x, y)),
            (builder.LessOrEqual(a, b) + builder.Equal(a, b), (x, y) => (x <= y ? 1 : 0) + (x == y ? 1 : 0)),
            (builder.Select(a, b, builder.Constant(7)), (x, y) => x != 0 ? y : 7),
            (builder.Select(less, builder.Select(less, a, -a), builder.Select(less, -b, b)), Kernel.Min),
            (b, (_, y) => y),
            (builder.Constant(2) * 3, (_, _) => 6),
        ];
        foreach ((Node node, Func<double, double, double> expected) in cases)
        {
            Assert.Equal(
                left.Zip(right, expected).Select(Widths.Bits), Widths.Agree(builder.Build(node, 2), left, right).Select(Widths.Bits));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(16)]
    [InlineData(23)]
    [InlineData(31)]
    [InlineData(32)]
    [InlineData(700)]
    public void Rank_counts_thresholds_however_they_cluster(int count)
    {
        double[][] lists =
        [
            Draw(count, -5, 5),
            [.. Draw(count, -700, 700).Select(Math.Exp)],
            [.. Draw(count, 0, 3).Select(Math.Floor)],
            [.. Enumerable.Repeat(2.0, count)],
            [.. Draw(count, -1, 1).Select(x => x * double.MaxValue), double.NegativeInfinity, double.PositiveInfinity],
        ];
        foreach (double[] thresholds in lists)
        {
            Array.Sort(thresholds);
            double[] x = [.. Edges, .. thresholds, .. thresholds.Select(Math.BitDecrement), .. thresholds.Select(Math.BitIncrement)];
            double[] ranks = Widths.Agree(builder.Build(builder.Rank(builder.Input(0), thresholds), 1), x);
            Assert.Equal(x.Select(value => (double)thresholds.Count(threshold => threshold <= value)), ranks);
        }
    }

    [Fact]
    public void Load_clamps_its_index()
    {
        double[] loaded = Widths.Agree(
            builder.Build(builder.Load([10, 20, 30], builder.Input(0)), 1), [double.NaN, -1e300, 0.9, 1, 2.5, 3, double.PositiveInfinity]);
        Assert.Equal([10, 10, 10, 20, 30, 30, 30], loaded);
    }

    [Fact]
    public void Lists_of_every_short_length_are_searched_and_read_whole()
    {
        for (int length = 1; length <= 40; length++)
        {
            double[] values = Draw(length + 1, -1, 1), thresholds = [.. Enumerable.Range(1, length).Select(i => (double)i)];
            Node found = builder.Load(values, builder.Rank(builder.Input(0), thresholds));
            Assert.Equal(values, Widths.Agree(builder.Build(found, 1), [0, .. thresholds]));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Polynomials_have_the_last_variable_varying_fastest(int variables)
    {
        int size = 1 << (3 * variables);
        double[] cells = Draw(3 * size, -1, 1);
        double[][] x = [Draw(301, 0, 3), .. Enumerable.Range(0, variables).Select(_ => Draw(301, -1, 1))];
        Node polynomial = builder.Polynomial(cells, builder.Input(0), [.. Enumerable.Range(1, variables).Select(builder.Input)]);
        double[] y = Widths.Agree(builder.Build(polynomial, 4), x);
        for (int i = 0; i < y.Length; i++)
        {
            nint cell = Kernel.ToIndex(x[0][i], 2);
            double Term(int k) =>
                Enumerable.Range(0, variables)
                    .Aggregate(cells[(cell * size) + k], (term, v) => term * Math.Pow(x[variables - v][i], (k >> (3 * v)) & 7));
            Assert.Equal(Enumerable.Range(0, size).Sum(Term), y[i], 1e-12);
            Assert.Equal(y[i], variables switch
            {
                1 => Kernel.Polynomial(ref cells[0], 0, cell, x[1][i]),
                2 => Kernel.Polynomial(ref cells[0], 0, cell, x[1][i], x[2][i]),
                _ => Kernel.Polynomial(ref cells[0], 0, cell, x[1][i], x[2][i], x[3][i]),
            });
        }
    }

    [Fact]
    public void Equal_work_and_equal_tables_are_shared_and_dead_ones_dropped()
    {
        Node x = builder.Input(0);
        builder.Load(new double[1000], x);
        SamplerProgram program = builder.Build(builder.Load([1, 2], builder.Exp(x)) + builder.Load([1, 2], builder.Exp(x) + 1), 1);
        Assert.Equal(16, program.TableBytes);
        Assert.Single(program.Nodes, node => node.Operation == Operation.Exp);
    }

    [Fact]
    public void A_program_with_many_live_values_runs_in_shorter_blocks()
    {
        Node[] terms = [.. Enumerable.Range(1, 700).Select(i => builder.Input(0) + i)];
        double[] sums =
            Widths.Agree(builder.Build(terms.Aggregate((a, b) => a + b), 1), [.. Enumerable.Range(0, 37).Select(i => (double)i)]);
        Assert.Equal((700 * 36) + (350 * 701), sums[36]);
    }

    [Fact]
    public void Spans_may_be_the_same_but_not_overlap_or_differ_in_length()
    {
        byte[] table = MemoryMarshal.AsBytes<double>(builder.Build(builder.Input(0) * 2, 1).Layout.Table).ToArray();
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        Batch.Run(table, x, x);
        Assert.Equal([2, 4, 6, 8, 10, 12, 14, 16, 18], x);
        Assert.Throws<ArgumentException>(() => Batch.Run(table, x.AsSpan(1), x.AsSpan(0, 8)));
        Assert.Throws<ArgumentException>(() => Batch.Run(table, x, new double[3]));
    }

    [Fact]
    public void Conversions_keep_every_value_type()
    {
        static void RoundTrip<T>(params T[] some)
            where T : unmanaged
        {
            T[] values = [.. Enumerable.Repeat(some, 7).SelectMany(value => value)], back = new T[values.Length];
            double[] doubles = new double[values.Length];
            Batch.ToDoubles<T>(values, doubles);
            Batch.FromDoubles<T>(doubles, back);
            Assert.Equal(values, back);
        }

        RoundTrip(int.MinValue, -1, int.MaxValue);
        RoundTrip(uint.MaxValue, 1u);
        RoundTrip(-(1L << 53), 1L << 53);
        RoundTrip(0.1f, float.MaxValue);
        RoundTrip(true, false);
        RoundTrip(Small.Low, Small.High);
    }

    [Fact]
    public void Uniforms_stay_inside_the_unit_interval()
    {
        Assert.Equal(Math.ScaleB(1, -53), Uniform.FromBits(0));
        Assert.Equal(1 - Math.ScaleB(1, -53), Uniform.FromBits(ulong.MaxValue));
        Assert.Equal(Uniform.FromBits(0), Kernel.CheckUniform(0, "u"));
        Assert.Throws<ArgumentOutOfRangeException>("u", () => Kernel.CheckUniform(double.NaN, "u"));
    }

    [Fact]
    public void Spans_of_uniforms_are_checked_and_clamped_as_single_ones_are()
    {
        double[] u = [0, 1, -0.0, 1e-300, .. Draw(19, 0, 1)], clamped = new double[u.Length];
        Batch.CheckUniforms(u, clamped, "u");
        Assert.Equal(u.Select(value => Kernel.CheckUniform(value, "u")), clamped);
        foreach (double bad in (double[])[double.NaN, -double.Epsilon, 1.5])
        {
            Assert.Throws<ArgumentOutOfRangeException>("u", () => Batch.CheckUniforms([.. u[..9], bad, .. u[10..]], clamped, "u"));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(16)]
    [InlineData(31)]
    public void Columns_split_from_pairs_join_into_the_same_pairs(int count)
    {
        double[] values = Draw(2 * count, 0, 1), first = new double[count], second = new double[count];
        var pairs = new (double, double)[count];
        Batch.Column(values, 2, first);
        Batch.Column(values.AsSpan(Math.Min(1, count)), 2, second);
        Batch.Pairs(first, second, pairs);
        Assert.Equal(values.Chunk(2).Select(pair => (pair[0], pair[1])), pairs);
    }

    [Fact]
    public void Printed_code_avoids_the_names_of_arguments_and_keeps_descriptions_on_one_line()
    {
        Node x = builder.Describe(builder.Exp(builder.Input(0) * -0.1), "first\nblock");
        IReadOnlyList<string> lines = ProgramText.Scalar(builder.Build(x * x, 1), ["v1"], "Table");
        Assert.Equal(
            ["// first block", "double v_1 = global::Variates.CompilerServices.Kernel.Exp((v1 * -0.1));", "return v_1 * v_1;"], lines);
    }

    [Fact]
    public void A_long_program_is_printed_in_stages_that_pass_on_what_is_still_needed()
    {
        Node first = builder.Exp(builder.Input(0)), x = first;
        for (int i = 0; i < 30; i++)
        {
            x = builder.Sin(x);
        }

        IReadOnlyList<string> lines = ProgramText.Scalar(builder.Build(x + first + builder.Input(1), 2), ["u", "@in"], "Table");
        Assert.Contains("return Stage2(@in, v1, v24);", lines);
        Assert.Contains("static double Stage2(double @in, double v1, double v24)", lines);
    }

    private double[] Draw(int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];
}
