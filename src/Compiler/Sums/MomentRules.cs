using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>A mean and a variance. One that diverges is infinite, and one that does not exist is NaN.</summary>
internal readonly record struct Moments(Wide Mean, Wide Variance);

/// <summary>The moments of a total from those of its parts, which are exact however much of them lies in a far tail.</summary>
internal static class MomentRules
{
    /// <summary>The moments of a reciprocal are integrated as closely as those of any other law.</summary>
    private const double ReciprocalAccuracy = 1e-13;

    public static Moments Sum(Moments a, Moments b) => Checked(Place.Sum(a.Mean, b.Mean), a.Variance + b.Variance);

    public static Moments Negated(Moments a) => a with { Mean = -a.Mean };

    /// <summary>Wald's identity and the law of total variance. Null where the mean's existence depends on more than the moments.</summary>
    public static Moments? RandomSum(Moments count, Moments term)
    {
        Wide mean = Products.Times(count.Mean, term.Mean);
        Wide variance = Products.Times(count.Mean, term.Variance) + Products.Times(count.Variance, term.Mean * term.Mean);
        return count.Mean.IsFinite || !term.Mean.IsZero ? Checked(mean, variance) : null;
    }

    /// <summary>Null where a mean is not finite, since the signs of the other factor then decide what the product's is.</summary>
    public static Moments? Product(Moments a, Moments? other)
    {
        if (other is not { Mean.IsFinite: true } b || !a.Mean.IsFinite)
        {
            return null;
        }

        Wide own = Products.Times(a.Variance, b.Variance + (b.Mean * b.Mean));
        return new(a.Mean * b.Mean, own + Products.Times(b.Variance, a.Mean * a.Mean));
    }

    /// <summary>The moments of 1 / x, for a law on one side of 0 with no spread count. Null for any other, or if they diverge.</summary>
    public static Moments? Reciprocal(Law law, Effort effort)
    {
        if (law.Floored || (law.Minimum < 0 && law.Maximum > 0))
        {
            return null;
        }

        Wide MeanOf(Func<Wide, Wide> positive)
        {
            Wide sum = Enumerable.Range(0, law.Atoms.Count)
                .Aggregate(Wide.Zero, (total, i) => total + (law.Atoms.Masses[i] * positive(law.Atoms.Positions[i])));
            Section Weighted(Section each) => new(each.From, each.To, x => each.Density(x) * positive(x), each.Marks);
            Section[] sections = [.. law.Continuum.Sections.Select(Weighted)];
            return sum + Paneling.Integrate(sections, Precision.Absolute(ReciprocalAccuracy), effort.Site, effort.Budget).Mass;
        }

        try
        {
            Wide size = MeanOf(x => 1 / Wide.Abs(x));
            return new(law.Minimum < 0 ? -size : size, MeanOf(x => WideMath.Pow((1 / Wide.Abs(x)) - size, 2)));
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Total)
        {
            return null;
        }
    }

    private static Moments Checked(Wide mean, Wide variance) => new(mean, mean.IsNaN ? Wide.NaN : variance);
}
