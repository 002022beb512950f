using System.Globalization;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Sums.Densities;

/// <summary>The accuracy asked of one operation on laws, the text that asked for it, and the budget that it spends.</summary>
internal sealed record Effort(double Tolerance, Site Site, Budget Budget)
{
    /// <summary>A fit is this much finer than the tolerance, which leaves room for the errors of many steps to add up.</summary>
    private const double FitShare = 1e-3;

    /// <summary>Below the first, a logarithm in doubles is noise. Above the second, joints between patches would cost table cells.</summary>
    private const double LeastMisfit = 1e-13, GreatestMisfit = 1e-6;

    /// <summary>The loosest tolerance that a model may state.</summary>
    private const double GreatestTolerance = 1e-3;

    /// <summary>The relative error allowed in a fitted density.</summary>
    public double Misfit => Math.Max(LeastMisfit, Math.Min(GreatestMisfit, FitShare * Tolerance / Growth));

    /// <summary>How many times later steps will magnify an error that is made now.</summary>
    public double Growth { get; init; } = 1;

    public void Spend(long units) => Budget.Spend(units);

    /// <summary>Refuses the law if an estimate of its error in u is beyond the tolerance.</summary>
    public void Require(double error, string cause)
    {
        if (error <= Tolerance)
        {
            return;
        }

        string remedy = 2 * error <= GreatestTolerance
            ? $"Set Tolerance to {Figure(Math.Min(GreatestTolerance, 4 * error))} or more."
            : "Truncate its parts, or simulate it.";
        throw Refusal($"This law can be computed only to {Figure(error)} in u, not to {Figure(Tolerance)}: {cause}. {remedy}");
    }

    public FaultException Refusal(string message) => new(Fault.Limit, Site, message);

    private static string Figure(double value) => value.ToString("0e-0", CultureInfo.InvariantCulture);
}
