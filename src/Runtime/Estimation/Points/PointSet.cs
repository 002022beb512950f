namespace Variates;

/// <summary>Points of the unit cube that are each uniform, but together more evenly spread than independent ones.</summary>
internal abstract class PointSet
{
    /// <summary>Writes the next points, one after another.</summary>
    public abstract void Fill(Span<double> points);
}
