namespace Variates.Compiler.Conditionals;

/// <summary>How long the search for a branch-free sampler may go on, and how large a table it may make.</summary>
/// <param name="Work">The work for all tables over the inputs together. A second is about a hundred million.</param>
/// <param name="TableBytes">The size of all tables of a sampler.</param>
internal sealed record SearchLimits(long Work, int TableBytes)
{
    /// <summary>For a law that can loop instead. With its checks, a model then builds in about three seconds at most.</summary>
    public static SearchLimits Usual { get; } = new(160_000_000, 2 << 20);

    /// <summary>For a named family, whose loop is quick and needs no table, so that only a smaller one is worth its space.</summary>
    public static SearchLimits ForFamily { get; } = Usual with { TableBytes = 768 << 10 };

    /// <summary>For a law that must not loop, or cannot. Only the model's budget and the limits of each table remain.</summary>
    public static SearchLimits Widest { get; } = new(long.MaxValue / 2, int.MaxValue);
}
