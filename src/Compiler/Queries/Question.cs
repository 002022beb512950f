namespace Variates.Compiler.Queries;

/// <summary>What can be asked of a law at a point.</summary>
internal enum Question
{
    Cdf,
    Survival,
    Density,
    Probability,
    LogDensity,
    LogProbability,
}
