using System.Runtime.CompilerServices;
using Variates.Compiler.Formulas;
using Variates.Compiler.Joints;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Solving;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>
/// The joint density of a vector's continuous part: lines and points have none. Thread-safe, with no lock. It allocates only to
/// integrate a law that is normalized, when first asked and again when the inputs change.
/// </summary>
internal sealed unsafe class JointDensityQuery
{
    /// <summary>The bound on the relative error above which a density is computed again in wide numbers.</summary>
    private const double Accuracy = 1e-14;

    private readonly JointLaw law;
    private readonly bool normalize;
    private readonly Quantity density;
    private volatile KnownTotal? known;

    public JointDensityQuery(ModelSpec spec)
    {
        (law, normalize) = (JointLaw.Read(spec), spec.Normalize);
        IEnumerable<Patch> areas = law.Patches.Where(patch => patch.Sides.All(side => side.From != side.To));
        density = new(Algebra.Sum([.. areas.Select(patch => patch.Sides.Aggregate(patch.Density, Confined))]), Accuracy);
    }

    [SkipLocalsInit]
    public double At(double* point, double* given)
    {
        double* slots = stackalloc double[law.SlotOf(law.Names.Count)];
        for (int i = 0; i < law.Inputs + law.Names.Count; i++)
        {
            slots[i + 1] = i < law.Inputs ? given[i] : point[i - law.Inputs];
        }

        Wide value = normalize ? density.Near(slots) / TotalAt(given) : density.Near(slots);
        return value.Sign > 0 ? (double)value : 0;
    }

    public double At(double[] point, double[] given)
    {
        fixed (double* coordinates = point, inputs = given)
        {
            return At(coordinates, inputs);
        }
    }

    private static Expr Confined(Expr density, Side side)
    {
        var x = new Variable(side.Slot);
        Expr isInside = Functions.And.Of(Functions.LessOrEqual.Of(side.From, x), Functions.LessOrEqual.Of(x, side.To));
        return Functions.Conditional.Of(isInside, density, 0);
    }

    private Wide TotalAt(double* given)
    {
        KnownTotal? last = known;
        for (int i = 0; i < law.Inputs && last is not null; i++)
        {
            last = last.Slots[i + 1] == given[i] ? last : null;
        }

        if (last is null)
        {
            var slots = new Wide[law.Inputs + 1];
            for (int i = 0; i < law.Inputs; i++)
            {
                slots[i + 1] = given[i];
            }

            known = last = new(slots, new Resolution(law, [slots], Budget.Unlimited()).Total(slots));
        }

        return last.Total;
    }

    private sealed record KnownTotal(Wide[] Slots, Wide Total);
}
