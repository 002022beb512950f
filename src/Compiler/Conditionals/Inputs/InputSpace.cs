using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>The values that the inputs of a law can take together.</summary>
/// <param name="Axes">The inputs. An axis comes after those that bound it.</param>
/// <param name="Feasible">Holds of the values of parents that can occur together.</param>
internal sealed record InputSpace(IReadOnlyList<Axis> Axes, Expr Feasible)
{
    /// <summary>Past this many boxes, the proofs take an input's extents together with the gaps between them.</summary>
    private const int MostDomains = 256;

    /// <summary>What every call checks of its arguments, and the compiler therefore assumes.</summary>
    public Expr Required { get; init; } = 1;

    public string[] Names => [.. Axes.OrderBy(axis => axis.Input).Select(axis => axis.Name)];

    /// <summary>The axes that a declaration reads, with those that bound them or share a required condition with them.</summary>
    public List<Axis> UsedBy(Declaration declaration)
    {
        List<Axis> used = [.. Axes.Where(axis => declaration.Uses(axis.Slot))];
        Expr[] conditions = [.. Required.Conjuncts()];
        bool Limits(Axis axis, Axis other) =>
            (other.Bounds is var (from, to) && (from.Uses(axis.Slot) || to.Uses(axis.Slot)))
            || conditions.Any(condition => condition.Uses(axis.Slot) && condition.Uses(other.Slot));
        while (Axes.Except(used).FirstOrDefault(axis => used.Any(other => Limits(axis, other))) is { } limiting)
        {
            used.Add(limiting);
        }

        return [.. Axes.Where(used.Contains)];
    }

    /// <summary>All that is known of these axes together: the feasible and required conditions that read no others.</summary>
    public Expr PossibleAmong(IReadOnlyList<Axis> axes) => Functions.And.Of(Among(Feasible, axes), RequiredAmong(axes));

    public Expr RequiredAmong(IReadOnlyList<Axis> axes) => Among(Required, axes);

    /// <summary>Boxes that together cover the given axes.</summary>
    public IEnumerable<Domain> Domains(IReadOnlyList<Axis> axes)
    {
        List<Side[]> boxes = [[]];
        foreach (Axis axis in axes)
        {
            IReadOnlyList<Extent> extents = boxes.Count * axis.Extents.Count <= MostDomains ? axis.Extents : [axis.Hull];
            boxes = [.. boxes.SelectMany(box => extents.Select(extent => (Side[])[.. box, SideOf(axis, extent)]))];
        }

        Expr possible = PossibleAmong(axes);
        return boxes.Select(box => new Domain(box, possible, Names));
    }

    private static Side SideOf(Axis axis, Extent extent)
    {
        Expr low = Wide.FromDecimal(extent.Low), high = Wide.FromDecimal(extent.High);
        if (axis.Bounds is var (from, to) && !extent.IsPoint)
        {
            bool alone = axis.Extents.Count == 1;
            low = alone ? from : Functions.Max.Of(low, from);
            high = alone ? to : Functions.Min.Of(high, to);
        }

        return new(axis.Slot, low, high, extent.Integers && !extent.IsPoint);
    }

    private Expr Among(Expr condition, IReadOnlyList<Axis> axes)
    {
        if (condition.As(Functions.And) is { } both)
        {
            return Functions.And.Of(Among(both[0], axes), Among(both[1], axes));
        }

        return Axes.Except(axes).Any(axis => condition.Uses(axis.Slot)) ? 1 : condition;
    }
}
