using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Quadrature;

/// <summary>A density seen from a mark or an end of its section, out to half way to the next one, or to infinity.</summary>
internal sealed class Arm(Section section, Ray ray, Site site)
{
    /// <summary>Octaves past the range of a double in both directions; what lies beyond is continued as a power law.</summary>
    public const int Horizon = 1090;

    /// <summary>Nearer than 2^-58 of its size to an anchor, x is the anchor as a double, and half its wide digits are left.</summary>
    private const int AnchorOctaves = 58;

    private const int PowerOctaves = 4;

    public Section Section { get; } = section;

    public Ray Ray { get; } = ray;

    /// <summary>The least distance at which the density is evaluated.</summary>
    public Wide Closest { get; private set; }

    /// <summary>The density as it comes, which may be NaN or infinite.</summary>
    public Wide Probe(Wide t)
    {
        Wide value = Section.Density(Ray.At(t));
        Section.IsPositive |= value.Sign > 0;
        return value;
    }

    public Wide Density(Wide t)
    {
        Wide value = Probe(t);
        return value.IsFinite ? value : throw NotFinite(t, value);
    }

    /// <summary>Sets <see cref="Closest"/>, backing away from where the formula breaks down, and returns the density there.</summary>
    public Wide Approach(Wide length)
    {
        Closest = Wide.Min(Wide.Scale(length, -12), Ray.Anchor.IsZero ? Wide.Scale(1, -Horizon) : Wide.Scale(Wide.Abs(Ray.Anchor), -AnchorOctaves));
        for (long octaves = 4; ; octaves += Ray.Anchor.IsZero ? octaves / 4 : 0)
        {
            Wide value = Probe(Closest), next = Wide.Min(Wide.Scale(Closest, octaves), Wide.Scale(length, -12));
            if (value.IsFinite)
            {
                return value;
            }

            Closest = next > Closest ? next : throw NotFinite(Closest, value);
        }
    }

    /// <summary>Moves <see cref="Closest"/> far in if the formula keeps its digits there, as 1 - x does. Returns whether it did.</summary>
    public bool Deepen()
    {
        Wide deep = Wide.Scale(Wide.Abs(Ray.Anchor), -16 * AnchorOctaves);

        // Rounding would level the pole off, or make it NaN.
        bool holds = deep.Sign > 0 && deep < Closest && Power(deep, PowerOctaves) <= Power(Closest, PowerOctaves) + 1e-6;
        Closest = holds ? deep : Closest;
        return holds;
    }

    /// <summary>The power law that continues the density past <paramref name="edge"/>, and a bound on the error of its mass.</summary>
    public (PowerPanel? Panel, Wide Error) Remainder(Wide edge, Wide density, bool outward)
    {
        int back = outward ? -PowerOctaves : PowerOctaves;
        Wide power = Power(edge, back), rate = outward ? -power : power;
        if (density.Sign <= 0 || !power.IsFinite)
        {
            return (null, 0);
        }

        if (rate < PowerPanel.Margin)
        {
            throw Diverges(outward ? Wide.PositiveInfinity : 0);
        }

        Wide mass = density * edge / rate, drift = Wide.Abs(Power(Wide.Scale(edge, back), back) / power - 1);
        return (new PowerPanel(Ray, edge, power, mass), mass * (drift < 1 ? drift : 1));
    }

    public FaultException NotFinite(Wide t, Wide value) =>
        value.IsNaN ? new(Fault.Undefined, site, $"The formula is undefined at {Ray.At(t)}. Narrow the piece to where it has a value.")
        : Diverges(t);

    private FaultException Diverges(Wide t) =>
        new(Fault.Total, site, $"The total probability diverges toward {Ray.At(t)}. Check the formula there, or narrow the piece.");

    /// <summary>The exponent with which t times the density grows.</summary>
    private Wide Power(Wide t, int octaves) => 1 + (WideMath.Log(Probe(Wide.Scale(t, octaves)) / Probe(t)) / (WideMath.Ln2 * octaves));
}
