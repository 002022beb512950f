using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// The coordinate that a table uses for the share s of a segment. With tails it is s^(1/8) - (1 - s)^(1/8), Tukey's
/// stand-in for the normal quantile: six square roots that make most quantile functions nearly polynomial.
/// </summary>
internal sealed class ShareWarp(bool tails, double margin)
{
    private readonly double reach = Root(1 - margin) - Root(margin);
    private readonly Dictionary<double, double> shares = [];

    public bool Tails => tails;

    /// <summary>How near, in u, a draw comes to the end of its segment.</summary>
    public double Margin => margin;

    /// <summary>Whether the density is far from constant at an end or in a valley.</summary>
    public static bool HasTails(Law law)
    {
        bool Regular(double near, double far, double end) => Wide.Abs((law.Invert(near) - end) / (law.Invert(far) - end)) * 1e5 is var ratio && ratio > 0.3 && ratio < 3;
        return law.Count > 1 || law.ValleysOf(0, 1e-9).Any() || !Regular(1e-7, 1e-2, law.Minimum) || !Regular(1 - 1e-7, 1 - 1e-2, law.Maximum);
    }

    /// <summary>The share at a position from 0 to 1.</summary>
    public double Share(double position)
    {
        if (!tails)
        {
            return position;
        }

        if (!shares.TryGetValue(position, out double share))
        {
            // For r the root of the lesser share, r = (1 - r^8)^(1/8) - |z| is a contraction but for z near 0.
            double z = Math.Abs((2 * position) - 1) * reach, r = Math.Min(1 - z, 0.917);
            for (int i = 0; i < 8; i++)
            {
                double r7 = r * r * r * r * r * r * r, other = Root(1 - (r7 * r));
                r -= (r - other + z) / (1 + (r7 * other / (1 - (r7 * r))));
            }

            double lesser = r * r * r * r * r * r * r * r;
            shares[position] = share = position < 0.5 ? lesser : 1 - lesser;
        }

        return share;
    }

    /// <summary>The position from 0 to 1, given the shares below and above.</summary>
    public Node Position(ProgramBuilder builder, Node below, Node above)
    {
        Node Eighth(Node x) => builder.Sqrt(builder.Sqrt(builder.Sqrt(x)));
        return tails ? ((Eighth(below) - Eighth(above)) * (0.5 / reach)) + 0.5 : below;
    }

    private static double Root(double x) => Math.Sqrt(Math.Sqrt(Math.Sqrt(x)));
}
