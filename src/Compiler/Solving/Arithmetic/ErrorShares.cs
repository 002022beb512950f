using Variates.Compiler.Laws;

namespace Variates.Compiler.Solving;

/// <summary>
/// The error allowed in u, and its shares. With <paramref name="KeepsTails"/> it is in proportion to the nearer tail. The shares add
/// up to about half the tolerance, since the total by which a law is divided has an error too.
/// </summary>
internal sealed record ErrorShares(double Tolerance, bool KeepsTails)
{
    /// <summary>The relative error allowed in one value of a formula.</summary>
    public double OfValues => Tolerance / 32;

    /// <summary>The error allowed in a panel as a share of its own mass, and again in all panels as a share of the total.</summary>
    public double OfPanels => Tolerance / 8;

    /// <summary>The relative error at which the search for a quantile stops.</summary>
    public double OfRoots => Tolerance / 16;

    /// <summary>The share of the total that may be lost even in the farthest tail.</summary>
    public double Negligible => KeepsTails ? OfPanels * LawSummary.LeastUniform : OfPanels;
}
