namespace Variates.Generator.Tests;

/// <summary>Ancestors, parameters, joints and chains are wired as the manual says.</summary>
public sealed class GraphTests
{
    private const string Diamond = """
        [ConditionalOn("shift", -5, 5)] [Piecewise("shift", "shift + 1", Density = "1")] public partial class Root;
        [ConditionalOn(typeof(Root))] [Piecewise("Root", "Root + 1", Density = "1")] public partial class Left;
        [ConditionalOn(typeof(Root))] [Atom(0, 0.5, When = "Root > 0"), Atom(1, 0.5, When = "Root > 0"), Atom(2, 1, When = "Root <= 0")]
        public partial class Right;
        [ConditionalOn(typeof(Left)), ConditionalOn(typeof(Right)), ConditionalOn("shift", 0, 9)]
        [Piecewise("Left + Right + shift", "Left + Right + shift + 1", Density = "1")] public partial class Tip;
        [Joint(typeof(Root), typeof(Left), typeof(Right), typeof(Tip))] public partial class All;
        """;

    private const string Chain = """
        [ConditionalOn(typeof(M))]
        [Atom(1, 1, When = "previous == 0")]
        [Atom(1, "1/2", When = "previous == 1"), Atom(2, "1/2", When = "previous == 1")]
        [Atom(1, "1/2", When = "previous == 2"), Atom(2, "1/4", When = "previous == 2"), Atom(3, "1/4", When = "previous == 2")]
        [Atom(2, "1/3", When = "previous == 3"), Atom(3, "2/3", When = "previous == 3")]
        public partial class M;
        """;

    [Fact]
    public void Every_way_to_draw_gives_the_same_bits() => Assert.Equal(0, Consumer.Running(Diamond, """
        const int N = 601;
        Xoshiro256PlusPlus a = new(7), b = new(7), c = new(7), d = new(7), e = new(7), f = new(7);
        var tuples = new (double, double, int, double)[N]; var mapped = new (double, double, int, double)[N];
        double[] root =
            new double[N], left = new double[N], tip = new double[N], alone = new double[N], lawful = new double[N], u = new double[4 * N];
        int[] right = new int[N];
        All.Fill(ref a, tuples, shift: 0.5);
        All.Fill(ref b, root, left, right, tip, 0.5);
        Tip.Fill(ref c, alone, 0.5);
        for (int i = 0; i < u.Length; i++) u[i] = Uniform.FromBits(d.NextUInt64());
        All.Transform(u, mapped, 0.5);
        Tip.Law(0.5).Transform(u, lawful);
        int wrong = Tip.Law(0.5).Dimension == 4 ? 0 : 1;
        for (int i = 0; i < N; i++)
        {
            var draw = All.Sample(ref e, 0.5);
            bool same = draw == tuples[i] && draw == mapped[i] && draw == (root[i], left[i], right[i], tip[i])
                && draw == All.Transform(u[4 * i], u[4 * i + 1], u[4 * i + 2], u[4 * i + 3], 0.5)
                && draw.Tip == alone[i] && draw.Tip == lawful[i] && draw.Tip == Tip.Sample(ref f, 0.5)
                && draw.Tip == Tip.Transform(u[4 * i + 3], left: draw.Left, right: draw.Right, shift: 0.5);
            wrong += same ? 0 : 1;
        }
        return wrong
            + new[] { a.NextUInt64(), b.NextUInt64(), c.NextUInt64(), d.NextUInt64(), e.NextUInt64(), f.NextUInt64() }
                .Distinct().Count() - 1;
        """).Run());

    [Theory]
    [InlineData("Tip.Sample(ref rng, shift: -1)", "shift", "from 0 to 9")]
    [InlineData("Tip.Sample(ref rng, shift: 6)", "shift", "from -5 to 5")]
    [InlineData("Root.Cdf(0, double.NaN)", "shift", "from -5 to 5")]
    [InlineData("Root.Cdf(double.NaN, 0)", "x", "a number")]
    [InlineData("Root.Quantile(-0.1, 0)", "p", "from 0 to 1")]
    [InlineData("Tip.SampleGiven(ref rng, 0, 3, 0)", "right", "a whole number from 0 to 2")]
    [InlineData("All.Transform(0, 0, 1.5, 0, 0)", "u3", "")]
    public void An_argument_out_of_range_is_refused_by_name(string call, string name, string range)
    {
        var refusal = Assert.Throws<ArgumentOutOfRangeException>(Consumer.Running(Diamond, $"return {call};").Run);
        Assert.Equal(name, refusal.ParamName);
        Assert.Contains(range, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Columns_of_unequal_length_are_refused() => Assert.Equal("left", Assert.Throws<ArgumentException>(
        Consumer.Running(Diamond, "All.Fill(ref rng, new double[2], new double[3], new int[2], new double[2], 0); return 0;")
                .Run).ParamName);

    [Fact]
    public void A_value_between_the_many_atoms_of_a_parent_is_refused() => Assert.Equal("1 0 1 0 1 0", Consumer.Running(
        """
        [Distribution(Normalize = true), Atom(1, 1), Atom(3, 1), Atom(5, 1), Atom(7, 1), Atom(9, 1), Atom(11.5, 1)] public partial class P;
        [ConditionalOn(typeof(P)), Atom("P", 1)] public partial class M;
        """,
        """
        static int Takes(double p) { try { M.Transform(0.5, p); return 1; } catch (ArgumentOutOfRangeException) { return 0; } }
        return string.Join(" ", new[] { 1, 2, 7, double.NaN, 11.5, 12 }.Select(Takes));
        """).Run());

    [Fact]
    public void A_discrete_vector_takes_one_word() => Assert.Equal(true, Consumer.Running(
        "[Atom(new[] { 2, 5 }, 0.5), Atom(new[] { 1, 7 }, 0.5)] public partial class M;",
        """
        Xoshiro256PlusPlus a = new(3), b = new(3);
        int[] first = new int[300], second = new int[300];
        M.Fill(ref a, first, second);
        return first.Zip(second).All(pair => pair == (Uniform.FromBits(b.NextUInt64()) < 0.5 ? (2, 5) : (1, 7)));
        """).Run());

    [Fact]
    public void A_parent_may_come_from_another_assembly()
    {
        var library = new Consumer("""
            public enum Sky { Sun, Rain }
            [ConditionalOn("wet", 0, Most)] [Atom(Sky.Rain, "wet"), Atom(Sky.Sun, "1 - wet")]
            public partial class Weather { private const double Most = 0.9; }
            [ConditionalOn(typeof(Weather))] [Atom(1, 1, When = "Weather == Sun"), Atom(10, 1, When = "Weather == Rain")]
            public partial class Delay;
            """);
        const string Child = """
            [ConditionalOn(typeof(Weather)), ConditionalOn(typeof(Delay))]
            [Atom("2 Delay", 1, When = "Weather == Sky.Rain"), Atom("Delay", 1, When = "Weather == Sun")] public partial class Cost;
            [Joint(typeof(Weather), typeof(Delay), typeof(Cost))] public partial class Day;
            """;
        Assert.Equal(
            "(Rain, 10, 20) 1",
            Consumer.Running(Child, "return $\"{Day.Transform(0.8, 0.5, 0.5, wet: 0.3)} {Cost.Sample(ref rng, wet: 0)}\";", library).Run());
        Assert.Throws<ArgumentOutOfRangeException>(Consumer.Running(Child, "return Cost.Sample(ref rng, wet: 0.95);", library).Run);
    }

    [Fact]
    public void Parents_that_cannot_occur_together_are_refused() => Assert.Throws<ArgumentOutOfRangeException>(Consumer.Running(
        """
        [Piecewise(0, 1, Density = "2 (1 - x)")] public partial class A;
        [ConditionalOn(typeof(A)), Piecewise(0, "1 - A", Density = "1 / (1 - A)")] public partial class B;
        [ConditionalOn(typeof(A)), ConditionalOn(typeof(B)), Piecewise(0, "1 - A - B", Density = "1 / (1 - A - B)")] public partial class C;
        """,
        "return C.Transform(0.5, a: 0.8, b: 0.7);").Run);

    [Fact]
    public void A_walk_is_repeated_steps() => Assert.Equal(true, Consumer.Running(Chain, """
        Xoshiro256PlusPlus a = new(3), b = new(3);
        int[] path = new int[50];
        M.Walk(ref a, start: 3, path);
        int state = 3;
        return path.All(next => next == (state = M.SampleGiven(ref b, previous: state))) && path.Distinct().Count() == 3;
        """).Run());

    [Fact]
    public void A_finite_chain_knows_its_matrix_paths_and_long_run()
    {
        double[] found = (double[])Consumer.Running(Chain, """
            int three = M.States.IndexOf(3);
            double step = M.TransitionMatrix()[three, three - 1];
            return (double[])[step, M.PathProbability(1, [2, 3, 3]), M.PathProbability(1, [3]), .. M.StationaryDistribution()[^3..]];
            """).Run()!;
        Assert.Equal([1 / 3.0, 1 / 12.0, 0, 4 / 11.0, 4 / 11.0, 3 / 11.0], found, (left, right) => Math.Abs(left - right) < 1e-15);
    }

    [Fact]
    public void Two_closed_classes_have_no_one_long_run() => Assert.Contains(
        "not unique", Assert.Throws<InvalidOperationException>(Consumer.Running(
        """
        [ConditionalOn(typeof(M))]
        [Atom(0, 1, When = "previous == 0"), Atom(2, 1, When = "previous == 2")]
        [Atom(0, 0.25, When = "previous == 1"), Atom(1, 0.5, When = "previous == 1"), Atom(2, 0.25, When = "previous == 1")]
        public partial class M;
        """,
        "return M.StationaryDistribution();").Run).Message, StringComparison.Ordinal);

    [Fact]
    public void Threads_may_ask_about_one_law_at_once() => Assert.Equal(true, Consumer.Running(
        "[ConditionalOn(\"width\", 1, 4), Piecewise(0, \"width\", Density = \"1 / width\")] public partial class M;",
        "return Enumerable.Range(0, 200).AsParallel().All(i => Math.Abs(M.Cdf(0.5, 1 + i % 4) * (1 + i % 4) - 0.5) < 1e-14);").Run());
}
