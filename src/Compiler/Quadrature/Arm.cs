using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Quadrature;

/// <summary>A density seen from a mark or an end of its section, out to half way to the next one, or to infinity.</summary>
internal sealed class Arm(Section section, Ray ray, Site site, Budget budget)
{
    /// <summary>Octaves past the range of a double in both directions; what lies beyond is continued as a power law.</summary>
    public const int Horizon = 1090;

    /// <summary>Nearer than 2^-58 of its size to an anchor, x is the anchor as a double, and half its wide digits are left.</summary>
    private const int AnchorOctaves = 58;

    private const int PowerOctaves = 4;

    public Section Section { get; } = section;

    public Ray Ray { get; } = ray;

    /// <summary>How many octaves out, and in toward 0, the density is evaluated.</summary>
    public int Sight => Horizon / (1 + (2 * Section.Nesting * Section.Nesting));

    /// <summary>The least distance at which the density is evaluated.</summary>
    public Wide Closest { get; private set; }

    /// <summary>A distance that still has a few wide digits of its own beside the anchor.</summary>
    private Wide Nearest => Wide.Scale(Wide.Abs(Ray.Anchor), -3 * AnchorOctaves / 2);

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
        return value.IsFinite ? value : t < Closest ? 0 : throw NotFinite(t, value);
    }

    /// <summary>Sets <see cref="Closest"/>, backing away from where the formula breaks down, and returns the density there.</summary>
    public Wide Approach(Wide length)
    {
        Closest = Wide.Min(Wide.Scale(length, -12), Ray.Anchor.IsZero ? Wide.Scale(1, -Sight) : Wide.Scale(Wide.Abs(Ray.Anchor), (12 * Section.Nesting) - AnchorOctaves));
        for (long octaves = 4; ; octaves += Ray.Anchor.IsZero ? octaves / 4 : 0)
        {
            Wide value = Probe(Closest), next = Wide.Min(Wide.Scale(Closest, octaves), Wide.Scale(length, -12));
            if (value.IsFinite)
            {
                return Section.Nesting == 0 && Nearest.Sign > 0 && Nearest < Closest ? Narrowed(value) : value;
            }

            Closest = next > Closest ? next : throw NotFinite(Closest, value);
        }
    }

    /// <summary>
    /// Moves <see cref="Closest"/> further in where the density is no plain power there: far in if the formula keeps its
    /// digits, as 1 - x does, or a little if a spike levels off. Returns whether it did.
    /// </summary>
    public bool Deepen()
    {
        Wide deep = Wide.Scale(Wide.Abs(Ray.Anchor), -16 * AnchorOctaves);
        Wide power = Power(Closest, PowerOctaves), before = Closest;
        if (Section.Nesting == 0 && !Ray.Anchor.IsZero && Wide.Abs(Power(16 * Closest, PowerOctaves) - power) > 1e-12 * Wide.Abs(power))
        {
            // Rounding would level a pole off too, or make it NaN, but only past the last wide digit.
            Closest = deep < Closest && Power(deep, PowerOctaves) < 1 - 1e-6 ? deep : Nearest < Closest && Power(Nearest, PowerOctaves) > power + 1e-3 ? Nearest : Closest;
        }

        return Closest < before;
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

        // A rate as small as that of x^(1e-16 - 1) counts only if it is steady, and so no rounding of 0.
        Wide mass = density * edge / rate, drift = Wide.Abs((Power(Wide.Scale(edge, back), back) / power) - 1);
        if (rate < PowerPanel.Margin && !(rate > 1e-22 && drift < 1e-6))
        {
            throw Diverges(outward ? Wide.PositiveInfinity : 0);
        }

        if (drift > PowerPanel.Margin && rate > PowerPanel.Margin && Section.Nesting == 0 && (outward || Ray.Anchor.IsZero) && Math.Abs(edge.Exponent) > Horizon / 2)
        {
            Wide whole = Beyond(edge, outward, 0) is { IsFinite: true } sum ? sum : throw Diverges(outward ? Wide.PositiveInfinity : 0);
            return (new PowerPanel(Ray, edge, power, whole) { MeanPower = outward ? order => Beyond(edge, outward, order) / Beyond(edge, outward, 0) : null }, 0);
        }

        return (new PowerPanel(Ray, edge, power, mass), mass * (drift < 1 ? drift : 1));
    }

    /// <summary>Whether the density at t is rounding noise, by its second difference over a step too small to show any curve.</summary>
    public bool IsNoisy(Wide t, Wide density) => !(Wide.Abs((Probe(t * (1 + (Wide)3e-15)) / density * Probe(t * (1 - (Wide)3e-15)) / density) - 1) < 1e-14) && density.IsFinite;

    public FaultException NotFinite(Wide t, Wide value) =>
        value.IsNaN ? new(Fault.Undefined, site, $"The formula is undefined at {Ray.At(t)}. Narrow the piece to where it has a value.")
        : Diverges(t);

    public FaultException Negative(Wide near, Wide far)
    {
        string where = $"between {Wide.Min(Ray.At(near), Ray.At(far))} and {Wide.Max(Ray.At(near), Ray.At(far))}";
        return site.Argument == Argument.Cdf ? new(Fault.Decreasing, site, $"The CDF falls {where}. It must never decrease.")
            : new(Fault.Negative, site, $"The density is negative {where}. Correct the formula, or narrow the piece.");
    }

    /// <summary>A peak narrower than an ulp is still changing at <see cref="Closest"/>, and level only further in.</summary>
    private Wide Narrowed(Wide value)
    {
        Wide inner = Probe(Nearest);
        bool level = Wide.Abs(inner / value - 1) > 1e-14 && Wide.Abs((Probe(2 * Nearest) / inner) - 1) < 1e-5;
        Closest = level ? Nearest : Closest;
        return level ? inner : value;
    }

    private FaultException Diverges(Wide t) =>
        new(Fault.Total, site, $"The total probability diverges toward {Ray.At(t)}. Check the formula there, or narrow the piece.");

    /// <summary>
    /// The integral of t^order times the density past an edge, for a tail such as 1 / (x log(x)^2) that is no power law.
    /// In y = |log(t / edge)| it is one, and wide numbers reach to y = 2^57.
    /// </summary>
    private Wide Beyond(Wide edge, bool outward, int order)
    {
        Wide Integrand(Wide y)
        {
            Wide t = edge * WideMath.Exp(outward ? y : -y);
            return Section.Density(Ray.At(t)) * WideMath.Pow(t, order + 1);
        }

        try
        {
            return Paneling.Integrate([new(0, Wide.PositiveInfinity, Integrand, []) { Nesting = 3 }], Precision.Absolute(1e-13), site, budget).Mass;
        }
        catch (FaultException fault) when (fault.Finding.Fault is Fault.Total or Fault.Undefined)
        {
            return Wide.PositiveInfinity;
        }
    }

    /// <summary>The exponent with which t times the density grows.</summary>
    private Wide Power(Wide t, int octaves) => 1 + (WideMath.Log(Probe(Wide.Scale(t, octaves)) / Probe(t)) / (WideMath.Ln2 * octaves));
}
