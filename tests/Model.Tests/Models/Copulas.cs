namespace Variates.Model.Tests.Models;

[Joint(typeof(Gauss), typeof(Example31)), Copula("gaussian", Correlation = [1, 0.6, 0.6, 1])]
internal static partial class GaussianPair;

[Joint(typeof(Gauss), typeof(Gauss)), Copula("t(4)", Kendall = [1, -0.3, -0.3, 1])]
internal static partial class StudentPair;

[Joint(typeof(Gauss), typeof(Gauss)), Copula("clayton(2)")]
internal static partial class ClaytonPair;

[Joint(typeof(Gauss), typeof(Example31)), Copula("gumbel(1.5)")]
internal static partial class GumbelPair;

[Joint(typeof(Gauss), typeof(Gauss)), Copula("frank(5)")]
internal static partial class FrankPair;
