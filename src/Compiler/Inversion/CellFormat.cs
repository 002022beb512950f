using Variates.Compiler.Programs;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Inversion;

/// <summary>The degree and the arithmetic of a cell's polynomial.</summary>
/// <param name="IsSingle">True for cubics in floats, false for degree 7 in doubles.</param>
/// <param name="Nodes">
/// The zeros of a Chebyshev polynomial, stretched so that the outer ones are 0 and 1: neighbouring cells then meet, at the
/// price of a little more error.
/// </param>
/// <param name="Probes">The extrema between those, where the error of a smooth function peaks; the likeliest to fail come first.</param>
internal sealed record CellFormat(bool IsSingle, double[] Nodes, double[] Probes)
{
    // A float has 29 bits fewer than a double.
    private const double UlpRatio = 1 << 29;

    public static CellFormat Double { get; } = new(
        false,
        [0, 0.07612046748871326, 0.21677275132473922, 0.400543816310171, 0.599456183689829, 0.7832272486752606, 0.9238795325112867, 1],
        [0.029010298700928694, 0.9709897012990714, 0.5, 0.13952008899652601, 0.860479911003474, 0.3049096779838717, 0.6950903220161282]);

    public static CellFormat Single { get; } = new(true, [0, 0.2928932188134524, 0.7071067811865475, 1], [0.11731656763491022, 0.8826834323650898, 0.5]);

    public double Round(double x) => IsSingle ? (float)x : x;

    public double Ulp(double x) => IsSingle ? Math.Max(Doubles.Ulp(x) * UlpRatio, float.Epsilon) : Doubles.Ulp(x);

    public double Sum(double[] c, double t) => IsSingle ? Cubic.Sum((float)c[0], (float)c[1], (float)c[2], (float)c[3], (float)t) : Evaluation.Row(c, 0, 1, t);

    /// <summary>Returns the least value of this precision that is not below x.</summary>
    public double Ceiling(double x)
    {
        double nearest = Round(IsSingle ? Math.Max(x, float.MinValue) : x);
        return nearest >= x ? nearest : Round(nearest + Ulp(nearest > 0 ? Doubles.Next(nearest) : nearest));
    }
}
