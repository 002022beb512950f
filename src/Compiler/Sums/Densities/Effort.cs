using Variates.Compiler.Specs;

namespace Variates.Compiler.Sums.Densities;

/// <summary>The accuracy asked of one operation on laws, the text that asked for it, and the budget that it spends.</summary>
internal sealed record Effort(double Tolerance, Site Site, Budget Budget)
{
    /// <summary>A fit is this much finer than the tolerance, which leaves room for the errors of many steps to add up.</summary>
    private const double FitShare = 1e-3;

    /// <summary>Below the first, a logarithm in doubles is noise. Above the second, joints between patches cost table cells.</summary>
    private const double LeastMisfit = 1e-13, GreatestMisfit = 1e-6;

    /// <summary>The share of the tolerance that one step may spend on leaving out or moving light atoms.</summary>
    private const double LossShare = 0.01;

    /// <summary>How many times later steps will magnify an error that is made now.</summary>
    public double Growth { get; init; } = 1;

    /// <summary>
    /// The share of the result that later steps keep and scale up to 1. A fit has relative accuracy, which that leaves as it is.
    /// Mass that is left out or moved is a loss in absolute terms, and counts in proportion to this share.
    /// </summary>
    public double Kept { get; init; } = 1;

    /// <summary>The error estimates of the whole expression. Every copy of this record shares them.</summary>
    public ErrorLedger Ledger { get; } = new(Tolerance);

    /// <summary>The relative error allowed in a fitted density.</summary>
    public double Misfit => Math.Max(LeastMisfit, Math.Min(GreatestMisfit, FitShare * Tolerance / Growth));

    /// <summary>The mass that one step may leave out or move without coming near the tolerance.</summary>
    public double HarmlessLoss => LossShare * Tolerance * Kept / Growth;

    public void Spend(long units) => Budget.Spend(units);

    /// <summary>Records the estimated error in u of a step's result, and what a refusal would give as its cause.</summary>
    public void Record(double error, string cause) => Ledger.Record(error, cause, Site);

    /// <summary>Records a loss of mass, and returns it as an error in u.</summary>
    public double RecordLoss(double mass, string cause)
    {
        Record(mass / Kept, cause);
        return mass / Kept;
    }

    /// <summary>Runs a step that has an alternative, and returns null if it fails. A spent budget still ends the work.</summary>
    public T? Attempt<T>(Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (FaultException) when (!Budget.IsSpent)
        {
            return null;
        }
    }

    public FaultException Refusal(string message) => new(Fault.Limit, Site, message);
}
