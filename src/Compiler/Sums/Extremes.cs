using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>The least, the greatest and the k-th of independent variables. Each CDF is a formula in those of the variables.</summary>
internal static class Extremes
{
    /// <summary>The error in a law's CDF from its own quadrature.</summary>
    private const double LawError = 1e-15;

    /// <summary>A step with more than this share of its tail loses only two digits as a difference of tails.</summary>
    private const double SteepShare = 1e-2;

    /// <summary>The outer nodes of the three-point Gauss rule on a unit interval lie √0.15 from its middle.</summary>
    private const double GaussNode = 0.3872983346207417;

    private const int BetaCost = 1000;

    /// <summary>Moments are integrated to ten digits, which is coarse enough not to see the joints of the operands' panels.</summary>
    private static readonly Precision MomentPrecision = new(1e-10, 1e-16, Moments: true);

    /// <summary>The anchors of an order statistic stand this many standard deviations from its middle.</summary>
    private static readonly int[] Deviations = [-4, 0, 4];

    public static Variate OfTwo(Variate left, Variate right, bool greatest, Effort effort)
    {
        bool areWhole = left.IsWhole && right.IsWhole;
        (left, right) = areWhole ? (left, right) : (left.AsReal(), right.AsReal());
        LawView a = new(left.Law, effort), b = new(right.Law, effort);

        // The least is the greatest with the tails swapped.
        Tails Turned(Tails tails) => greatest ? tails : tails.Swapped;
        Tails TailsAt(Wide x, bool justBefore)
        {
            Tails first = Turned(a.TailsAt(x, justBefore)), second = Turned(b.TailsAt(x, justBefore));
            return Turned(new(first.Below * second.Below, first.Above + (first.Below * second.Above)));
        }

        Wide Density(Wide x) => (a.Density(x) * Turned(b.TailsAt(x)).Below) + (b.Density(x) * Turned(a.TailsAt(x)).Below);
        Func<double, double, double> extreme = greatest ? Math.Max : Math.Min;
        var law = new Description([a, b], TailsAt, Density, extreme(a.Law.Minimum, b.Law.Minimum), extreme(a.Law.Maximum, b.Law.Maximum));
        return Build(law, [], left.Error + right.Error, effort);
    }

    public static Variate OfCopies(long rank, long copies, Variate operand, Effort effort)
    {
        var view = new LawView(operand.Law, effort);
        long above = copies - rank + 1;
        Wide a = Wide.FromInteger(rank), b = Wide.FromInteger(above);
        Wide logBeta = WideMath.LogGamma(a) + WideMath.LogGamma(b) - WideMath.LogGamma(a + b);
        Tails TailsAt(Wide x, bool justBefore)
        {
            effort.Spend(BetaCost);
            Tails one = view.TailsAt(x, justBefore);
            bool isLow = one.Below * b <= one.Above * a;
            Wide tail = isLow ? WideMath.BetaRegularized(a, b, one.Below) : WideMath.BetaRegularized(b, a, one.Above);
            return isLow ? new(tail, 1 - tail) : new(1 - tail, tail);
        }

        Wide Density(Wide x)
        {
            Tails one = view.TailsAt(x);
            Wide log = Products.Times(a - 1, WideMath.Log(one.Below)) + Products.Times(b - 1, WideMath.Log(one.Above));
            return view.Density(x) * WideMath.Exp(log - logBeta);
        }

        double error = (operand.Error + LawError) * Magnification(rank, copies);
        var law = new Description([view], TailsAt, Density, view.Law.Minimum, view.Law.Maximum);
        return Build(law, Bulk(view.Law, rank, above), error, effort);
    }

    /// <summary>How many times the k-th of n copies magnifies a relative error in the tail of one copy.</summary>
    public static double Magnification(long rank, long copies) => Math.Sqrt(Math.Min(rank, copies - rank + 1));

    /// <summary>Landmarks where the k-th of n copies lies, which may be far narrower than any feature of the law itself.</summary>
    private static IEnumerable<Landmark> Bulk(Law law, double below, double above)
    {
        // The log odds of the k-th of n uniforms are about normal.
        double middle = DoubleMath.Log(below / above), deviation = Math.Sqrt((1 / below) + (1 / above));
        Wide At(double deviations)
        {
            Wide odds = WideMath.Exp(middle + (deviations * deviation));
            return LawView.Quantile(law, Wide.Min(odds, 1) / (1 + odds), upper: odds > 1);
        }

        foreach (int deviations in Deviations)
        {
            Wide x = At(deviations), width = Wide.Min(x - At(deviations - 0.5), At(deviations + 0.5) - x);
            if (width.Sign > 0)
            {
                yield return Landmark.Feature(x, (double)width);
            }
        }
    }

    private static Variate Build(Description law, IEnumerable<Landmark> bulk, double error, Effort effort)
    {
        double[] positions = [.. law.Operands.SelectMany(view => view.Law.Atoms.Positions).Distinct().OrderBy(x => x)];
        List<(Wide X, double Mass)> masses = [];
        List<Landmark> landmarks = [.. bulk, .. law.Operands.SelectMany(view => view.Landmarks())];
        Wide[] atomsBefore = new Wide[positions.Length + 1];
        Wide continuous = 0;
        Tails reached = new(0, 1);
        for (int i = 0; i < positions.Length; i++)
        {
            Tails before = law.TailsAt(positions[i], true), after = law.TailsAt(positions[i], false);
            masses.Add((Lattice.AsWritten(positions[i]), (double)after.Since(before)));
            (atomsBefore[i + 1], continuous, reached) = (atomsBefore[i] + after.Since(before), continuous + before.Since(reached), after);
            if (masses[i].Mass > DensityFitter.Negligible || law.Operands.Any(view => view.Law.Probability(positions[i]) > LawError))
            {
                landmarks.Add(Landmark.Break(positions[i]));
            }
        }

        double mass = (double)(continuous + reached.Above);
        double Below(Place place)
        {
            int rank = Array.FindLastIndex(positions, x => x <= place.Value) + 1;
            return (double)(law.TailsAt(place.Value, false).Below - atomsBefore[rank]);
        }

        FittedDensity? density = Fit(law, landmarks, effort);
        error += density?.DistanceFrom(Below, mass) ?? mass;
        effort.Record(error, Superposition.Disagreement);
        var fitted = new FittedMeasure(AtomList.Of(masses), density, Lattice.AsWritten(law.Minimum), Lattice.AsWritten(law.Maximum))
        {
            Error = error,
        };

        // A floor commutes with taking the k-th, so spread counts are treated as the continuous laws that they are floors of.
        return law.IsSpread
            ? Variate.Of(MeasureWriter.Write(fitted, effort, k => MassOfStep(law, k)), error, effort)
            : Variate.Of(fitted, effort, HeavyMoments(law, fitted, effort));
    }

    /// <summary>
    /// The moments of a law with a heavy tail, from its own formula, or null if it has none. The fit continues such a tail as a
    /// power, which overstates a lognormal's and can make its variance infinite.
    /// </summary>
    private static Moments? HeavyMoments(Description law, FittedMeasure fitted, Effort effort)
    {
        if (fitted.Density is not { } density || density.IsOpen is (false, false))
        {
            return null;
        }

        var measure = new Measure();
        measure.Atoms.AddRange(fitted.Atoms.All.Select(atom => ((double)atom.X, (Wide)atom.Mass)));
        measure.Sections.AddRange(MeasureWriter.Sections(density, law.Density));
        Measure Integrated()
        {
            Paneling.Integrate(measure.Sections, MomentPrecision, effort.Site, effort.Budget);
            return measure;
        }

        // The formula may have a pole that the fit follows and this quadrature does not. The fit then gives the moments.
        if (effort.Attempt(Integrated) is null)
        {
            return null;
        }

        (Wide mean, Wide variance) = LawSummary.Moments(measure);
        return new(mean, variance);
    }

    private static FittedDensity? Fit(Description law, List<Landmark> landmarks, Effort effort)
    {
        Continuum[] parts = [.. law.Operands.Select(view => view.Law.Continuum).Where(part => part.Mass.Sign > 0)];
        if (parts.Length == 0)
        {
            return null;
        }

        // A bound that is the rounding of an end of a section stands for that end.
        Wide[] ends = [.. parts.SelectMany(part => new[] { part.Sections[0].From, part.Sections[part.Sections.Length - 1].To })];
        Wide Exact(double bound) => ends.Where(end => (double)end == bound).DefaultIfEmpty(bound).First();
        Wide low = Wide.Max(Exact(law.Minimum), ends.Aggregate(Wide.Min));
        Wide high = Wide.Min(Exact(law.Maximum + (law.IsSpread ? 1 : 0)), ends.Aggregate(Wide.Max));
        var source = new DensitySource(place => LawView.Log(law.Density(place.Value)), low, high, landmarks)
        {
            LeastShareOfAnchor = DensitySource.ShareForPoles,
        };
        return low < high ? DensityFitter.Fit(source, effort) : null;
    }

    /// <summary>The mass from k to k + 1: a difference of tails where that keeps its digits, and else a three-point Gauss rule.</summary>
    private static Wide MassOfStep(Description law, Wide k)
    {
        Tails start = law.TailsAt(k, false);
        Wide difference = law.TailsAt(k + 1, true).Since(start), middle = k + 0.5;
        return difference > SteepShare * Wide.Min(start.Below, start.Above) ? difference
            : ((8 * law.Density(middle)) + (5 * (law.Density(middle - GaussNode) + law.Density(middle + GaussNode)))) / 18;
    }

    /// <summary>A law given by its tails, at a point or just before it, and by the density of its continuous part.</summary>
    private sealed record Description(
        LawView[] Operands, Func<Wide, bool, Tails> TailsAt, Func<Wide, Wide> Density, double Minimum, double Maximum)
    {
        public bool IsSpread => Operands.Any(view => view.Law.Floored);
    }
}
