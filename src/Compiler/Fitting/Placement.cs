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
    /// <summary>Two statistics of a standard member that differ by less than this are the same, as a symmetric law's mean and median are.</summary>
    private const double SameStatistic = 1e-13;

    /// <summary>Returns null if the targets do not fix the shift and the stretch that the family has.</summary>
    public static Placement? Of(IReadOnlyList<Target> targets, bool shifts, bool stretches)
    {
        // The outermost positions give the stretch with the least loss of digits.
        List<Target> positions = [.. targets.Where(target => target.IsPosition).OrderBy(target => target.Wanted is Number number ? number.Value : 0)];
        Target? anchor = shifts ? positions.FirstOrDefault() : new(true, 0, 0);
        Target? ruler = !stretches ? null : targets.FirstOrDefault(target => !target.IsPosition && !target.Wanted.Is(0))
            ?? positions.LastOrDefault(target => !ReferenceEquals(target, anchor)) ?? targets.FirstOrDefault(target => !target.IsPosition);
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
