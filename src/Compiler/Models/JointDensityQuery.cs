using Variates.Compiler.Formulas;
using Variates.Compiler.Joints;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>The joint density of a vector's continuous part: lines and points have none. Threads take turns.</summary>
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

    public unsafe double At(double* point, double* given)
    {
        lock (slots)
        {
            for (int i = 0; i < law.Inputs; i++)
            {
                total = slots[i + 1] == given[i] ? total : null;
                slots[i + 1] = given[i];
            }

            for (int i = 0; i < law.Names.Count; i++)
            {
                slots[law.SlotOf(i)] = point[i];
            }

            Wide value = density.Evaluate(slots) / (total ??= normalize ? Total() : 1);
            return value.Sign > 0 ? (double)value : 0;
        }
    }

    public unsafe double At(double[] point, double[] given)
    {
        fixed (double* coordinates = point, inputs = given)
        {
            return At(coordinates, inputs);
        }
    }

    private Wide Total()
    {
        Wide[] inputs = [.. slots.Take(law.Inputs + 1)];
        return new Resolution(law, [inputs], Budget.Unlimited()).Total(inputs);
    }
}
