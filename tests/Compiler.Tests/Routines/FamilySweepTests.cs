using Variates.Compiler.Conditionals;
using Variates.Compiler.Numerics;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Tests.Routines;

public class FamilySweepTests
{
    /// <summary>The probability of a cut, by which its density is divided, may have lost this much to cancellation.</summary>
    private const double CutDensityTolerance = 1e-10;

    public static TheoryData<string> Families => [.. Enumerable.Range(0, FamilyLaws.Count).Select(number => FamilyLaws.At(number).Name)];

    public static TheoryData<string> WithSpecialFunctions =>
        ["beta", "binomial", "fishersnedecor", "gamma", "inversegamma", "negativebinomial", "poisson", "studentt"];

    [Theory]
    [MemberData(nameof(Families))]
    public void A_family_agrees_with_the_integral_of_its_formula(string family)
    {
        var sweep = new FamilySweep(family);
        AssertWithin(FamilyPrograms.Tolerance, Built(Seeds(4).Select(seed => sweep.AgainstFormula(seed, decades: 1.5))));
        AssertWithin(FamilyPrograms.Tolerance, Built(Seeds(16).Select(seed => sweep.AgainstFormula(seed, decades: 5))));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_cut_family_agrees_with_the_integral_of_its_formula(string family)
    {
        var sweep = new FamilySweep(family, cut: true);
        IEnumerable<Miss> misses = Built(Seeds(10).Select(seed => sweep.AgainstFormula(seed, decades: 2)));
        ILookup<bool, Miss> isDraw = misses.ToLookup(miss => miss.Kind == "draw");
        AssertWithin(FamilyPrograms.Tolerance, isDraw[true]);
        AssertWithin(CutDensityTolerance, isDraw[false]);
    }

    [Theory]
    [MemberData(nameof(WithSpecialFunctions))]
    public void The_quick_routines_keep_their_tolerance(string family)
    {
        var sweep = new FamilySweep(family);
        AssertWithin(FamilyPrograms.Tolerance, Seeds(60).SelectMany(seed => sweep.AgainstSpecialFunctions(seed, decades: 3)));
    }

    [Theory]
    [MemberData(nameof(WithSpecialFunctions))]
    public void Without_them_the_best_tolerance_holds_over_eighteen_decades(string family)
    {
        var sweep = new FamilySweep(family, tolerance: FamilyPrograms.BestTolerance);
        AssertWithin(FamilyPrograms.BestTolerance, Seeds(20).SelectMany(seed => sweep.AgainstSpecialFunctions(seed, decades: 9)));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Draws_invert_the_cdf_at_arguments_up_to_1e100(string family)
    {
        var sweep = new FamilySweep(family);
        IEnumerable<Miss> misses = Seeds(3).SelectMany(seed => sweep.AgainstItself(seed, decades: 100));
        AssertWithin(FamilyPrograms.Tolerance, misses.Where(miss => miss.Kind != "tail"));
    }

    /// <summary>The series gives this tail as a complement, so the quick routine is least accurate just before it gives way.</summary>
    [Fact]
    public void The_quick_gamma_routine_keeps_its_tolerance_at_the_edge_of_its_upper_tail()
    {
        var sweep = new FamilySweep("gamma");
        var random = new Random(0);
        Miss Next()
        {
            double shape = 0.05 * Math.Pow(20_000, random.NextDouble());
            double u = 1 - ((1 + random.NextDouble()) / 1024);
            Wide Tail(double x, bool upper) => upper ? WideMath.GammaUpper(shape, x) : WideMath.GammaLower(shape, x);
            return new("draw", FamilySweep.DrawError(Tail, discrete: false, u, sweep.Draw(u, shape, 1)), $"gamma({shape}) at u = {u}");
        }

        AssertWithin(FamilyPrograms.Tolerance, Enumerable.Range(0, 3000).Select(_ => Next()));
    }

    [Fact]
    public void The_measure_of_error_shows_a_slightly_wrong_law()
    {
        double x = new FamilySweep("gamma").Draw(0.3, 2.5 + 1e-9, 1);
        static Wide Tail(double x, bool upper) => upper ? WideMath.GammaUpper(2.5, x) : WideMath.GammaLower(2.5, x);
        Assert.True(FamilySweep.DrawError(Tail, discrete: false, 0.3, x) > FamilyPrograms.Tolerance);
    }

    private static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count);

    /// <summary>The reference cannot be built for some extreme laws, but a sweep must not consist of those.</summary>
    private static IEnumerable<Miss> Built(IEnumerable<List<Miss>?> cases)
    {
        List<Miss>?[] all = [.. cases];
        Assert.True(2 * all.Count(misses => misses is null) <= all.Length, "Most of the references were refused.");
        return all.SelectMany(misses => misses ?? []);
    }

    private static string Describe(Miss miss) => $"{miss.Kind} off by {miss.Error:E1}: {miss.Where}";

    private static void AssertWithin(double tolerance, IEnumerable<Miss> misses) =>
        Assert.Empty(misses.Where(miss => !(miss.Error <= tolerance)).Take(3).Select(Describe).ToArray());
}
