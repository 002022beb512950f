namespace Variates.Compiler.Specs;

/// <summary>
/// Counts the work done on one model, so that a limit falls at the same point on every machine. A unit is about one
/// arithmetic operation on wide numbers. Spending is also where cancellation is noticed.
/// </summary>
internal sealed class Budget(long limit, CancellationToken cancellation)
{
    /// <summary>About two seconds' work, which is enough for the moments of a hundred parts.</summary>
    private const long SpareWork = 100_000_000;

    /// <summary>A law with many parts is allowed more work, up to this. Past it, a refusal would take over two seconds.</summary>
    private const long MostRaised = 120_000_000;

    private long limit = limit;
    private Budget? spare;
    private bool isSpare;

    public long Spent { get; private set; }

    public long Limit
    {
        get => limit;
        set => limit = isSpare ? Math.Min(value, SpareWork) : value;
    }

    /// <summary>Whether the fault in flight is the budget's own, which nothing inside its limit may swallow.</summary>
    public bool IsSpent => Spent > Limit;

    /// <summary>
    /// The model's one allowance for refining its moments, so that no law is refused for that work. Its limit cannot be raised, and
    /// it is its own spare, so the work stays bounded however deeply laws are nested.
    /// </summary>
    public Budget Spare => isSpare ? this : spare ??= new(SpareWork, cancellation) { isSpare = true };

    public static Budget Unlimited() => new(long.MaxValue, CancellationToken.None);

    /// <summary>Raises the limit for further parts of a law, unless it is high already.</summary>
    public void Allow(long further) => Limit = Limit < MostRaised ? Math.Min(MostRaised, Limit + further) : Limit;

    public void Spend(long units)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += units;
        if (IsSpent)
        {
            string figure = FormattableString.Invariant($"{Limit:N0}");
            string message = $"The law takes more than the limit of {figure} operations to check and invert. "
                + "Simplify its formulas, narrow its ranges or raise Tolerance.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }
    }
}
