using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The scale on which a table holds x or an input. It is logarithmic toward each of <paramref name="Low"/> and
/// <paramref name="High"/> that is finite.
/// </summary>
internal sealed record Warp(double Low, double High)
{
    /// <summary>About the logarithm of the least wide number.</summary>
    private const double Deepest = 1e18;

    /// <summary>How near a wide number comes to an end other than 0, in proportion to it.</summary>
    private const double Nearest = 1e-280;

    /// <summary>A logarithm pays if the medians of the laws differ by more than this in it: a factor of about 3,000.</summary>
    private const double WideMedians = 8;

    /// <summary>It also pays if one law spans more between these tails. An exponential spans 24, and a uniform's odds 41.</summary>
    private const double WideLogarithms = 30, WideLogOdds = 55, Tail = 1e-9;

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
        double usualSpan = warp.HasHigh ? WideLogOdds : WideLogarithms;
        bool SpansMore(Law law) => warp.Forward(law.Invert(1 - Tail)) - warp.Forward(law.Invert(Tail)) > usualSpan;
        bool wide = medians.Max() - medians.Min() > WideMedians || laws.Any(SpansMore);
        return wide ? warp : None;
    }

    public double Forward(Wide x)
    {
        if (this == None)
        {
            return (double)x;
        }

        Wide fromLow = HasLow ? Wide.Max(Nearest * Math.Abs(Low), x - Low) : 1;
        Wide toHigh = HasHigh ? Wide.Max(Nearest * Math.Abs(High), High - x) : 1;
        return Math.Max(-Deepest, Math.Min(Deepest, (double)WideMath.Log(fromLow / toHigh)));
    }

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
