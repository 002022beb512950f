using Variates.Compiler.Numerics;

namespace Variates.Compiler.Laws;

/// <summary>Masses in order, summed from both ends so that each tail keeps its relative accuracy.</summary>
internal sealed class RunningTotals
{
    public RunningTotals(IReadOnlyList<Wide> masses)
    {
        Below = new Wide[masses.Count + 1];
        Above = new Wide[masses.Count + 1];
        for (int i = 0, j = masses.Count - 1; j >= 0; i++, j--)
        {
            Below[i + 1] = Below[i] + masses[i];
            Above[j] = Above[j + 1] + masses[j];
        }
    }

    /// <summary>The sum of the masses before each index.</summary>
    public Wide[] Below { get; }

    /// <summary>The sum of the masses from each index on.</summary>
    public Wide[] Above { get; }
}
