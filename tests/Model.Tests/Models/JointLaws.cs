namespace Variates.Model.Tests.Models;

[JointDensity("r * (1 + r * cos(phi)) / pi", "0 < r < 1", "0 < phi < 2*pi")]
internal static partial class BeamByDensity;

[JointCdf("phi * r^2 / (2 * pi) + r^3 * sin(phi) / (3 * pi)", "0 < r < 1", "0 < phi < 2*pi")]
internal static partial class BeamByCdf;

[JointDensity("exp(-2 * y)", "x = -2", "0 < y < inf")]
[JointDensity("x / 2 * exp(-x * y)", "0 < x < 1", "0 < y < inf")]
internal static partial class IonByDensity;

[JointDensity("6", "0 < x < 1", "0 < y < 1 - x", "0 < z < 1 - x - y")]
internal static partial class Tetrahedron;

[Distribution(Normalize = true)]
[JointDensity("exp(-x^2 / 2 - 2 * (y - x^2)^2)", "-inf < x < inf", "-inf < y < inf")]
internal static partial class Banana;
