using Variates.Compiler.Programs;
using Variates.Compiler.Routines;
using Variates.Runtime.Tests.Kernels;

namespace Variates.Runtime.Tests.Routines;

public class RoutineTests
{
    private const int Count = 4003;

    public static TheoryData<int> QuickRoutines => [1, 2, 3, 4, 5];

    /// <summary>Neighbouring lanes need very different numbers of steps, and some are out of range.</summary>
    [Theory]
    [MemberData(nameof(QuickRoutines))]
    public void A_quick_routine_has_the_same_bits_at_every_width_and_for_one_draw(int number)
    {
        var routine = (Routine)number;
        double[][] inputs = Inputs(routine, low: 0.01, high: 5000);
        var builder = new ProgramBuilder();
        SamplerProgram program = builder.Build(builder.Call(routine, builder.Input(0), builder.Input(1), builder.Input(2)), 3);
        double[] expected = Widths.Agree(program, inputs);
        IEnumerable<double> alone = OneByOne(number, inputs);
        Assert.Equal(expected.Select(Widths.Bits), alone.Select(Widths.Bits));
        Assert.Contains(expected, double.IsNaN);
    }

    [Theory]
    [MemberData(nameof(QuickRoutines))]
    public void A_quick_routine_serves_nearly_all_everyday_arguments(int number)
    {
        double[][] x = Inputs((Routine)number, low: 0.5, high: 100);
        int declined = OneByOne(number, x).Count(double.IsNaN);
        Assert.InRange(declined, 0, Count / 50);
    }

    [Fact]
    public void A_routine_of_eight_operands_has_the_same_bits_at_every_width()
    {
        double[][] inputs = [.. Inputs(Routine.QuickOdds, low: 1.5, high: 5).Select(column => column[..43])];
        var b = new ProgramBuilder();
        Node[] arguments = [b.Constant(0), b.Input(1), b.Constant(0.3), b.Input(2), b.Constant(4)];
        Node draw = b.CutFamilyQuantile("skewedgeneralizedt", b.Input(0), b.Constant(-1), b.Input(1), arguments);
        Assert.All(Widths.Agree(b.Build(draw, 3), inputs).Zip(inputs[1]), pair => Assert.InRange(pair.First, -1, pair.Second));
    }

    [Fact]
    public void No_family_allocates()
    {
        double[] Arguments(string name) => name switch
        {
            "bernoulli" or "geometric" or "binomial" => [0.3, 9, 0, 0, 0],
            "negativebinomial" => [3, 0.4, 0, 0, 0],
            "hypergeometric" => [30, 10, 8, 0, 0],
            "betascaled" => [1, 2, 0, 4, 0],
            "stable" => [1.5, 0.5, 1, 0, 0],
            "pert" or "triangular" => [1, 9, 4, 4, 0],
            "skewedgeneralizederror" or "skewedgeneralizedt" => [1, 2, 0.3, 0.15, 40],
            _ => [1, 2, 3, 4, 5],
        };
        for (int family = 0; family < FamilyLaws.Count; family++)
        {
            double[] x = Arguments(FamilyLaws.At(family).Name);
            double Both() => CompilerServices.Routines.Call((int)Routine.Quantile + family, double.NaN, 0.3, x[0], x[1], x[2], x[3], x[4])
                + CompilerServices.Routines.Call((int)Routine.CutQuantile + family, 0.3, 1, 1.0001, x[0], x[1], x[2], x[3], x[4]);
            double first = Both();
            Assert.Equal(0, Allocation.OfRepeating(() => Both()));
            Assert.Equal(first, Both());
        }
    }

    [Fact]
    public void A_routine_of_a_later_release_asks_for_an_update()
    {
        var error = Assert.Throws<NotSupportedException>(() => CompilerServices.Routines.Call(1999, double.NaN));
        Assert.Contains("Update", error.Message, StringComparison.Ordinal);
    }

    private static IEnumerable<double> OneByOne(int number, double[][] x) =>
        Enumerable.Range(0, Count).Select(i => CompilerServices.Routines.Call(number, x[0][i], x[1][i], x[2][i]));

    private static double[][] Inputs(Routine routine, double low, double high)
    {
        var random = new Random(1);
        double[] Column(Func<double> next) => [.. Enumerable.Range(0, Count).Select(_ => next())];
        double Shape() => low * Math.Pow(high / low, random.NextDouble());
        double[] u = Column(random.NextDouble);
        return routine switch
        {
            Routine.QuickBinomial => [u, Column(random.NextDouble), Column(() => Math.Floor(10 * Shape()))],
            Routine.QuickNegativeBinomial => [u, Column(Shape), Column(() => 0.5 + (0.5 * random.NextDouble()))],
            _ => [u, Column(Shape), Column(Shape)],
        };
    }
}
