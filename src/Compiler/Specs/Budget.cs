namespace Variates.Compiler.Specs;

/// <summary>
/// Counts the work done on one model, so that a limit falls at the same point on every machine. A unit is about one
/// arithmetic operation on wide numbers. Spending is also where cancellation is noticed.
/// </summary>
internal sealed class Budget(long limit, CancellationToken cancellation)
{
    public long Spent { get; private set; }

    public long Limit { get; set; } = limit;

    public static Budget Unlimited() => new(long.MaxValue, CancellationToken.None);

    public void Spend(long units)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += units;
        if (Spent > Limit)
        {
            string limit = FormattableString.Invariant($"{Limit:N0}");
            string message = $"The law takes more than the limit of {limit} operations to check and invert. "
                + "Simplify its formulas, narrow its ranges or raise Tolerance.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }
    }
}
