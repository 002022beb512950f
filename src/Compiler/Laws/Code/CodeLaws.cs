using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Code;

/// <summary>
/// Makes laws from C# functions, scaled to a total of 1. Nothing can be proved of code, so it is sampled, and a feature that lies
/// between the samples is missed unless a hint names it. What the function throws is passed on.
/// </summary>
internal static class CodeLaws
{
    /// <summary>The law keeps the function, and calls it for its density.</summary>
    /// <exception cref="FaultException">The function is negative or undefined, or its total is 0 or diverges.</exception>
    public static Law OfDensity(Func<double, double> density, double from, double to, IReadOnlyList<double> hints, Budget budget) =>
        new SampledDensity(new(density, from, to, hints, budget), from, to, hints, budget).Build();

    /// <summary>A jump of the function is an atom. The law does not keep the function.</summary>
    /// <exception cref="FaultException">The function falls, is undefined, or never rises.</exception>
    public static Law OfCdf(Func<double, double> cdf, double from, double to, IReadOnlyList<double> hints, Budget budget) =>
        new SampledCdf(new(cdf, from, to, hints, budget), from, to, hints, budget).Build();
}
