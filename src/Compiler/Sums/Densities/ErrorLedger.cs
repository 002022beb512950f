using System.Globalization;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Sums.Densities;

/// <summary>
/// Keeps the greatest error estimate of the steps of an expression. The verdict waits for the last step, so that the tolerance
/// that a refusal suggests is enough for all of them.
/// </summary>
internal sealed class ErrorLedger(double tolerance)
{
    /// <summary>The law may take this share of the tolerance. The rest is for the table that inverts it.</summary>
    private const double LawShare = 0.5;

    /// <summary>The loosest tolerance that a model may state.</summary>
    private const double GreatestTolerance = 1e-3;

    /// <summary>A looser tolerance loosens every step, so the one that is suggested leaves this factor in hand.</summary>
    private const double SuggestionMargin = 2;

    private double greatest;
    private (string Cause, Site Site) blamed;

    /// <summary>Refuses at once an error that no tolerance allows.</summary>
    public void Record(double error, string cause, Site site)
    {
        // Later steps inherit an error, so the first step to pass the tolerance is the one to blame.
        bool isWorst = !(error <= greatest);
        blamed = isWorst && greatest <= LawShare * tolerance ? (cause, site) : blamed;
        greatest = isWorst ? error : greatest;
        if (!(greatest <= LawShare * GreatestTolerance))
        {
            throw Refusal(greatest / LawShare);
        }
    }

    /// <summary>Refuses the law if its error is beyond the tolerance, once later sums have magnified it by a factor.</summary>
    public void Conclude(double growth)
    {
        double reached = growth * greatest / LawShare;
        if (reached > tolerance)
        {
            throw Refusal(reached);
        }
    }

    private static string Figure(double value) => value.ToString("0.#e-0", CultureInfo.InvariantCulture);

    private FaultException Refusal(double reached)
    {
        string accuracy = reached < 1
            ? $"This law can be computed only to {Figure(reached)} in u, not to {Figure(tolerance)}"
            : "This law cannot be computed";
        string remedy = reached <= GreatestTolerance
            ? $"Set Tolerance to {Figure(Math.Min(GreatestTolerance, SuggestionMargin * reached))} or more."
            : "Truncate or rescale its parts, or simulate it.";
        return new(Fault.Limit, blamed.Site, $"{accuracy}: {blamed.Cause}. {remedy}");
    }
}
