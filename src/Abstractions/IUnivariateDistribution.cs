namespace Variates;

/// <summary>The law of one variable, with the functions that describe it.</summary>
/// <typeparam name="T">A draw: a number, <see cref="bool"/> or an enum.</typeparam>
public interface IUnivariateDistribution<T> : IDistribution<T>
{
    /// <summary>The expectation: infinite if it diverges, NaN if it does not exist.</summary>
    double Mean { get; }

    /// <summary>The variance: infinite if it diverges, NaN if it does not exist.</summary>
    double Variance { get; }

    /// <summary>The lower end of the support.</summary>
    double Minimum { get; }

    /// <summary>The upper end of the support.</summary>
    double Maximum { get; }

    /// <summary>Returns the least x with <c>Cdf(x) &gt;= p</c>.</summary>
    T Quantile(double p);

    /// <summary>Returns P(X &lt;= x).</summary>
    double Cdf(double x);

    /// <summary>Returns P(X &gt; x).</summary>
    double Survival(double x);

    /// <summary>Returns the density of the continuous part at x.</summary>
    double Density(double x);

    /// <summary>Returns P(X = x).</summary>
    double Probability(double x);
}
