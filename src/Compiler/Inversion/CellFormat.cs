using Variates.Compiler.Programs;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Inversion;

/// <summary>The degree and the arithmetic of a cell's polynomial.</summary>
/// <param name="IsSeries">True for a series that short cells are unpacked from, false for a row of degree 7 that draws sum.</param>
/// <param name="Nodes">
/// The zeros of a Chebyshev polynomial, stretched so that the outer ones are 0 and 1: neighbouring cells then meet, at the
/// price of a little more error.
/// </param>
/// <param name="Probes">The extrema between those, where the error of a smooth function peaks; the likeliest to fail come first.</param>
internal sealed record CellFormat(bool IsSeries, double[] Nodes, double[] Probes)
{
    public static CellFormat Double { get; } = new(
        false,
        [0, 0.07612046748871326, 0.21677275132473922, 0.400543816310171, 0.599456183689829, 0.7832272486752606, 0.9238795325112867, 1],
        [0.029010298700928694, 0.9709897012990714, 0.5, 0.13952008899652601, 0.860479911003474, 0.3049096779838717, 0.6950903220161282]);

    public static CellFormat Series(int terms)
    {
        double stretch = Circular.Cos(Math.PI / (2 * terms));
        double At(double halfTurns) => (1 - (Circular.Cos(Math.PI * halfTurns / terms) / stretch)) / 2;
        IEnumerable<double> inner = Enumerable.Range(1, terms - 2).Select(i => At(i + 0.5));
        return new(true, [0, .. inner, 1], [.. Enumerable.Range(1, terms - 1).Select(i => At(i))]);
    }

    public unsafe double Sum(double[] c, double t)
    {
        fixed (double* series = c)
        {
            return IsSeries ? c[0] + new SeriesShape(0, c.Length, false).Rise(series, t) : Evaluation.Row(c, 0, 1, t);
        }
    }
}
