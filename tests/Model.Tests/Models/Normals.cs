namespace Variates.Model.Tests.Models;

[MultivariateNormal("Stocks", "Bonds", "Gold", Mean = [7, 3, -1], Covariance = [4, 1.2, -0.5, 1.2, 1, 0, -0.5, 0, 2.25])]
internal static partial class Returns;

[MultivariateNormal("A", "B", "Sum", Covariance = [1, 0, 1, 0, 2, 2, 1, 2, 3])]
internal static partial class Singular;

/// <summary>A random walk at twelve times: too long to be unrolled.</summary>
[MultivariateNormal(Covariance =
[
    1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
    1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
    1, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4,
    1, 2, 3, 4, 5, 5, 5, 5, 5, 5, 5, 5,
    1, 2, 3, 4, 5, 6, 6, 6, 6, 6, 6, 6,
    1, 2, 3, 4, 5, 6, 7, 7, 7, 7, 7, 7,
    1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 8, 8,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 9,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 10,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
])]
internal static partial class Walkers;
