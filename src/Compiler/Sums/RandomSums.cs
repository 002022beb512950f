using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// The sum of a random number of copies: the count's generating function, with convolution in place of multiplication. Every term
/// is positive and there is no grid, so nothing cancels and no tail wraps around. Where the function has factors, the work grows
/// with the logarithm of the count.
/// </summary>
internal static class RandomSums
{
    /// <summary>A list of no more atoms than this is a few kinds of claim, whose numbers are worth adding up apart.</summary>
    private const int FewAtoms = 8;

    /// <summary>Atoms that take more steps than this of any common lattice make sums that outgrow it.</summary>
    private const int LongLattice = 1000;

    public static FittedMeasure Of(Variate count, FittedMeasure term, Effort effort)
    {
        FittedMeasure total = Factored(count.Named, term, effort) ?? ListedCounts.Sum(count, new(term, effort), effort);

        // The support is that of every count, and not only of those that were kept.
        Wide[] counts = [count.Law.Minimum, count.Law.Maximum];
        Wide[] ends = [.. counts.SelectMany(n => new[] { Products.Times(n, term.Low), Products.Times(n, term.High) })];
        return total with { Low = ends.Aggregate(Wide.Min), High = ends.Aggregate(Wide.Max) };
    }

    /// <summary>Returns null unless the count's generating function has factors that save work.</summary>
    private static FittedMeasure? Factored(NamedLaw? count, FittedMeasure term, Effort effort)
    {
        if (count is not { IsMirrored: false, Shift.Sign: >= 0 })
        {
            return null;
        }

        NamedLaw unshifted = count with { Shift = 0 };
        FittedMeasure? sum = count.Family switch
        {
            NamedLaw.Poisson => Poisson(count.Size, term, effort),
            NamedLaw.Binomial => Binomial(unshifted, term, effort),
            NamedLaw.NegativeBinomial => NegativeBinomial(unshifted, term, effort),
            _ => null,
        };
        return sum is null ? null : Superposition.Add(sum, Copies.Sum(count.Shift, term, effort), effort);
    }

    /// <summary>A Poisson count is the sum of 2^m smaller ones, each of which has few values.</summary>
    private static FittedMeasure Poisson(Wide mean, FittedMeasure term, Effort effort)
    {
        List<FittedMeasure> kinds = Kinds(term);
        if (kinds.Count > 1)
        {
            IEnumerable<FittedMeasure> totals = kinds.Select(kind => Poisson(mean * kind.Mass, kind.Normalized(), effort));
            return totals.Aggregate((first, second) => Superposition.Add(first, second, effort));
        }

        Wide ratio = mean / ListedCounts.MeanToList(term);
        Wide parts = ratio > 1 ? Wide.Scale(1, ratio.Exponent + 1) : 1;
        FittedMeasure part = Listed(new(NamedLaw.Poisson, mean / parts), new(term, effort), parts, effort);
        return Copies.Sum(parts, part, effort);
    }

    /// <summary>
    /// Parts of a term that are cheaper to add up apart. With a Poisson count, the numbers of terms of each kind are independent.
    /// </summary>
    private static List<FittedMeasure> Kinds(FittedMeasure term)
    {
        AtomList atoms = term.Atoms;
        if (term is { Atoms.Count: > 0, Density: { } density, HasWideCount: false })
        {
            // Apart, neither sum has a jump at every atom.
            return [term with { Density = null, Error = 0 }, term with { Atoms = AtomList.Empty, Error = term.Error / density.Mass }];
        }

        bool areFew = term.Density is null && atoms.Count is > 1 and <= FewAtoms;
        return areFew && Lattice.Common(atoms.Positions, atoms.Positions) is not { Length: <= LongLattice }
            ? [.. atoms.All.Select(atom => term with { Atoms = AtomList.Of([atom]) })]
            : [term];
    }

    /// <summary>A binomial count is the sum of equal blocks of trials, and of the trials left over.</summary>
    private static FittedMeasure Binomial(NamedLaw count, FittedMeasure term, Effort effort)
    {
        var copies = new Copies(term, effort);
        Wide block = Wide.Min(count.Size, Wide.Ceiling(ListedCounts.MeanToList(term) / count.Common));
        Wide blocks = Wide.Floor(count.Size / block), leftOver = count.Size - (blocks * block);
        FittedMeasure sum = Copies.Sum(blocks, Listed(count with { Size = block }, copies, blocks, effort), effort);
        return leftOver.Sign > 0 ? Superposition.Add(sum, Listed(count with { Size = leftOver }, copies, 1, effort), effort) : sum;
    }

    /// <summary>A negative binomial count is the sum of a whole number of geometric ones, if its size is whole.</summary>
    private static FittedMeasure? NegativeBinomial(NamedLaw count, FittedMeasure term, Effort effort)
    {
        if (ListedCounts.IsCheapOneByOne(Variate.Of(count, effort).Law, term, effort) || !count.Size.IsInteger)
        {
            return null;
        }

        return Copies.Sum(count.Size, Geometric(1 - count.Common, new(term, effort), effort), effort);
    }

    /// <summary>The binary digits of a geometric count from 0 are independent, and digit j has the odds ratio^(2^j).</summary>
    private static FittedMeasure Geometric(Wide ratio, Copies copies, Effort effort)
    {
        FittedMeasure total = FittedMeasure.Zero();
        for ((Wide digit, Wide odds) = (Wide.One, ratio); odds > DensityFitter.Negligible; (digit, odds) = (2 * digit, odds * odds))
        {
            FittedMeasure clear = FittedMeasure.Zero((double)(1 / (1 + odds))), set = FittedMeasure.Zero((double)(odds / (1 + odds)));
            FittedMeasure mixed = Superposition.Of([(clear, FittedMeasure.Zero()), (set, copies.Sum(digit))], effort);
            total = Superposition.Add(total, mixed, effort);
        }

        return total;
    }

    /// <summary>The sum for a count that will be taken several times, each time without the values that are left out here.</summary>
    private static FittedMeasure Listed(NamedLaw count, Copies copies, Wide times, Effort effort) =>
        ListedCounts.Sum(Variate.Of(count, effort), copies, effort, (double)times);
}
