using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Products and quotients, as sums of logarithms. Each factor is taken apart into its positive and its negative side.</summary>
internal static class Products
{
    /// <summary>The product of two ends of supports, where 0 times infinity is 0.</summary>
    public static Wide Times(Wide a, Wide b) => a.IsZero || b.IsZero ? Wide.Zero : a * b;

    public static FittedMeasure Of(FittedMeasure left, FittedMeasure right, bool divides, Effort effort)
    {
        if (!divides && (WithSigns(left, right, effort) ?? WithSigns(right, left, effort)) is { } mixture)
        {
            return mixture;
        }

        bool isWhole = !divides && left.IsWhole && right.IsWhole;
        left = CountSteps.AsReal(left, () => Ripple.OfFactor(right, effort), effort);
        right = CountSteps.AsReal(right, () => Ripple.OfFactor(left, effort), effort);
        double leftZero = MassAtZero(left), rightZero = MassAtZero(right);
        if (divides && rightZero > 0)
        {
            string message = $"The divisor is 0 with probability {(Wide)rightZero}. Truncate it, so that it leaves 0 out.";
            throw new FaultException(Fault.Undefined, effort.Site, message);
        }

        FittedMeasure? Oriented(FittedMeasure? logarithm) => divides ? logarithm?.Mirrored() : logarithm;
        FittedMeasure?[] first = [LogScale.OfPositiveSide(left, effort), LogScale.OfPositiveSide(left.Mirrored(), effort)];
        FittedMeasure?[] second =
            [Oriented(LogScale.OfPositiveSide(right, effort)), Oriented(LogScale.OfPositiveSide(right.Mirrored(), effort))];
        FittedMeasure? positive = DensityOfSums([(first[0], second[0]), (first[1], second[1])], effort);
        FittedMeasure? negative = DensityOfSums([(first[0], second[1]), (first[1], second[0])], effort);
        (FittedDensity? density, double misfit) = LogScale.Restored(negative?.Density, positive?.Density, effort);
        effort.Record(misfit, "some of its values lie past the range of a double");

        (AtomList products, double unpaired) = AtomArithmetic.Pairs(left.Atoms, right.Atoms, (a, b) => divides ? a / b : a * b, effort);
        double zero = (leftZero * (right.Density?.Mass ?? 0)) + (rightZero * (left.Density?.Mass ?? 0));
        (AtomList atoms, double merged) = AtomArithmetic.Shortened(AtomList.Of(products.All.Append((Wide.Zero, zero))), effort);

        double inherited = left.Error + right.Error + (positive?.Error ?? 0) + (negative?.Error ?? 0);
        double error = inherited + misfit + unpaired + merged;
        effort.Record(error, Superposition.Disagreement);
        Wide[] factors = divides ? ReciprocalEnds(right) : [right.Low, right.High];
        Wide[] ends = [.. factors.SelectMany(factor => new[] { Times(left.Low, factor), Times(left.High, factor) })];
        var product = new FittedMeasure(atoms, density, ends.Aggregate(Wide.Min), ends.Aggregate(Wide.Max)) { Error = error };

        // A count that had to be taken for continuous still gives a product on the whole numbers.
        return (isWhole && density is not null ? product with { HasWideCount = true } : product).Normalized();
    }

    /// <summary>A factor that is only ever -1, 0 or 1 makes a mixture, which needs no logarithms. Returns null for any other.</summary>
    private static FittedMeasure? WithSigns(FittedMeasure signs, FittedMeasure other, Effort effort)
    {
        if (signs is not { Density: null, IsWhole: true } || signs.Low < -1 || signs.High > 1)
        {
            return null;
        }

        FittedMeasure Signed(int sign) => sign > 0 ? other : sign < 0 ? other.Mirrored() : FittedMeasure.Zero();
        var terms = signs.Atoms.All.Select(atom => (FittedMeasure.Zero(atom.Mass), Signed(atom.X.Sign))).ToList();
        FittedMeasure mixture = Superposition.Of(terms, effort);
        return mixture.Normalized() with { Error = mixture.Error + signs.Error };
    }

    private static double MassAtZero(FittedMeasure measure) => measure.Atoms.Where((x, _) => x.IsZero).Mass;

    /// <summary>The ends of the support of 1 / x, on each side of 0.</summary>
    private static Wide[] ReciprocalEnds(FittedMeasure divisor)
    {
        static IEnumerable<Wide> OfPositiveSide(FittedMeasure measure)
        {
            IEnumerable<Wide> starts = measure.Atoms.Positions.Where(x => x.Sign > 0).Take(1);
            starts = measure.Density is { High.Sign: > 0 } density ? starts.Append(LogScale.LeastPositive(density)) : starts;
            Wide least = measure.Low.Sign >= 0 ? measure.Low : starts.DefaultIfEmpty(Wide.Zero).Aggregate(Wide.Min);
            return measure.High.Sign <= 0 ? []
                : [measure.High.IsFinite ? 1 / measure.High : 0, least.IsZero ? Wide.PositiveInfinity : 1 / least];
        }

        return [.. OfPositiveSide(divisor), .. OfPositiveSide(divisor.Mirrored()).Select(end => -end)];
    }

    /// <summary>The continuous part of a superposition. Atoms times atoms are left out, since logarithms would round them.</summary>
    private static FittedMeasure? DensityOfSums((FittedMeasure? First, FittedMeasure? Second)[] pairs, Effort effort)
    {
        List<(FittedMeasure, FittedMeasure)> terms = [];
        foreach ((FittedMeasure? first, FittedMeasure? second) in pairs)
        {
            if (first is not null && second is not null)
            {
                terms.Add((first with { Atoms = AtomList.Empty }, second));
                terms.Add((first with { Density = null, Error = 0 }, second with { Atoms = AtomList.Empty }));
            }
        }

        return terms.Count > 0 ? Superposition.Of(terms, effort) : null;
    }
}
