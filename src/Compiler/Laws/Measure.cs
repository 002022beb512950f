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
        Atoms.AddRange(other.Atoms);
        Sections.AddRange(other.Sections);
        Error += other.Error;
        Unbounded = (Unbounded.Below || other.Unbounded.Below, Unbounded.Above || other.Unbounded.Above);
    }
}
