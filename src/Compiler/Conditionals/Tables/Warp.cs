using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>The scale on which a table holds x or an input: logarithmic toward <paramref name="Low"/> and <paramref name="High"/> where they are finite.</summary>
internal sealed record Warp(double Low, double High)
{
    /// <summary>About the logarithm of the least wide number.</summary>
    private const double Deepest = 1e18;

    /// <summary>How near a wide number comes to an end other than 0, in proportion to it.</summary>
    private const double Nearest = 1e-280;

    public static Warp None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    private bool HasLow => !double.IsInfinity(Low);

    private bool HasHigh => !double.IsInfinity(High);

    /// <summary>A logarithm pays where every law starts at one point, and some spread over many orders of magnitude from it.</summary>
    public static Warp For(IReadOnlyList<Law> laws)
    {
        double low = laws[0].Minimum, high = laws[0].Maximum;
        if (double.IsInfinity(low) || laws.Any(law => law.Minimum != low || law.Count > 1 || law.Floored || law.Atoms.Count > 0))
        {
            return None;
        }

        var warp = new Warp(low, laws.All(law => law.Maximum == high) ? high : double.PositiveInfinity);
        double[] medians = [.. laws.Select(law => warp.Forward(law.Invert(0.5)))];
        bool wide = medians.Max() - medians.Min() > 8 || laws.Any(law => warp.Forward(law.Invert(1 - 1e-9)) - warp.Forward(law.Invert(1e-9)) > (double.IsInfinity(warp.High) ? 30 : 55));
        return wide ? warp : None;
    }

    public double Forward(Wide x) => this == None ? (double)x
        : Math.Max(-Deepest, Math.Min(Deepest, (double)WideMath.Log((HasLow ? Wide.Max(Nearest * Math.Abs(Low), x - Low) : 1) / (HasHigh ? Wide.Max(Nearest * Math.Abs(High), High - x) : 1))));

    public Node Forward(ProgramBuilder builder, Node x) => this == None ? x
        : builder.Log((HasLow ? x - Low : builder.Constant(1)) / (HasHigh ? High - x : builder.Constant(1)));

    /// <summary>The inverse of <see cref="Forward(Wide)"/>, which keeps the distance to either end.</summary>
    public Wide Back(double w) => this == None ? w
        : !HasHigh ? Low + WideMath.Exp(w)
        : !HasLow ? High - WideMath.Exp(-w)
        : w > 0 ? High - (((Wide)High - Low) / (1 + WideMath.Exp(w))) : Low + (((Wide)High - Low) / (1 + WideMath.Exp(-w)));

    /// <summary>Only for a warp from <see cref="For"/>.</summary>
    public Node Back(ProgramBuilder builder, Node w)
    {
        // Past these odds the share is 1 as a double.
        const double Certain = 40;
        Node odds = builder.Exp(HasHigh ? builder.Min(w, builder.Constant(Certain)) : w);
        return this == None ? w : Low + (HasHigh ? (High - Low) * (odds / (1 + odds)) : odds);
    }
}
