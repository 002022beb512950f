using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>Atoms and integrated sections, in any order and of any total: one piece of a law, or several put together.</summary>
internal sealed class Measure
{
    public List<(double X, Wide Mass)> Atoms { get; } = [];

    public List<Section> Sections { get; } = [];

    /// <summary>An estimate of the error in the total.</summary>
    public Wide Error { get; set; }

    /// <summary>Whether a count goes on for ever past the atoms listed, with too little mass to list.</summary>
    public (bool Below, bool Above) Unbounded { get; set; }

    /// <summary>
    /// The moments of the measure scaled to a total of 1, where they are known better than its atoms and panels give them.
    /// </summary>
    public (Wide Mean, Wide Variance)? Moments { get; set; }

    public Wide AtomMass => Atoms.Aggregate(Wide.Zero, (sum, atom) => sum + atom.Mass);

    public Wide Mass => Sections.Aggregate(AtomMass, (sum, section) => sum + section.Mass);

    public void Multiply(Wide factor)
    {
        for (int i = 0; i < Atoms.Count; i++)
        {
            Atoms[i] = (Atoms[i].X, Atoms[i].Mass * factor);
        }

        Sections.ForEach(section => section.Multiply(factor));
        Error *= factor;
    }

    public void Add(Measure other)
    {
        if (Moments is not null || other.Moments is not null)
        {
            Moments = Pool(this, other);
        }

        Atoms.AddRange(other.Atoms);
        Sections.AddRange(other.Sections);
        Error += other.Error;
        Unbounded = (Unbounded.Below || other.Unbounded.Below, Unbounded.Above || other.Unbounded.Above);
    }

    private static (Wide Mean, Wide Variance)? Pool(Measure first, Measure second)
    {
        (Wide firstMass, Wide secondMass) = (first.Mass, second.Mass);
        if (firstMass.IsZero || secondMass.IsZero)
        {
            return firstMass.IsZero ? second.Moments : first.Moments;
        }

        (Wide firstMean, Wide firstVariance) = LawSummary.Moments(first);
        (Wide secondMean, Wide secondVariance) = LawSummary.Moments(second);
        Wide share = firstMass / (firstMass + secondMass);
        Wide mean = (share * firstMean) + ((1 - share) * secondMean);
        Wide within = (share * firstVariance) + ((1 - share) * secondVariance);
        Wide gap = firstMean - secondMean;
        return (mean, mean.IsNaN ? mean : within.IsFinite ? within + (share * (1 - share) * gap * gap) : within);
    }
}
