using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>The values of least and greatest size, on each side of 0, near which a factor of a product has some probability.</summary>
internal sealed class FactorRange
{
    /// <summary>These stand for an end at 0 or at infinity. They outweigh any constant that a formula is likely to have.</summary>
    private const double Tiny = 1e-100, Huge = 1e100;

    /// <summary>An end of a density has no probability of its own, so a value this share inside it is taken.</summary>
    private const double Inset = 1e-9;

    /// <summary>Only the support is read, so a coarse integral will do.</summary>
    private static readonly Precision Coarse = Precision.Absolute(1e-9);

    private FactorRange(IEnumerable<Wide> values)
    {
        IEnumerable<IGrouping<int, Wide>> sides = values.Where(value => !value.IsZero).GroupBy(value => value.Sign);
        Values = [.. sides.SelectMany(side => new[] { side.Aggregate(Wide.Min), side.Aggregate(Wide.Max) }).Distinct()];
    }

    /// <summary>At most four values, none of them 0.</summary>
    public IReadOnlyList<Wide> Values { get; }

    public static FactorRange Of(Declaration factor, Budget budget)
    {
        Law law = LawBuilder.Build(factor, Coarse, budget);
        List<Wide> values = [.. law.Atoms.Positions.Select(x => (Wide)x)];
        values.AddRange(law.Unbounded.Below ? [-Huge] : []);
        values.AddRange(law.Unbounded.Above ? [Huge] : []);
        foreach (Section section in law.Continuum.Sections.Where(section => section.IsPositive))
        {
            bool counts = section.Count is not null;
            Wide last = counts ? section.To - 1 : section.To;
            values.AddRange(PositiveEnds(section.From, last, counts));
            values.AddRange(PositiveEnds(-last, -section.From, counts).Select(size => -size));
        }

        return new(values);
    }

    public FactorRange Times(FactorRange other) => new(Values.SelectMany(value => other.Values.Select(factor => value * factor)));

    public FactorRange Reciprocal() => new(Values.Select(value => 1 / value));

    private static Wide[] PositiveEnds(Wide from, Wide to, bool counts)
    {
        Wide least = from.Sign > 0 ? from : counts ? 1 : Tiny;
        Wide greatest = to.IsFinite ? to : Huge;
        return to.Sign <= 0 ? [] : counts ? [least, greatest] : [least * (1 + Inset), greatest * (1 - Inset)];
    }
}
