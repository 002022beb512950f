using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The values that the inputs of a law can take together. An axis comes after those that bound it, and
/// <paramref name="Feasible"/> holds of the values that can occur.
/// </summary>
internal sealed record InputSpace(IReadOnlyList<Axis> Axes, Expr Feasible)
{
    /// <summary>Past this many boxes, the proofs take an input's extents together with the gaps between them.</summary>
    private const int MostDomains = 256;

    public string[] Names => [.. Axes.OrderBy(axis => axis.Input).Select(axis => axis.Name)];

    /// <summary>The axes that a declaration reads, with those that bound them.</summary>
    public List<Axis> UsedBy(Declaration declaration)
    {
        List<Axis> used = [];
        foreach (Axis axis in Axes.Reverse())
        {
            if (declaration.Uses(axis.Slot) || used.Any(later => later.Bounds is var (from, to) && (from.Uses(axis.Slot) || to.Uses(axis.Slot))))
            {
                used.Insert(0, axis);
            }
        }

        return used;
    }

    /// <summary>The conditions of <see cref="Feasible"/> that read no other axes than these.</summary>
    public Expr FeasibleAmong(IReadOnlyList<Axis> axes)
    {
        Expr Among(Expr condition) => condition.As(Functions.And) is { } both ? Functions.And.Of(Among(both[0]), Among(both[1]))
            : Axes.Except(axes).Any(axis => condition.Uses(axis.Slot)) ? 1 : condition;
        return Among(Feasible);
    }

    /// <summary>Boxes that together cover the given axes.</summary>
    public IEnumerable<Domain> Domains(IReadOnlyList<Axis> axes)
    {
        List<Side[]> boxes = [[]];
        foreach (Axis axis in axes)
        {
            IReadOnlyList<Extent> extents = boxes.Count * axis.Extents.Count <= MostDomains ? axis.Extents
                : [Extent.Between(axis.Extents[0].Low, axis.Extents[axis.Extents.Count - 1].High, axis.Extents.All(extent => extent.Integers))];
            boxes = [.. boxes.SelectMany(box => extents.Select(extent => (Side[])[.. box, SideOf(axis, extent)]))];
        }

        Expr feasible = FeasibleAmong(axes);
        return boxes.Select(box => new Domain(box, feasible, Names));
    }

    private static Side SideOf(Axis axis, Extent extent)
    {
        Expr low = Wide.FromDecimal(extent.Low), high = Wide.FromDecimal(extent.High);
        if (axis.Bounds is var (from, to) && !extent.IsPoint)
        {
            (low, high) = (axis.Extents.Count == 1 ? from : Functions.Max.Of(low, from), axis.Extents.Count == 1 ? to : Functions.Min.Of(high, to));
        }

        return new(axis.Slot, low, high, extent.Integers && !extent.IsPoint);
    }
}
