using Variates.Compiler.Laws;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// Sums of many copies of a law. A random count's generating function is evaluated with convolution in place of multiplication.
/// Every term is positive and there is no grid, so nothing cancels and no tail wraps around.
/// </summary>
internal static class Copies
{
    /// <summary>The values of a count beyond this tail are left out. It lies far below the least u, 1e-16.</summary>
    private const double CountTail = 1e-24;

    /// <summary>A count with more values than this, which take 200 convolutions, is cut nearer in, as the tolerance allows.</summary>
    private const int ManyValues = 10_000;
    private const double CutShare = 0.01;

    /// <summary>The sum of a fixed number of copies, by doubling.</summary>
    public static FittedMeasure Fixed(Wide count, FittedMeasure term, Effort effort)
    {
        if (count <= 1)
        {
            return count.IsZero ? FittedMeasure.Zero() : term;
        }

        Wide half = Wide.Floor(count / 2);
        FittedMeasure halfSum = Fixed(half, term, effort), even = Superposition.Add(halfSum, halfSum, effort);
        return 2 * half == count ? even : Superposition.Add(even, term, effort);
    }

    /// <summary>The sum of a random number of copies.</summary>
    public static FittedMeasure Random(Variate count, FittedMeasure term, Effort effort)
    {
        FittedMeasure total = count.Named is { IsMirrored: false } named && named.Shift.Sign >= 0 && Factored(named, term, effort) is { } sum
            ? (named.Shift.IsZero ? sum : Superposition.Add(sum, Fixed(named.Shift, term, effort), effort))
            : Listed(count.Law, term, effort);

        // The support is that of every count, and not only of those that were kept.
        Wide[] counts = [count.Law.Minimum, count.Law.Maximum];
        Wide[] ends = [.. counts.SelectMany(n => new[] { Products.Times(n, term.Low), Products.Times(n, term.High) })];
        return total with { Low = ends.Aggregate(Wide.Min), High = ends.Aggregate(Wide.Max), Error = total.Error + count.Error };
    }

    /// <summary>The sum for a count whose generating function has factors, in about log n convolutions; or null for any other.</summary>
    private static FittedMeasure? Factored(NamedLaw count, FittedMeasure term, Effort effort) => count.Family switch
    {
        NamedLaw.Poisson => Poisson(count.Size, term, effort),
        NamedLaw.Binomial => Fixed(count.Size, Thinned(term, count.Common, effort), effort),
        NamedLaw.NegativeBinomial when count.Size.IsInteger => Fixed(count.Size, Geometric(1 - count.Common, term, effort), effort),
        _ => null,
    };

    /// <summary>A Poisson count is the sum of 2^m with a mean of at most 1, each of which has few values.</summary>
    private static FittedMeasure Poisson(Wide mean, FittedMeasure term, Effort effort)
    {
        if (term is { Atoms.Count: > 0, Density: { } density, HasWideCount: false })
        {
            // The numbers of terms that are atoms and that are not are independent. Apart, neither sum has a jump at every atom.
            FittedMeasure atoms = (term with { Density = null, Error = 0 }).Normalized();
            FittedMeasure rest = (term with { Atoms = AtomList.Empty, Error = term.Error / density.Mass }).Normalized();
            return Superposition.Add(Poisson(mean * term.Atoms.Mass, atoms, effort), Poisson(mean * density.Mass, rest, effort), effort);
        }

        Wide parts = mean > 1 ? Wide.Scale(1, mean.Exponent + 1) : 1, small = mean / parts;
        List<double> weights = [];
        for (Wide weight = WideMath.Exp(-small); weight * parts > CountTail; weight *= small / weights.Count)
        {
            weights.Add((double)weight);
        }

        return Fixed(parts, Polynomial([.. weights], term, effort), effort);
    }

    /// <summary>The binary digits of a geometric count from 0 are independent, and digit j has the odds ratio^(2^j).</summary>
    private static FittedMeasure Geometric(Wide ratio, FittedMeasure term, Effort effort)
    {
        FittedMeasure total = Thinned(term, ratio / (1 + ratio), effort), block = term;
        for (Wide odds = ratio * ratio; odds > CountTail; odds *= odds)
        {
            block = Superposition.Add(block, block, effort);
            total = Superposition.Add(total, Thinned(block, odds / (1 + odds), effort), effort);
        }

        return total;
    }

    /// <summary>The term with some probability, and else 0.</summary>
    private static FittedMeasure Thinned(FittedMeasure term, Wide probability, Effort effort) =>
        Polynomial([(double)(1 - probability), (double)probability], term, effort);

    private static FittedMeasure Listed(Law count, FittedMeasure term, Effort effort)
    {
        Wide tail = Span(count, CountTail) is var (least, most) && most - least <= ManyValues ? CountTail : CutShare * effort.Tolerance;
        (double first, double last) = Span(count, tail);
        double dropped = (double)(count.Tail(first - 1, upper: false) + count.Tail(last, upper: true));
        IEnumerable<(Wide K, Wide Mass)> spread = count.Continuum.Sections.SelectMany(section =>
            SpreadCounts.List(section, Wide.Max(first, section.From), Wide.Min(last, section.To - 1), 0, effort.Site, effort.Budget));
        IEnumerable<(Wide K, Wide Mass)> listed = count.Atoms.Positions.Select((k, i) => ((Wide)k, count.Atoms.Masses[i]));
        AtomList values = AtomList.Of(listed.Concat(spread).Where(each => each.K >= first && each.K <= last).Select(each => (each.K, (double)each.Mass)));
        FittedMeasure total = IsSparse(values) ? OneByOne(values, term, effort) : Run(values, term, effort);
        return total with { Error = total.Error + dropped };
    }

    /// <summary>The least and the greatest value of a count that has more than <paramref name="tail"/> beyond it.</summary>
    private static (double First, double Last) Span(Law count, Wide tail) =>
        (Math.Floor((double)LawView.Quantile(count, tail, upper: false)), Math.Floor((double)LawView.Quantile(count, tail, upper: true)));

    /// <summary>Whether doubling up to each value takes fewer convolutions than a polynomial through all that lie between.</summary>
    private static bool IsSparse(AtomList values)
    {
        double first = (double)values.Positions[0], last = (double)values.Positions[values.Count - 1];
        return (values.Count - 1) * DoubleMath.Log2(last + 1) <= Math.Sqrt(last - first);
    }

    private static FittedMeasure OneByOne(AtomList values, FittedMeasure term, Effort effort) =>
        Superposition.Of(values.All.Select(value => (FittedMeasure.Zero(value.Mass), Fixed(value.X, term, effort))), effort).Normalized();

    private static FittedMeasure Run(AtomList values, FittedMeasure term, Effort effort)
    {
        Wide first = values.Positions[0], length = values.Positions[values.Count - 1] - first + 1;
        if (length > AtomList.MostAtoms)
        {
            throw effort.Refusal($"The count ranges over {length} values, too many to add up one by one. Truncate it, or raise Tolerance.");
        }

        double[] weights = new double[(int)(double)length];
        foreach ((Wide k, double mass) in values.All)
        {
            weights[(int)(double)(k - first)] = mass;
        }

        FittedMeasure beyondFirst = Polynomial(weights, term, effort);
        return first.IsZero ? beyondFirst : Superposition.Add(beyondFirst, Fixed(first, term, effort), effort);
    }

    /// <summary>
    /// The mixture in which k copies have weights[k], by the method of Paterson and Stockmeyer: the first √n powers are kept, and
    /// Horner's rule steps √n at a time. That takes 2√n convolutions.
    /// </summary>
    private static FittedMeasure Polynomial(double[] weights, FittedMeasure term, Effort effort)
    {
        int block = (int)Math.Ceiling(Math.Sqrt(weights.Length));
        List<FittedMeasure> powers = [FittedMeasure.Zero(), term];
        while (powers.Count <= Math.Min(block, weights.Length - 1))
        {
            powers.Add(Superposition.Add(powers[powers.Count / 2], powers[(powers.Count + 1) / 2], effort));
        }

        FittedMeasure? higher = null;
        for (int start = (weights.Length - 1) / block * block; start >= 0; start -= block)
        {
            IEnumerable<int> present = Enumerable.Range(0, Math.Min(block, weights.Length - start)).Where(k => weights[start + k] > 0);
            List<(FittedMeasure, FittedMeasure)> terms = [.. present.Select(k => (FittedMeasure.Zero(weights[start + k]), powers[k]))];
            if (higher is not null)
            {
                terms.Add((higher, powers[block]));
            }

            higher = Superposition.Of(terms, effort);
        }

        return higher!.Normalized();
    }
}
