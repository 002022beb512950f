using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Inversion;

/// <summary>How the doubles of the unit interval are shared among a law's stretches, down to the last one.</summary>
public class ReachTests
{
    private const double Tolerance = 1e-10;

    /// <summary>The distance between the doubles just below 1, which is also the least u.</summary>
    private const double Spacing = 1.0 / (1L << 53);

    [Theory]
    [InlineData(1000.0, 1000)]
    [InlineData(1000.3, 1000)]
    [InlineData(1000.7, 1000)]
    [InlineData(1.0, 1)]
    public void A_rare_last_atom_gets_the_doubles_that_lie_within_its_probability(double spacings, int doubles)
    {
        List<Reach> reaches = Share(Atoms(1 - (Wide)(spacings * Spacing), spacings * Spacing));

        Assert.Equal(1 - (doubles * Spacing), reaches[1].First);
        Assert.Equal(1 - Spacing, reaches[1].Last);
        Assert.Equal(reaches[1].First - Spacing, reaches[0].Last);
    }

    [Fact]
    public void A_rare_first_atom_ends_exactly_at_its_probability() => Assert.Equal(1e-14, Share(Atoms(1e-14, 1 - (Wide)1e-14))[1].First);

    [Fact]
    public void A_decimal_boundary_is_the_double_that_is_written_for_it()
    {
        // The double 0.7 lies just below seven tenths.
        Assert.Equal(0.7, Share(Atoms((Wide)7 / 10, (Wide)3 / 10))[1].First);
    }

    [Fact]
    public void An_atom_that_no_double_falls_in_is_left_out() =>
        Assert.Equal([0, 2], Share(Atoms(0.25, 1e-20, 0.75 - (Wide)1e-20)).Select(reach => reach.Index));

    [Theory]
    [InlineData(true, 10.0, 9.999999999999998)]
    [InlineData(true, 9.5, 9.5)]
    [InlineData(false, 10.0, 10.0)]
    public void Only_a_floored_stretch_stops_short_of_a_whole_end(bool floored, double end, double greatest)
    {
        var law = new GivenLaw([new(StretchKind.Line, 0, 1, 0, 0, end)]) { Floored = floored };

        Reach reach = Assert.Single(Share(law));

        Assert.Equal((0, greatest), (reach.Least, reach.Greatest));
    }

    [Theory]
    [InlineData(false, "at u = 1.11E-16")]
    [InlineData(true, "at u = 1 - 1.11E-16")]
    public void A_tail_whose_draws_overflow_is_refused(bool upper, string witness)
    {
        Stretch line = new(StretchKind.Curve, 0, 1, 0, Wide.NegativeInfinity, Wide.PositiveInfinity);
        var law = new GivenLaw([line]) { Extremes = upper ? (-1, line.To) : (line.From, 1) };

        Finding refusal = Assert.Throws<FaultException>(() => Share(law)).Finding;

        Assert.Equal(Fault.Limit, refusal.Fault);
        Assert.Contains(witness, refusal.Message, StringComparison.Ordinal);
    }

    private static List<Reach> Share(GivenLaw law) => Reach.Of(law, Tolerance, new Budget(1000, default));

    /// <summary>Atoms at 0, 1 and so on.</summary>
    private static GivenLaw Atoms(params Wide[] masses)
    {
        var totals = new RunningTotals(masses);
        return new([.. masses.Select((mass, i) => new Stretch(StretchKind.Atom, totals.Below[i], mass, totals.Above[i + 1], i, i))]);
    }

    private sealed record GivenLaw(IReadOnlyList<Stretch> Stretches) : IInvertible
    {
        public bool Floored { get; init; }

        /// <summary>The quantiles of the least and the greatest u.</summary>
        public (Wide Lower, Wide Upper) Extremes { get; init; }

        public Wide Quantile(int stretch, Wide tail, bool upper) => upper ? Extremes.Upper : Extremes.Lower;
    }
}
