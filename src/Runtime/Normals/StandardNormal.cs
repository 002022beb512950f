namespace Variates;

/// <summary>The normal law of mean 0 and variance 1. Its sampler is generated while this library is built.</summary>
[Piecewise("-inf", "inf", Density = "exp(-x^2 / 2) / sqrt(2 * pi)")]
internal static partial class StandardNormal;
