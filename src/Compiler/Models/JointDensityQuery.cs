using Variates.Compiler.Formulas;
using Variates.Compiler.Joints;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>The joint density of a vector's continuous part: lines and points have none. Not thread-safe.</summary>
internal sealed class JointDensityQuery
{
    private readonly JointLaw law;
    private readonly bool normalize;
    private readonly Tape density;
    private readonly Wide[] slots;
    private Wide? total;

    public JointDensityQuery(ModelSpec spec)
    {
        (law, normalize) = (JointLaw.Read(spec), spec.Normalize);
        slots = new Wide[law.SlotOf(law.Names.Count)];
        density = new(Algebra.Sum([.. law.Patches.Where(patch => patch.Sides.All(side => side.From != side.To)).Select(patch => patch.Sides.Aggregate(
            patch.Density,
            (inside, side) => Functions.Conditional.Of(
                Functions.And.Of(Functions.LessOrEqual.Of(side.From, new Variable(side.Slot)), Functions.LessOrEqual.Of(new Variable(side.Slot), side.To)), inside, 0)))]));
    }

    public double At(double[] point, double[] given)
    {
        for (int i = 0; i < given.Length + point.Length; i++)
        {
            total = i < given.Length && slots[i + 1] != given[i] ? null : total;
            slots[i + 1] = i < given.Length ? given[i] : point[i - given.Length];
        }

        Wide value = density.Evaluate(slots) / (total ??= normalize ? Total() : 1);
        return value.Sign > 0 ? (double)value : 0;
    }

    private Wide Total()
    {
        Wide[] inputs = [.. slots.Take(law.Inputs + 1)];
        return new Resolution(law, [inputs], Budget.Unlimited()).Total(inputs);
    }
}
