using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>The scale on which a table holds x: logarithmic toward <paramref name="Low"/> and <paramref name="High"/> where they are finite.</summary>
internal sealed record ValueWarp(double Low, double High)
{
    /// <summary>Past the logarithm of the least double.</summary>
    private const double Deepest = 800;

    public static ValueWarp None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>A logarithm pays where every law starts at one point, and some spread over many orders of magnitude from it.</summary>
    public static ValueWarp For(IReadOnlyList<Law> laws)
    {
        double low = laws[0].Minimum, high = laws[0].Maximum;
        if (double.IsInfinity(low) || laws.Any(law => law.Minimum != low || law.Count > 1 || law.Floored || law.Atoms.Count > 0))
        {
            return None;
        }

        var warp = new ValueWarp(low, laws.All(law => law.Maximum == high) ? high : double.PositiveInfinity);
        double[] medians = [.. laws.Select(law => warp.Forward(law.Invert(0.5)))];
        bool wide = medians.Max() - medians.Min() > 8 || laws.Any(law => warp.Forward(law.Invert(1 - 1e-9)) - warp.Forward(law.Invert(1e-9)) > (double.IsInfinity(warp.High) ? 30 : 55));
        return wide ? warp : None;
    }

    public double Forward(Wide x) => double.IsInfinity(Low) ? (double)x
        : Math.Max(-Deepest, Math.Min(Deepest, (double)WideMath.Log(Wide.Max(0, x - Low) / (double.IsInfinity(High) ? 1 : Wide.Max(0, High - x)))));

    public double Back(double w) => double.IsInfinity(Low) ? w
        : double.IsInfinity(High) ? Low + DoubleMath.Exp(w)
        : Low + ((High - Low) / (1 + DoubleMath.Exp(-w)));

    public Node Back(ProgramBuilder builder, Node w) => double.IsInfinity(Low) ? w
        : double.IsInfinity(High) ? Low + builder.Exp(w)
        : Low + ((High - Low) / (1 + builder.Exp(-w)));
}
