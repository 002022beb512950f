using Variates.Compiler.Laws;
using Variates.Compiler.Laws.Code;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates;

public static partial class Sampler
{
    /// <summary>Makes a sampler from a density in C# code, which is scaled to a total of 1.</summary>
    /// <remarks>
    /// The function is only sampled, so a narrow peak can be missed unless a hint names it. The sampler keeps the function, and
    /// calls it again to answer <c>Density</c>.
    /// </remarks>
    /// <param name="density">The density, up to a factor. It must give the same value whenever it gets the same x.</param>
    /// <param name="from">The lower end of the range, which may be infinite.</param>
    /// <param name="to">The upper end of the range, which may be infinite.</param>
    /// <param name="hints">The places of narrow peaks, kinks, jumps and poles.</param>
    /// <exception cref="LawException">The range is empty, the function is negative or NaN, or its total is 0 or infinite.</exception>
    public static Sampler<double> FromDensity(Func<double, double> density, double from, double to, params double[] hints)
    {
        _ = density ?? throw new ArgumentNullException(nameof(density));
        _ = hints ?? throw new ArgumentNullException(nameof(hints));
        return Checked(() => FromCode(budget => CodeLaws.OfDensity(density, from, to, hints, budget)));
    }

    /// <summary>Makes a sampler from a CDF in C# code, which is shifted and scaled to rise from 0 to 1. A jump is an atom.</summary>
    /// <remarks>A double near 1 has no digits for the upper tail, so the accuracy in u is absolute.</remarks>
    /// <param name="cdf">A function that never falls. It must give the same value whenever it gets the same x.</param>
    /// <param name="from">The lower end of the range, which may be infinite.</param>
    /// <param name="to">The upper end of the range, which may be infinite.</param>
    /// <param name="hints">The places of jumps, kinks and steep rises.</param>
    /// <exception cref="LawException">The range is empty, or the function falls, is not finite or never rises.</exception>
    public static Sampler<double> FromCdf(Func<double, double> cdf, double from, double to, params double[] hints)
    {
        _ = cdf ?? throw new ArgumentNullException(nameof(cdf));
        _ = hints ?? throw new ArgumentNullException(nameof(hints));
        return Checked(() => FromCode(budget => CodeLaws.OfCdf(cdf, from, to, hints, budget)));
    }

    private static Sampler<double> FromCode(Func<Budget, Law> integrate)
    {
        var budget = new Budget(ModelCompiler.UnconditionalWork, CancellationToken.None);
        Law law = integrate(budget);
        CompiledModel model = FixedLawCompiler.Invert(law, new ModelSpec(), ValueKind.Double, budget);

        // The law charges this budget for every later question too, and those must never run out.
        budget.Limit = long.MaxValue;
        return new(model, () => new(law), () => null);
    }
}
