using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Joints;

/// <summary>Points of a patch at which formulas are compared. Each holds a value for every slot, the inputs included.</summary>
internal sealed class PatchPoints(Patch patch, IReadOnlyList<Wide[]> inputs)
{
    /// <summary>On the whole line a point lies no farther out than this, where exp(−x²) is still easy to integrate.</summary>
    private const double Farthest = 30;

    /// <summary>Shares of the way along a side. None is a round number, at which two different formulas might agree.</summary>
    private static readonly double[] InnerShares = [0.4713904, 0.1622777, 0.8392868, 0.0137, 0.9871];

    private static readonly double[] OuterShares = [1e-60, 0.4713904, 1 - 1e-9];

    /// <summary>Returns points that are spread through the patch.</summary>
    public IEnumerable<Wide[]> Inside() => At(InnerShares);

    /// <summary>Returns points next to the ends of the sides, where a closed form may cancel.</summary>
    public IEnumerable<Wide[]> NearEnds() => At(OuterShares);

    private static Wide Along(Wide from, Wide to, double share)
    {
        double odds = share / (1 - share);
        return (from.IsFinite, to.IsFinite) switch
        {
            (true, true) => from + (share * (to - from)),
            (true, false) => from + odds,
            (false, true) => to - odds,
            _ => Math.Max(-Farthest, Math.Min(Farthest, DoubleMath.Log(odds))),
        };
    }

    /// <summary>From one side to the next, the first round of points steps through the shares by one, and the second by two.</summary>
    private IEnumerable<Wide[]> At(double[] shares)
    {
        for (int n = 0; n < 2 * shares.Length; n++)
        {
            int stride = 1 + (n / shares.Length);
            Wide[] point = [.. inputs[n % inputs.Count], .. new Wide[patch.Sides.Count]];
            for (int i = 0; i < patch.Sides.Count; i++)
            {
                Side side = patch.Sides[i];
                double share = shares[(n + (i * stride)) % shares.Length];
                point[side.Slot] = Along(new Tape(side.From).Evaluate(point), new Tape(side.To).Evaluate(point), share);
            }

            yield return point;
        }
    }
}
