namespace Variates.Compiler.Conditionals;

/// <summary>What a method costs, in increasing order. The parts of a plan are drawn with no greater effort than its own.</summary>
internal enum Effort
{
    /// <summary>Arithmetic on the inputs, and tables that do not depend on them.</summary>
    Formula,

    /// <summary>Tables that follow the inputs. They are branch-free, but slow to build.</summary>
    Table,

    /// <summary>A number of steps that depends on the arguments.</summary>
    Loop,
}

/// <summary>One way to invert conditional laws.</summary>
/// <param name="Name">How a message refers to it.</param>
/// <param name="Effort">What it costs.</param>
/// <param name="Try">Gives a plan or a refusal for a law. The planner is for the parts of the law.</param>
internal sealed record Method(string Name, Effort Effort, Func<ConditionalLaw, Planner, Outcome> Try)
{
    /// <summary>Whether it can take a law that still has When conditions.</summary>
    public bool TakesConditions { get; init; }

    /// <summary>Whether it tabulates the law as it stands over the whole range of its inputs.</summary>
    public bool TabulatesAll { get; init; }
}
