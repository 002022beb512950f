namespace Playground;

/// <summary>A law that the page offers to start from.</summary>
internal sealed record Example(string Field, string Name, string Text)
{
    /// <summary>The page opens on the first. Bogdan's are from NASA Technical Paper 1859.</summary>
    public static IReadOnlyList<Example> All { get; } =
    [
        new("Papers", "Bogdan's atom and tail", "mixture(0.5: -1, 0.5: exponential(1))"),
        new("Papers", "Latitude on a sphere", "density(cos(x), -pi/2, pi/2)"),
        new("Papers", "Energy of an ion", "mixture(0.5: -2, 0.5: uniform(0, 1))"),
        new("Risk", "Loss from two percentiles", "lognormal(p5: 1e5, p95: 1e6)"),
        new("Risk", "Days for a task", "pert(p10: 4, mode: 5, p90: 9)"),
        new("Risk", "Capped claim", "min(pareto(1, 2), 5)"),
        new("Games", "Three dice", "sum(3, discreteuniform(1, 6))"),
        new("Games", "Better of two d20", "max(discreteuniform(1, 20), discreteuniform(1, 20))"),
        new("Games", "Miss, hit or critical", "mixture(0.2: 0, 0.7: normal(30, 5), 0.1: normal(70, 8))"),
        new("Load tests", "Latency", "lognormal(median: 20, p99: 250)"),
        new("Load tests", "Cache hit or miss", "mixture(0.8: gamma(shape: 4, scale: 2), 0.2: gamma(shape: 20, scale: 2))"),
        new("Load tests", "Requests in a second", "poisson(30)"),
    ];
}
