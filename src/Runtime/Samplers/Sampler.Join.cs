using Variates.Compiler.Copulas;
using Variates.Compiler.Specs;

namespace Variates;

public static partial class Sampler
{
    /// <summary>Ties laws together by a copula, and leaves each its own law. A draw takes one word for each part.</summary>
    /// <param name="copula"><c>"gaussian"</c>, <c>"t(4)"</c>, <c>"clayton(2)"</c>, <c>"gumbel(1.5)"</c> or <c>"frank(5)"</c>.</param>
    /// <param name="matrix">The correlations of a Gaussian or t copula, and null for the others.</param>
    /// <param name="parts">Two or more samplers, tables or models' laws.</param>
    /// <exception cref="LawException">
    /// The copula or its matrix is wrong. <see cref="Correlations.Nearest"/> mends an impossible one.
    /// </exception>
    public static VectorSampler<T> Join<T>(string copula, double[,]? matrix, params IUnivariateDistribution<T>[] parts)
        where T : unmanaged
    {
        _ = copula ?? throw new ArgumentNullException(nameof(copula));
        IUnivariateDistribution<T>[] own = [.. parts ?? throw new ArgumentNullException(nameof(parts))];
        if (Array.IndexOf(own, null) is >= 0 and int missing)
        {
            throw new ArgumentException($"Part {missing} is null.", nameof(parts));
        }

        var spec = new CopulaSpec(0, copula, own.Length);
        if (matrix is not null)
        {
            spec = spec with { Correlation = Correlations.EntriesOf(matrix) };
        }

        CopulaPlan plan = Checked(() => CopulaCompiler.Compile(spec, CancellationToken.None));
        return new(new CopulaRecursion<T>(plan, own));
    }
}
