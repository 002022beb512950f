using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates;

/// <summary>
/// Atoms and evenly filled intervals in increasing order, in wide numbers. It lives only while a <see cref="TableLaw"/> is made.
/// </summary>
internal sealed class Polyline
{
    private readonly Stretch[] stretches;

    /// <param name="parts">Each with a positive weight; an atom has From equal to To.</param>
    public Polyline(List<(double From, double To, Wide Weight)> parts)
    {
        Wide total = parts.Aggregate(Wide.Zero, (sum, part) => sum + part.Weight), running = 0;
        stretches = new Stretch[parts.Count];
        for (int i = 0; i < stretches.Length; i++)
        {
            (double from, double to, Wide weight) = parts[i];
            stretches[i] = new(from == to ? StretchKind.Atom : StretchKind.Line, running / total, weight / total, 0, from, to);
            running += weight;
        }

        // Summed from its own end, the upper tail keeps its relative accuracy.
        running = 0;
        for (int i = stretches.Length - 1; i >= 0; i--)
        {
            stretches[i] = stretches[i] with { Above = running / total };
            running += parts[i].Weight;
        }
    }

    public IReadOnlyList<Stretch> Stretches => stretches;

    public (double Mean, double Variance) Moments()
    {
        Wide mean = stretches.Aggregate(Wide.Zero, (sum, part) => sum + (part.Mass * (part.From + part.To) * 0.5)), variance = 0;
        foreach (Stretch part in stretches)
        {
            Wide offset = ((part.From + part.To) * 0.5) - mean, width = part.To - part.From;
            variance += part.Mass * ((offset * offset) + (width * width / 12));
        }

        return ((double)mean, (double)variance);
    }
}
