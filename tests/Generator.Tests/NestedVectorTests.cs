namespace Variates.Generator.Tests;

/// <summary>Vectors serve as parts and as parents, and parts may repeat.</summary>
public sealed class NestedVectorTests
{
    /// <summary>Each variable adds its uniform to its parent, so a draw shows which parent it took.</summary>
    private const string Ladder = """
        [Piecewise(Quantile = "u")] public partial class A;
        [ConditionalOn(typeof(A)), Piecewise("A", "A + 1", Density = "1")] public partial class B;
        [ConditionalOn(typeof(A)), ConditionalOn(typeof(B)), Piecewise(Quantile = "10 * A + 100 * B + u")] public partial class C;
        [Joint(typeof(A), typeof(B))] public partial class AB;
        """;

    private const string Vectors = """
        public enum Side { Left, Right }
        [MultivariateNormal("X", "Y", Mean = [7, 3], Covariance = [4, 1.2, 1.2, 1])] public partial class Normal;
        [JointDensity("4 * r * s", "0 < r < 1", "0 < s < 1")] public partial class Square;
        [Atom(new object[] { Side.Left, 1 }, 0.5), Atom(new object[] { Side.Right, 5 }, 0.5)] public partial class Listed;
        [Joint(typeof(Square), typeof(Listed))] public partial class Both;
        """;

    private const string Descendants = """
        [ConditionalOn(typeof(Normal), As = "n"), ConditionalOn(typeof(Both))]
        [Piecewise(Quantile = "n_X - n_Y + r * s + (Item1 == Right ? Item2 : 0) + u")] public partial class Child;
        [Joint(typeof(Both), typeof(Normal), typeof(Child), typeof(Child))] public partial class All;
        """;

    private const string EveryWay = """
        const int N = 601, D = 7;
        Xoshiro256PlusPlus a = new(7), b = new(7), c = new(7), d = new(7);
        var tuples = Enumerable.Repeat(All.Sample(ref rng), N).ToArray();
        var mapped = tuples.ToArray();
        double[] u =
            new double[D * N], r =
                new double[N], s = new double[N], x = new double[N], y = new double[N], one = new double[N], two = new double[N];
        var sides = new Side[N]; var counts = new int[N];
        All.Fill(ref a, tuples);
        All.Fill(ref b, r, s, sides, counts, x, y, one, two);
        for (int i = 0; i < u.Length; i++) u[i] = Uniform.FromBits(c.NextUInt64());
        All.Transform(u, mapped);
        int wrong = All.Law.Dimension == D && Child.Law.Dimension == D - 1 ? 0 : 1;
        for (int i = 0; i < N; i++)
        {
            var draw = All.Sample(ref d);
            double[] v = u.AsSpan(D * i, D).ToArray();
            var (square, listed) = draw.Both;
            double centre = draw.Normal.X - draw.Normal.Y + square.r * square.s + (listed.Item1 == Side.Right ? 5 : 0);
            bool same = draw == tuples[i] && draw == mapped[i]
                && draw == (((r[i], s[i]), (sides[i], counts[i])), (x[i], y[i]), one[i], two[i])
                && draw == All.Transform(v[0], v[1], v[2], v[3], v[4], v[5], v[6])
                && draw.Normal == Normal.Transform(v[3], v[4]) && draw.Both == Both.Transform(v[0], v[1], v[2])
                && Math.Abs(draw.Child1 - centre - v[5]) < 1e-9 && Math.Abs(draw.Child2 - centre - v[6]) < 1e-9;
            wrong += same ? 0 : 1;
        }
        return wrong;
        """;

    [Fact]
    public void Every_kind_of_vector_is_a_part_and_a_parent() => Assert.Equal(0, Consumer.Running(Vectors + Descendants, EveryWay).Run());

    [Fact]
    public void The_vectors_may_come_from_another_assembly() =>
        Assert.Equal(0, Consumer.Running(Descendants, EveryWay, new Consumer(Vectors)).Run());

    [Fact]
    public void A_child_takes_the_draw_of_its_parent_that_the_list_means()
    {
        const string Joints = """
            [Joint(typeof(A), typeof(B), typeof(B))] public partial class Siblings;
            [Joint(typeof(A), typeof(B), typeof(A), typeof(B))] public partial class Alternating;
            [Joint(typeof(AB), typeof(AB))] public partial class Twice;
            [Joint(typeof(AB), typeof(C))] public partial class Outside;
            [ConditionalOn(typeof(C)), ConditionalOn(typeof(AB)), Piecewise(Quantile = "C - 10 * A - 100 * B + u")]
            public partial class Rest;
            """;
        double[] found = (double[])Consumer.Running(Ladder + Joints, """
            double[] rest = new double[1];
            Rest.Law.Transform(new[] { 0.1, 0.2, 0.3, 0.4 }, rest);
            return new[]
            {
                Siblings.Transform(0.1, 0.2, 0.4).B2, Alternating.Transform(0.1, 0.2, 0.3, 0.5).B2,
                Twice.Transform(0.1, 0.2, 0.3, 0.6).AB2.B,
                Outside.Transform(0.1, 0.2, 0.5).C, rest[0],
            };
            """).Run()!;
        Assert.Equal([0.5, 0.8, 0.9, 31.5, 0.7], found, (left, right) => Math.Abs(left - right) < 1e-7);
    }

    [Fact]
    public void A_child_need_hold_only_where_the_parts_of_its_parent_can_lie() => new Consumer(Ladder + """
        [ConditionalOn(typeof(AB)), Piecewise("A", "B", Density = "1 / (B - A)")] public partial class Between;
        """).AssertClean();

    [Theory]
    [InlineData("[Joint(typeof(A), typeof(A), «typeof(B)»)] partial class M;")]
    [InlineData("[Joint(typeof(AB), typeof(AB), «typeof(C)»)] partial class M;")]
    [InlineData("[Joint(typeof(A), typeof(B), typeof(C), typeof(A), «typeof(C)»)] partial class M;")]
    [InlineData("[ConditionalOn(typeof(AB)), «ConditionalOn(typeof(A))», Atom(1, 1)] partial class M;")]
    [InlineData(
        "[Joint(typeof(A), typeof(B))] partial class J; [ConditionalOn(typeof(AB)), «ConditionalOn(typeof(J), As = \"j\")», Atom(1, 1)] "
            + "partial class M;")]
    [InlineData("[ConditionalOn(typeof(AB)), Atom(1, 1)] partial class D; [Joint(typeof(A), typeof(B), «typeof(D)»)] partial class M;")]
    public void An_unclear_parent_is_refused(string marked) => DiagnosticTests.AssertOnly("VAR008", Ladder + marked);
}
