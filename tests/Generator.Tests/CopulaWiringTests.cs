namespace Variates.Generator.Tests;

/// <summary>A copula feeds its uniforms to the parts, in every member and from other models.</summary>
public sealed class CopulaWiringTests
{
    private const string Parts = """
        [Piecewise(Quantile = "u")] public partial class U;
        [Atom(1, 0.3), Atom(2, 0.7)] public partial class Count;
        [ConditionalOn("width", 1, 9), Piecewise(Quantile = "width * u")] public partial class Wide;
        """;

    private const string Matrix = "new[] { 1, 0.6, -0.2, 0.6, 1, 0.1, -0.2, 0.1, 1 }";

    [Theory]
    [InlineData("\"gaussian\", Spearman = " + Matrix)]
    [InlineData("\"t(4)\", Correlation = " + Matrix)]
    [InlineData("\"clayton(Theta)\"")]
    [InlineData("\"gumbel(1.5)\"")]
    [InlineData("\"frank(5)\"")]
    public void Each_part_inverts_its_tied_uniform_in_every_member(string copula) => Assert.Equal(0, Consumer.Running(
        Parts + $$"""
        [Joint(typeof(U), typeof(U), typeof(U)), Copula({{copula}})] public partial class Bare { const double Theta = 2; }
        [Joint(typeof(U), typeof(Count), typeof(Wide)), Copula({{copula}})] public partial class M { const double Theta = 2; }
        """,
        """
        const int N = 601;
        Xoshiro256PlusPlus a = new(7), b = new(7), c = new(7);
        var filled = new (double, int, double)[N];
        M.Fill(ref a, filled, width: 4);
        int wrong = 0, moved = 0;
        foreach (var draw in filled)
        {
            double u1 = Uniform.FromBits(b.NextUInt64()), u2 = Uniform.FromBits(b.NextUInt64()), u3 = Uniform.FromBits(b.NextUInt64());
            var tied = Bare.Transform(u1, u2, u3);
            moved += Math.Abs(tied.U3 - u3) > 0.01 ? 1 : 0;
            bool same = draw == M.Sample(ref c, 4) && draw == M.Transform(u1, u2, u3, 4) && draw.Item1 == U.Transform(u1)
                && draw.Item2 == Count.Transform(tied.U2) && Math.Abs(draw.Item3 - 4 * tied.U3) < 1e-8;
            wrong += same ? 0 : 1;
        }
        return moved > N / 2 ? wrong : -1;
        """).Run());

    [Fact]
    public void A_child_in_another_assembly_sees_the_tied_parts()
    {
        var library = new Consumer(Parts + "[Joint(typeof(U), typeof(U)), Copula(\"clayton(2)\")] public partial class Tied;");
        const string Child = """
            [ConditionalOn(typeof(Tied)), Atom("U2", 1)] public partial class Second;
            [Joint(typeof(Count), typeof(Tied), typeof(Second))] public partial class All;
            """;

        // The conditional quantile of a Clayton copula with theta = 2, at 0.6 given 0.3.
        double expected = 1 / Math.Sqrt(1 + ((Math.Pow(0.6, -2 / 3.0) - 1) / 0.09));
        Assert.Equal(expected, (double)Consumer.Running(Child, "return All.Transform(0.5, 0.3, 0.6, 0.5).Second;", library).Run()!, 1e-8);
    }

    [Theory]
    [InlineData("VAR006", """[Atom(1, 1), «Copula("frank(5)")»] partial class M;""")]
    [InlineData("VAR004", """[Joint(typeof(U), typeof(U)), Copula("«claytn»(5)")] partial class M;""")]
    [InlineData("VAR006", """[Joint(typeof(U), typeof(U)), Copula("gaussian", Correlation = [1, 0.5, «0.4», 1])] partial class M;""")]
    [InlineData("VAR008", """
        [ConditionalOn(typeof(U)), Atom(1, 1)] partial class C; [Joint(typeof(U), «typeof(C)»), Copula("frank(5)")] partial class M;
        """)]
    [InlineData("VAR008", """
        [Joint(typeof(U), typeof(U))] partial class V; [Joint(typeof(U), «typeof(V)»), Copula("frank(5)")] partial class M;
        """)]
    public void A_wrong_copula_is_refused(string id, string marked) => DiagnosticTests.AssertOnly(id, Parts + marked);
}
