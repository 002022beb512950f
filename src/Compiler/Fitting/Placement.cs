using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Fitting;

/// <summary>A value that the fitted law must have, beside the value that the standard member has.</summary>
/// <param name="IsPosition">True if it moves with the law, as a mean does, and false if it only stretches, as a deviation does.</param>
/// <param name="Wanted">The value that was stated.</param>
/// <param name="Standard">The value before the member is shifted and stretched.</param>
internal sealed record Target(bool IsPosition, Expr Wanted, Expr Standard);

/// <summary>The shift and stretch that take a standard member to some of its targets, and what they leave of the others.</summary>
internal sealed record Placement(Expr Shift, Expr Stretch, IReadOnlyList<Target> Unmet)
{
    /// <summary>Two statistics that differ by less than this are the same, as the mean and median of a symmetric law are.</summary>
    private const double SameStatistic = 1e-13;

    /// <summary>Returns null if the targets do not fix the shift and the stretch that the family has.</summary>
    public static Placement? Of(IReadOnlyList<Target> targets, bool shifts, bool stretches)
    {
        // The outermost positions give the stretch with the least loss of digits.
        static Wide Place(Target target) => target.Wanted is Number number ? number.Value : 0;
        List<Target> positions = [.. targets.Where(target => target.IsPosition).OrderBy(Place)];
        Target? anchor = shifts ? positions.FirstOrDefault() : new(true, 0, 0);
        Target? farthest = positions.LastOrDefault(target => !ReferenceEquals(target, anchor));
        List<Target> lengths = [.. targets.Where(target => !target.IsPosition)];

        // The anchor fixes the shift, and the ruler the stretch. A length of 0 would shrink the law to a point, so it is tried last.
        Target? ruler = stretches ? lengths.Find(target => !target.Wanted.Is(0)) ?? farthest ?? lengths.FirstOrDefault() : null;
        if (anchor is null || (stretches && ruler is null))
        {
            return null;
        }

        Expr stretch = 1;
        if (ruler is not null)
        {
            Expr standard = ruler.IsPosition ? ruler.Standard - anchor.Standard : ruler.Standard;
            if (standard is Number { Value: var length } && (length.IsZero || (shifts && Wide.Abs(length) < SameStatistic)))
            {
                return null;
            }

            stretch = (ruler.IsPosition ? ruler.Wanted - anchor.Wanted : ruler.Wanted) / standard;
        }

        Target[] unmet = [.. targets.Where(target => !ReferenceEquals(target, anchor) && !ReferenceEquals(target, ruler))];
        return new(anchor.Wanted - (stretch * anchor.Standard), stretch, unmet);
    }

    /// <summary>A parameter of the standard member, as it is after the shift and stretch.</summary>
    public Expr Move(Dimension dimension, Expr standard) => dimension switch
    {
        Dimension.Position => Shift + (Stretch * standard),
        Dimension.Length => Stretch * standard,
        Dimension.Rate => standard / Stretch,
        Dimension.LogLength => standard + Functions.Log.Of(Stretch),
        _ => standard,
    };
}
