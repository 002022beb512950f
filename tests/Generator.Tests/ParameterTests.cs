namespace Variates.Generator.Tests;

/// <summary>Typed and unbounded parameters, their conditions, and the members that take them.</summary>
public sealed class ParameterTests
{
    private const string Typed = """
        public enum Gear : byte { Low = 1, High = 3 }
        [ConditionalOn("n", 0, 9, Type = typeof(int)), ConditionalOn("big", 0, 1e10, Type = typeof(long))]
        [ConditionalOn("on", Type = typeof(bool)), ConditionalOn("gear", Type = typeof(Gear)), ConditionalOn("width", 1, 5)]
        [Piecewise(Quantile = "n + big + (on ? 100 : 0) + (gear == High ? 1000 : 0) + width * u")]
        public partial class M;
        """;

    private const string Interval = """
        [ConditionalOn("low"), ConditionalOn("high"), Requires("-1e6 < low && low + 1 <= high && high < 1e6")]
        [Piecewise(Family = "uniform(low, high)")]
        public partial class Size;
        """;

    private const string Descendants = """
        [ConditionalOn(typeof(Size)), Piecewise(Quantile = "Size + u")] public partial class Child;
        [Joint(typeof(Size), typeof(Child))] public partial class Pair;
        """;

    /// <summary>Gives the name that a call blames.</summary>
    private const string Blame = """
        static string Blame(Action call) { try { call(); return "none"; } catch (ArgumentException e) { return e.ParamName!; } }
        """;

    [Fact]
    public void Parameters_keep_their_types_in_every_member()
    {
        double[] found = (double[])Consumer.Running(Typed, """
            IUnivariateDistribution<double> law = M.Law(n: 2, big: 5_000_000_000, on: true, gear: Gear.High, width: 4);
            IUnivariateDistribution<double> small = M.Law(0, 0, false, Gear.Low, 3);
            return new[]
            {
                M.Transform(0.25, 2, 5_000_000_000, true, Gear.High, 4) - 5e9, law.Maximum - 5e9, small.Mean, small.Variance, small.Minimum,
                small.Cdf(1), M.LogDensity(1, 0, 0, false, Gear.Low, 3), M.LogProbability(1, 0, 0, false, Gear.Low, 3),
                M.Compile(2, 0, true, Gear.Low, 4).Transform(0.75),
            };
            """).Run()!;
        double[] expected = [1103, 1106, 1.5, 0.75, 0, 1 / 3.0, -Math.Log(3), double.NegativeInfinity, 105];
        Assert.Equal(expected, found, (left, right) => left == right || Math.Abs(left - right) < 1e-8);
    }

    [Fact]
    public void FillGiven_gives_the_bits_of_a_loop_and_allocates_nothing()
    {
        (Action fill, int wrong) = ((Action, int))Consumer.Running(Typed, """
            const int N = 601;
            var all = Enumerable.Range(0, N);
            int[] n = all.Select(i => i % 10).ToArray();
            long[] big = all.Select(i => i * 10_000_000L).ToArray();
            bool[] on = all.Select(i => i % 3 == 0).ToArray();
            Gear[] gear = all.Select(i => i % 2 == 0 ? Gear.Low : Gear.High).ToArray();
            double[] width = all.Select(i => 1 + i / 200.0).ToArray(), draws = new double[N], inPlace = width.ToArray();
            Xoshiro256PlusPlus a = new(3), b = new(3), c = new(3);
            M.FillGiven(ref c, inPlace, n, big, on, gear, inPlace);
            Action fill = () => { a = new(3); M.FillGiven(ref a, draws, n, big, on, gear, width); };
            fill();
            int wrong = all.Count(i => draws[i] != M.Sample(ref b, n[i], big[i], on[i], gear[i], width[i]) || draws[i] != inPlace[i]);
            return (fill, wrong + (a.NextUInt64() == b.NextUInt64() ? 0 : 1));
            """).Run()!;

        Assert.Equal(0, wrong);
        Assert.Equal(0, Allocation.OfRepeating(fill));
    }

    [Fact]
    public void FillGiven_checks_every_element_and_every_span() => Assert.Equal(
        "none n gear width width big width", Consumer.Running(Typed, Blame + """
        string With(int n = 0, Gear gear = Gear.Low, double width = 1, int bigs = 300, int shift = 301)
        {
            int[] counts = new int[300];
            Gear[] gears = Enumerable.Repeat(Gear.High, 300).ToArray();
            double[] space = Enumerable.Repeat(2.0, 700).ToArray();
            (counts[299], gears[260], space[17]) = (n, gear, width);
            return Blame(
                () => M.FillGiven(ref rng, space.AsSpan(shift, 300), counts, new long[bigs], new bool[300], gears, space.AsSpan(0, 300)));
        }
        return string.Join(
            " ", With(), With(n: 10), With(gear: (Gear)2), With(width: double.NaN), With(width: 5.01), With(bigs: 299), With(shift: 1));
        """).Run());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_member_checks_a_requirement_also_for_an_ancestor(bool acrossAssemblies)
    {
        const string Body = """
            double[] one = { 0.5 }, two = { 0.5, 0.5 };
            Action<double, double>[] calls =
            {
                (l, h) => Size.Sample(ref rng, l, h), (l, h) => Size.Fill(new Random(1), new double[1], l, h),
                (l, h) => Size.Samples(new Random(1), l, h),
                (l, h) => Size.Transform(0.5, l, h), (l, h) => Size.Transform(one, new double[1], l, h), (l, h) => Size.Law(l, h),
                (l, h) => Size.Cdf(0, l, h), (l, h) => Size.LogDensity(0, l, h), (l, h) => Size.Quantile(0.5, l, h),
                (l, h) => Size.Compile(l, h),
                (l, h) => Size.FillGiven(ref rng, new double[2], new[] { 0, l }, new[] { 1, h }),
                (l, h) => Child.Sample(ref rng, l, h), (l, h) => Child.Fill(ref rng, new double[1], l, h),
                (l, h) => Pair.Transform(0.5, 0.5, l, h), (l, h) => Pair.FillGiven(
                    ref rng, new (double, double)[2], new[] { 0, l }, new[] { 1, h }),
            };
            bool Refuses(Action call)
            {
                try { call(); return false; } catch (ArgumentOutOfRangeException e) { return e.Message.Contains("low + 1 <= high"); }
            }
            return calls.Count(call => Blame(() => call(1, 3)) != "none" || !Refuses(() => call(3, 1))
                || Blame(() => call(double.NaN, 3)) != "low" || Blame(() => call(1, double.PositiveInfinity)) != "high")
                + (Refuses(() => _ = default(Size.ModelLaw).Mean) ? 0 : 1);
            """;
        Consumer consumer = acrossAssemblies
            ? Consumer.Running(Descendants, Blame + Body, new Consumer(Interval))
            : Consumer.Running(Interval + Descendants, Blame + Body);
        Assert.Equal(0, consumer.Run());
    }

    [Fact]
    public void A_System_Random_gives_the_same_draws_through_every_member() => Assert.Equal(true, Consumer.Running(
        "[ConditionalOn(\"width\", 1, 5), Piecewise(Quantile = \"width * u\")] public partial class M;",
        """
        Random one = new(4), lazy = new(4);
        double[] filled = new double[300];
        M.Fill(new Random(4), filled, width: 2);
        return filled.All(x => x == M.Sample(one, 2)) && M.Samples(lazy, 2).Take(300).SequenceEqual(filled) && one.Next() == lazy.Next();
        """).Run());

    [Fact]
    public void New_members_yield_to_the_users()
    {
        const string Source = """
            [ConditionalOn("w", 1, 10), Piecewise(Quantile = "w * u")]
            public partial class Own
            {
                public const int Compile = 1, FillGiven = 2;
                public static double LogDensity(double x) => 2 * x;
                public static int Fill(Random random, Span<double> into, double w) => 8;
            }
            public class Base { public const int Samples = 16; }
            [Atom(1, 1)] public partial class Derived : Base;
            public partial class Outer { const int Samples = 32; [Atom(Samples, 1)] public partial class Inner; }
            [Atom(64, 1)] public partial class LogProbability;
            [MultivariateNormal(Covariance = [1, 0, 0, 1])] public partial class Vector { public const int Density = 128; }
            """;
        Assert.Equal(255.0, Consumer.Running(Source, """
            return Own.Compile + Own.FillGiven + Own.LogDensity(2) + Own.Fill(new Random(), new double[1], 1) + Derived.Samples
                + Outer.Inner.Sample(ref rng) + LogProbability.Sample(ref rng) + Vector.Density;
            """).Run());
    }

    [Fact]
    public void A_new_member_does_not_hide_an_imported_name_that_the_class_uses()
    {
        const string Source = """
            using Tools;
            using static Tools.Shaders;
            namespace Tools
            {
                public static class Samples { public const int Count = 1; }
                public static class Shaders { public static int Compile() => 2; }
            }
            [Atom(4, 1)] public partial class Borrows { public static int Total => Samples.Count + Compile(); }
            [Atom(8, 1)] public partial class Own { public static double Last => LogProbability(8) + Own.Compile().Transform(0.5); }
            """;
        Assert.Equal(11.0, Consumer.Running(Source, "return Borrows.Total + Own.Last;").Run());
    }

    [Theory]
    [InlineData("VAR008", """[ConditionalOn("a", Type = «typeof(string)»), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR008", """enum E { } [ConditionalOn("a", Type = «typeof(E)»), Atom(1, 1)] partial class M;""")]
    [InlineData(
        "VAR008", """[Atom(1, 1)] partial class A; [ConditionalOn(typeof(A), Type = «typeof(int)»), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR008", """[«ConditionalOn("a", 0, 1)», Lookup("a", 1), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR006", """[Lookup("a", 1), Lookup(«"a"», 2), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR006", """[«Lookup("a")», Atom(1, 1)] partial class M;""")]
    [InlineData("VAR006", """[Lookup("a", 1, «double.NaN»), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR004", """[ConditionalOn("a", 0, 1), Requires("a > «nope»"), Atom(1, 1)] partial class M;""")]
    [InlineData("VAR010", """[ConditionalOn("a", Type = typeof(E)), «Atom(1, 1)»] partial class M { private enum E { A } }""")]
    [InlineData("VAR008", """
        [ConditionalOn("n", 0, 3, Type = typeof(int)), Atom(1, 1)] partial class A;
        [«ConditionalOn(typeof(A))», ConditionalOn("n", 0, 3), Atom(1, 1)] partial class M;
        """)]
    public void A_wrong_parameter_is_refused(string id, string marked) => DiagnosticTests.AssertOnly(id, marked);
}
