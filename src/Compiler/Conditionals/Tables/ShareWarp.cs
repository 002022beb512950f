using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The coordinate that a table uses for the share s of a segment. With tails it runs evenly in the eighth root of the
/// lesser of s and 1 - s. That is close to a normal score, in which most quantile functions are nearly polynomial.
/// Laws that only have valleys keep the share itself, which costs a draw no roots, and get smaller cells toward a segment's ends.
/// </summary>
internal sealed class ShareWarp(bool tails, bool valleys, double margin)
{
    /// <summary>Levels of u that differ by no more than this differ only by the rounding of the points that they belong to.</summary>
    public const double LevelRounding = 1e-15;

    // An end is judged at two tails far apart. A power law then leaves the bounds, and a density that only bends stays within them.
    private const double NearTail = 1e-7, FarTail = 1e-2, TailRatio = 1e5;
    private const double LeastProportion = 0.3, MostProportion = 3;

    // A valley with less probability than this on one side is not worth a segment.
    private const double LeastValleySide = 1e-9;

    private readonly double least = Root(margin);
    private readonly double slope = 0.5 / (Root(0.5) - Root(margin));

    public bool Tails => tails;

    public Zoning Zoning { get; } = valleys && !tails ? Zoning.Graded : Zoning.Even;

    /// <summary>How near, in u, a draw comes to the end of its segment.</summary>
    public double Margin => margin;

    /// <summary>Whether the density is far from constant at an end.</summary>
    public static bool HasTails(Law law)
    {
        // Where the density at an end is finite and positive, the distance from that end is in proportion to the tail.
        bool Regular(double near, double far, double end)
        {
            Wide proportion = Wide.Abs((law.Invert(near) - end) / (law.Invert(far) - end)) * TailRatio;
            return proportion > LeastProportion && proportion < MostProportion;
        }

        return law.Count > 1 || (law.Outline(0).Kind != StretchKind.Atom
            && (!Regular(NearTail, FarTail, law.Minimum) || !Regular(1 - NearTail, 1 - FarTail, law.Maximum)));
    }

    /// <summary>Whether the density of a law without tails nearly vanishes between its ends.</summary>
    public static bool HasValleys(Law law) => law.Outline(0).Kind != StretchKind.Atom && law.ValleysOf(0, LeastValleySide).Any();

    /// <summary>The valleys of one of the laws, if every law has the same probability below each. The laws must have no tails.</summary>
    public static double[] SteadyValleys(Law[] laws)
    {
        if (Array.Find(laws, HasValleys) is not { } first)
        {
            return [];
        }

        double[] valleys = [.. first.ValleysOf(0, LeastValleySide).Select(x => (double)x)];
        bool IsSteady(double x) => laws.All(law => Wide.Abs(law.Tail(x, upper: false) - first.Tail(x, upper: false)) <= LevelRounding);
        return valleys.All(IsSteady) ? valleys : [];
    }

    /// <summary>The share at a position from 0 to 1.</summary>
    public double Share(double position)
    {
        double root = least + (Math.Min(position, 1 - position) / slope), square = root * root, lesser = square * square * square * square;
        return !tails ? position : position < 0.5 ? lesser : 1 - lesser;
    }

    /// <summary>
    /// The position from 0 to 1, given the probabilities below and above within the segment, and their sum unless it is 1.
    /// </summary>
    public Node Position(ProgramBuilder builder, Node below, Node above, Node? mass)
    {
        Node Shared(Node part) => mass is null ? part : part / mass;
        Node inward = (builder.Sqrt(builder.Sqrt(builder.Sqrt(Shared(builder.Min(below, above))))) - least) * slope;
        return tails ? builder.Select(builder.Less(below, above), inward, 1 - inward) : Shared(below);
    }

    private static double Root(double x) => Math.Sqrt(Math.Sqrt(Math.Sqrt(x)));
}
