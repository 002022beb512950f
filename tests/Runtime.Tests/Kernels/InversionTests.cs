using System.Runtime.InteropServices;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.CompilerServices;
using Variates.Kernels;
using Xunit.Abstractions;
using static Variates.Runtime.Tests.Kernels.SmallLaw;

namespace Variates.Runtime.Tests.Kernels;

public class InversionTests(ITestOutputHelper output)
{
    private const double Inf = double.PositiveInfinity;

    private static readonly int[] FillLengths = [128, 3, 128, 0, 16, 5, 72, 80, 544, 1000, 2051];

    private static readonly Dictionary<string, Func<SmallLaw>> Laws = new()
    {
        ["logistic"] = () => new(Curve(1, -Inf, Inf, Logit)),
        ["nearly symmetric"] = () => new(Curve(1, -Inf, Inf, (p, q) => Logit(p, q) + (1e-6 * WideMath.Exp(-1e4 * (p - 0.4) * (p - 0.4))))),
        ["exponential"] = () => new(Curve(1, 0, Inf, Exponential)),
        ["pareto"] = () => new(Curve(1, 1, Inf, (_, q) => 1 / q)),
        ["narrow"] = () => new(Curve(1, 0.1, 0.7, (p, _) => 0.1 + (((Wide)0.7 - 0.1) * p * p))),
        ["flat inside"] = () => new(Curve(1, 0.9, 1.4, (p, _) => 1 + ((p - 0.3) * (p - 0.3) * (p - 0.3)))),
        ["far from zero"] = () => new(Curve(1, -Inf, Inf, (p, q) => 1e12 + Logit(p, q))),
        ["huge"] = () => new(Curve(1, -1.7e308, 1.7e308, (p, _) => ((2 * p * p) - 1) * 1.7e308)),
        ["subnormal"] = () => new(Curve(1, 0, Inf, (p, q) => Exponential(p, q) * 1e-308)),
        ["underflowing"] = () => new(Curve(1, 0, 1, (p, _) => WideMath.Pow(p, 100))),
        ["pole at one"] = () => new(Curve(1, 0, 1, (_, q) => 1 - WideMath.Pow(q, 5))),
        ["valley"] = () => new(Curve(1, -1, 1, (p, _) => WideMath.Cbrt((p - 0.3) / 0.7))),
        ["known valley"] = () => new(Curve(1, -Inf, Inf, (p, q) => Logit(p, q) + WideMath.Asinh((p - 0.3) * 300)) with { Valleys = [0.3] }),
        ["deep valley"] = () => new(Curve(1, -1, 1, (p, _) => WideMath.Cbrt((p - 0.8) / 0.8)) with { Valleys = [0.8] }),
        ["atom and tail"] = () => new(Atom(1, -1), Curve(1, 0, Inf, Exponential)),
        ["rare atoms"] = () =>
            new(Atom(1e-13, -1), Curve(1, 0.1, 0.7, (p, _) => 0.1 + (((Wide)0.7 - 0.1) * WideMath.Sqrt(p))), Atom(1e-13, 1)),
        ["poles inside"] = () => new(Curve(3, -1, 0, (_, q) => -q * q * q), Curve(4, 0, 1, (p, _) => p * p * p)),
        ["atom and curve"] = () =>
            new(
                Atom(1, -2),
                Curve(1, 0, 1, (p, _) => WideMath.Sqrt(p)),
                Line(1e-3, 2, 3),
                Curve(1e-9, 5, Inf, (p, q) => 5 + Exponential(p, q))),
        ["uniform"] = () => new(Line(1, 0, 1)),
        ["line up to zero"] = () => new(Line(1, -0.3, 0)),
        ["overflowing line"] = () => new(Line(1, -1.7e308, 1.7e308)),
        ["histogram"] = () => new([.. Enumerable.Range(0, 1000).Select(i => Line(1 + (i % 7), (i - 500) / 10.0, (i - 499.5) / 10))]),
        ["constant"] = () => new(Atom(1, 0.1)),
        ["coin"] = () => new(Atom(3, 0), Atom(7, 1)),
        ["die"] = () => new([.. Enumerable.Range(1, 6).Select(i => Atom(1, i))]),
        ["few atoms"] = () => new(Atom(1e-15, -1), Atom(Math.PI, 0.1), Atom(1e-20, 2), Atom(1, 7), Atom(6e-16, 8), Atom(1e-20, 9)),
        ["geometric tails"] = () => new([.. Enumerable.Range(-400, 801).Select(i => Atom(Math.Exp(-Math.Abs(i) / 10.0), i))]),
        ["clustered atoms"] = () => new([.. Enumerable.Range(0, 300).Select(i => Atom(i % 100 == 0 ? 1 : 1e-9, i * i))]),
        ["rows"] = () => new([.. Enumerable.Range(0, 5003).Select(i => Atom(1 + (i % 2), i / 7.0))]),
        ["count"] = () => new(Atom(1, -0.5), Atom(1, 0), Curve(1, 1, 1000, (p, _) => 1 + (999 * p * p))) { Floored = true },
        ["large count"] = () => new(Curve(1, 0, Inf, (p, q) => 1e14 + (1e3 * Logit(p, q)))) { Floored = true },
    };

    public static TheoryData<string, double> Cases
    {
        get
        {
            TheoryData<string, double> cases = [];
            foreach (string name in Laws.Keys)
            {
                cases.Add(name, 1e-3);
                cases.Add(name, 1e-7);
                cases.Add(name, 1e-10);
                cases.Add(name, 1e-13);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draws_keep_the_tolerance_and_the_support_at_every_width(string name, double tolerance)
    {
        SmallLaw law = Laws[name]();
        var builder = new ProgramBuilder();
        var budget = Budget.Unlimited();
        Inversion inversion = Inverter.Invert(builder, builder.Input(0), law, tolerance, budget);
        SamplerProgram program = builder.Build(inversion.Value, 1);
        output.WriteLine(
            $"{name} {tolerance}: {program.TableBytes} bytes, {budget.Spent} work, error {inversion.Error:G2}. {inversion.Method}");

        double[] u = Probes(law);
        AssertPromises(law, tolerance, u, Widths.Agree(program, u));
        AssertSingleDraws(program, u);
        Assert.InRange(inversion.Error, 0, tolerance);
    }

    [Theory]
    [InlineData("logistic", 1e-3)]
    [InlineData("exponential", 1e-5)]
    [InlineData("pareto", 1e-6)]
    [InlineData("pole at one", 1e-4)]
    [InlineData("narrow", 1e-5)]
    [InlineData("logistic", 2e-7)]
    public void Single_precision_keeps_the_tolerance_to_within_float_ulps(string name, double tolerance)
    {
        SmallLaw law = Laws[name]();
        var builder = new ProgramBuilder();
        Node draw = Inverter.Invert(builder, builder.Input(0), law, tolerance, Budget.Unlimited(), single: true).Value;
        double[] u = Probes(law), draws = Widths.Agree(builder.Build(draw, 1), u);

        Assert.True(draw.IsSingle);
        AssertSingleDraws(builder.Build(draw, 1), u);
        Assert.Equal(draws, draws.Select(x => (double)(float)x));
        AssertPromises(law, tolerance, u, draws, inFloats: true);
    }

    [Theory]
    [InlineData("logistic", 1e-10, false, "QuarticCurve")]
    [InlineData("exponential", 1e-10, false, "QuarticCurve")]
    [InlineData("exponential", 1e-8, false, "CubicCurve")]
    [InlineData("logistic", 1e-6, false, "QuadraticCurve")]
    [InlineData("exponential", 1e-3, false, "LinearCurve")]
    [InlineData("logistic", 1e-5, true, "FloatCurve")]
    [InlineData("exponential", 1e-6, true, "FloatCurve")]
    public void A_source_fused_with_a_curve_gives_the_same_draws_and_state(string name, double tolerance, bool inFloats, string operation)
    {
        var builder = new ProgramBuilder();
        Node draw = Inverter.Invert(builder, builder.Input(0), Laws[name](), tolerance, Budget.Unlimited(), inFloats).Value;
        SamplerProgram program = builder.Build(draw, 1);
        Assert.Equal(operation, draw.Operation.ToString());
        foreach (int width in Widths.All)
        {
            AssertFills(program, width, default(Xoshiro256PlusPlusX8));
            AssertFills(program, width, new Xoshiro256PlusPlus(1));
            AssertFills(program, width, new Philox4x32(1));
        }
    }

    [Theory]
    [InlineData("logistic")]
    [InlineData("exponential")]
    public void A_curve_of_degree_seven_is_filled_with_the_same_draws(string name)
    {
        var builder = new ProgramBuilder();
        Node draw = Inverter.Invert(builder, builder.Input(0), Laws[name](), 1e-13, Budget.Unlimited()).Value;
        SamplerProgram program = builder.Build(draw, 1);
        Xoshiro256PlusPlusX8 many = default, one = default;
        foreach (int length in FillLengths)
        {
            double[] draws = new double[length];
            Batch.Fill(ref many, MemoryMarshal.AsBytes<double>(program.Layout.Table), draws.AsSpan());
            Assert.Equal(draws.Select(_ => program.Evaluate(Uniform.FromBits(one.NextUInt64()))).ToArray(), draws);
        }

        Assert.Equal(one.NextUInt64(), many.NextUInt64());
    }

    [Theory]
    [InlineData(1e-10, false)]
    [InlineData(1e-8, false)]
    [InlineData(1e-3, false)]
    [InlineData(1e-5, true)]
    public void A_symmetric_law_gives_exactly_opposite_draws(double tolerance, bool inFloats)
    {
        SmallLaw law = Laws["logistic"]();
        var builder = new ProgramBuilder();
        SamplerProgram program =
            builder.Build(Inverter.Invert(builder, builder.Input(0), law, tolerance, Budget.Unlimited(), inFloats).Value, 1);
        Assert.All(Probes(law).Where(u => u >= 0.5), u => Assert.Equal(0, program.Evaluate(u) + program.Evaluate(1 - u)));
    }

    [Fact]
    public void Each_case_gets_its_own_law()
    {
        SmallLaw[] laws = [.. Laws.Values.Select(law => law())];
        var builder = new ProgramBuilder();
        SamplerProgram program =
            builder.Build(Inverter.Invert(builder, builder.Input(0), builder.Input(1), laws, 1e-8, Budget.Unlimited()).Value, 2);
        for (int i = 0; i < laws.Length; i++)
        {
            double[] u = Probes(laws[i]);
            AssertPromises(laws[i], 1e-8, u, Widths.Agree(program, u, [.. u.Select(_ => (double)i)]));
        }
    }

    [Theory]
    [InlineData("coin", 0.3, 0, 1)]
    [InlineData("die", 0.5, 3, 4)]
    public void A_boundary_goes_to_the_right(string name, double boundary, double left, double right)
    {
        SamplerProgram program = Invert(Laws[name]());
        Assert.Equal((left, right), (program.Evaluate(Math.BitDecrement(boundary)), program.Evaluate(boundary)));
    }

    [Fact]
    public void A_smooth_law_needs_no_search_and_a_small_table()
    {
        SamplerProgram program = Invert(Laws["exponential"]());
        Assert.Equal(1, program.Operations);
        Assert.InRange(program.TableBytes, 1, 32 << 10);
    }

    [Fact]
    public void A_u_from_other_arithmetic_cannot_leave_the_table()
    {
        var builder = new ProgramBuilder();
        Node draw = Inverter.Invert(builder, builder.Input(0) * 2, Laws["exponential"](), 1e-10, Budget.Unlimited()).Value;
        Assert.All(Widths.Agree(builder.Build(draw, 1), [double.NaN, -1, 0, 7, Inf]), x => Assert.InRange(x, 0, 37));
    }

    [Fact]
    public void Draws_that_overflow_are_refused() =>
        Assert.Contains(
            "overflow",
            Assert.Throws<FaultException>(() => Invert(new(Curve(1, 1, Inf, (_, q) => WideMath.Pow(q, -20))))).Message,
            StringComparison.Ordinal);

    [Fact]
    public void A_curve_that_is_rough_everywhere_is_refused()
    {
        var stairs = new SmallLaw(Curve(1, 0, 2, (p, _) => p + (Wide.Floor(p * 1e5) / 1e5)));
        Assert.Equal(Fault.Limit, Assert.Throws<FaultException>(() => Invert(stairs)).Finding.Fault);
    }

    private static unsafe void AssertFills<TRng>(SamplerProgram program, int width, TRng many)
        where TRng : struct, IRandomSource
    {
        TRng one = many;
        bool inFloats = program.Nodes[^1].IsSingle;
        foreach (int length in FillLengths)
        {
            // One more than is filled, to see that nothing is written past the end.
            double[] doubles = new double[length + 1];
            float[] floats = new float[length + 1];
            fixed (double* table = program.Layout.Table, firstDouble = doubles)
            fixed (float* firstFloat = floats)
            {
                var curve = new ShortCurveTable(table, (int*)table + ProgramLayout.Stride);
                Dispatch.FillCurve(width, ref many, curve, firstDouble, inFloats ? 0 : length);
                Dispatch.FillCurve(width, ref many, curve, firstFloat, inFloats ? length : 0);
            }

            double[] expected = [.. Enumerable.Range(0, length).Select(_ => program.Evaluate(Uniform.FromBits(one.NextUInt64()))), 0];
            Assert.Equal(expected, inFloats ? Array.ConvertAll(floats, x => (double)x) : doubles);
        }

        Assert.Equal(one.NextUInt64(), many.NextUInt64());
    }

    /// <summary>Draws from the words on both sides of each u, as a parsed law does and as generated code does.</summary>
    private static void AssertSingleDraws(SamplerProgram program, double[] u)
    {
        var loaded = new LoadedProgram(program);
        Assert.Equal(u.Select(each => program.Evaluate(each)), u.Select(loaded.Invert));
        ulong[] words = [.. u.Select(each => (ulong)Math.ScaleB(each, 64)).SelectMany(word => new[] { word, word - 4096, word + 4096 })];
        Assert.Equal(words.Select(word => program.Evaluate(Uniform.FromBits(word))), words.Select(loaded.Draw));
        if (words.Select(loaded.Draw).All(draw => draw == (int)draw))
        {
            Assert.Equal(words.Select(word => (int)loaded.Draw(word)), words.Select(loaded.Draw<int>));
        }
    }

    private static Wide Logit(Wide p, Wide q) => WideMath.Log(p / q);

    private static Wide Exponential(Wide p, Wide q) => WideMath.Log1p(p / q);

    private static SamplerProgram Invert(SmallLaw law)
    {
        var builder = new ProgramBuilder();
        return builder.Build(Inverter.Invert(builder, builder.Input(0), law, 1e-10, Budget.Unlimited()).Value, 1);
    }

    /// <summary>Even points, and points at every distance from both ends, the middle and the boundaries.</summary>
    private static double[] Probes(SmallLaw law)
    {
        var random = new Random(2);
        double[] anchors = [0, 1, 0.5, 0.3, .. law.Stretches.Select(stretch => (double)stretch.Below)];
        double Anchor(int i) => anchors[i % 2 == 0 ? i / 2 % 2 : random.Next(anchors.Length)];
        double Near(int i) => Anchor(i) + Math.ScaleB((2 * random.NextDouble()) - 1, -random.Next(54));
        IEnumerable<double> near = Enumerable.Range(0, 4000).Select(Near);
        return
        [
            .. anchors.Concat(anchors.Select(Math.BitDecrement)).Concat(near)
                .Concat(Enumerable.Range(0, 1000).Select(_ => random.NextDouble()))
                .Select(u => Math.Clamp(u, Uniform.Least, Uniform.Greatest)).Distinct(),
        ];
    }

    private static void AssertPromises(SmallLaw law, double tolerance, double[] u, double[] draws, bool inFloats = false)
    {
        double[] starts = [.. law.Stretches.Select(stretch => (double)stretch.From)];
        for (int i = 0; i < u.Length; i++)
        {
            double x = draws[i], least = law.At(u[i], -tolerance), greatest = law.At(u[i], tolerance);
            double rounding = law.Floored ? 0 : 8 * (inFloats ? Doubles.FloatUlp(x) : Doubles.Ulp(x));
            int found = Array.BinarySearch(starts, x);
            Stretch stretch = law.Stretches[found >= 0 ? found : Math.Max(0, ~found - 1)];
            bool inside = double.IsFinite(x) && x >= (double)stretch.From && x <= (double)stretch.To;
            if (!inside || x < least - rounding || x > greatest + rounding)
            {
                Assert.Fail($"u = {u[i]:R} gave {x:R}, for [{least:R}, {greatest:R}]");
            }
        }
    }
}
