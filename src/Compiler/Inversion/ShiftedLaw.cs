using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Inversion;

/// <summary>
/// A count less a whole number. The few ulp that a curve may be off would, for counts near 1e12 that spread over only
/// millions, carry some draws across an integer that the tolerance does not allow. Near 0 the ulp are small enough.
/// </summary>
internal sealed class ShiftedLaw(IInvertible law, double shift) : IInvertible
{
    // A count is shifted if it lies more than this many times its own width from 0, where the shift gains four bits or more.
    private const double FarWidths = 16;

    public IReadOnlyList<Stretch> Stretches { get; } =
        [.. law.Stretches.Select(stretch => stretch with { From = stretch.From - shift, To = stretch.To - shift })];

    public bool Floored => law.Floored;

    /// <summary>Returns the shift that a law gains by, or 0.</summary>
    public static double ShiftFor(IInvertible law, List<Reach> reaches)
    {
        if (!law.Floored)
        {
            return 0;
        }

        Reach first = reaches[0], last = reaches[reaches.Count - 1];
        double least = Math.Floor((double)first.At(first.First)), greatest = (double)last.At(last.Last);
        return Math.Abs(least) > FarWidths * (greatest - least) ? least : 0;
    }

    public Wide Quantile(int stretch, Wide tail, bool upper) => law.Quantile(stretch, tail, upper) - shift;
}
