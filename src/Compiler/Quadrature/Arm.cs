using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// A density as a function of the distance t from an anchor, which is a mark or an end of its section. The arm runs half
/// way to the next anchor, or to infinity. Its "power" at t is the exponent with which t times the density grows there.
/// </summary>
internal sealed class Arm(Section section, Ray ray, Site site, Budget budget)
{
    /// <summary>Octaves past the range of a double in both directions; what lies beyond is continued as a power law.</summary>
    public const int Horizon = 1090;

    /// <summary>Nearer than 2^-58 of its size to an anchor, x is the anchor as a double, and half its wide digits are left.</summary>
    public const int AnchorOctaves = 58;

    /// <summary>Each level of quadrature inside the density is left this many octaves of room next to an anchor.</summary>
    private const int OctavesPerNesting = 12;

    /// <summary>However short an arm is, its closest point lies at least this many octaves inside its length.</summary>
    private const int LeastOctaves = 12;

    /// <summary>A power is measured between two points this many octaves apart.</summary>
    private const int PowerOctaves = 4;

    /// <summary>Two measurements of one power agree to this share, which is ten times the error of either.</summary>
    private const double SamePower = 1e-12;

    /// <summary>A level density has the power 1. One whose power is lower by this much still has a pole.</summary>
    private const double LeastPole = 1e-6;

    /// <summary>A power that rises by this much toward the anchor shows a spike that is levelling off.</summary>
    private const double LeastLevelling = 1e-3;

    /// <summary>A density that changes by less than this share over an octave is level.</summary>
    private const double LevelChange = 1e-5;

    /// <summary>
    /// A power too small to trust by its size is still no rounding of 0 if it is above the first, and steady to the second.
    /// </summary>
    private const double LeastSteadyPower = 1e-22, SteadyDrift = 1e-6;

    /// <summary>A relative change in the density below this is too small to matter to a series in doubles.</summary>
    private const double NegligibleChange = 1e-14;

    /// <summary>A relative step over which no smooth density shows any curvature.</summary>
    private const double TinyStep = 3e-15;

    /// <summary>The error allowed in the mass of a tail that is no power law, as a share of that mass.</summary>
    private const double SlowTailError = 1e-13;

    /// <summary>The nesting at which <see cref="VisibleOctaves"/> is 57. Up to y = 2^57, exp(y) is still a wide number.</summary>
    private const int SlowTailNesting = 3;

    public Section Section { get; } = section;

    public Ray Ray { get; } = ray;

    /// <summary>How many octaves out, and in toward 0, the density is evaluated.</summary>
    public int VisibleOctaves => Horizon / (1 + (2 * Section.Nesting * Section.Nesting));

    /// <summary>The least distance at which the density is evaluated.</summary>
    public Wide Closest { get; private set; }

    /// <summary>The least distance that keeps a few digits of its own when it is added to the anchor.</summary>
    private Wide Resolution => Wide.Scale(Wide.Abs(Ray.Anchor), -3 * AnchorOctaves / 2);

    /// <summary>The density unchecked, so that it may be NaN or infinite.</summary>
    public Wide Probe(Wide t)
    {
        Wide value = Section.Density(Ray.At(t));
        Section.IsPositive |= value.Sign > 0;
        return value;
    }

    /// <summary>The density, which must be finite from <see cref="Closest"/> on.</summary>
    public Wide Density(Wide t)
    {
        Wide value = Probe(t);
        return value.IsFinite ? value : t < Closest ? 0 : throw NotFinite(t, value);
    }

    /// <summary>Sets <see cref="Closest"/>, backing away from where the formula breaks down, and returns the density there.</summary>
    public Wide Approach(Wide length)
    {
        Wide farthest = Wide.Scale(length, -LeastOctaves);
        Wide wanted = Ray.Anchor.IsZero
            ? Wide.Scale(1, -VisibleOctaves)
            : Wide.Scale(Wide.Abs(Ray.Anchor), (OctavesPerNesting * Section.Nesting) - AnchorOctaves);
        Closest = Wide.Min(farthest, wanted);

        // From 0 there may be a thousand octaves to back through, so there the steps grow.
        for (long octaves = 4; ; octaves += Ray.Anchor.IsZero ? octaves / 4 : 0)
        {
            Wide value = Probe(Closest);
            if (value.IsFinite)
            {
                bool canLookCloser = Section.Nesting == 0 && Resolution.Sign > 0 && Resolution < Closest;
                return canLookCloser ? EnterNarrowPeak(value) : value;
            }

            Wide next = Wide.Min(Wide.Scale(Closest, octaves), farthest);
            Closest = next > Closest ? next : throw NotFinite(Closest, value);
        }
    }

    /// <summary>
    /// Moves <see cref="Closest"/> further in if the density does not follow one power law there. Returns whether it did.
    /// </summary>
    public bool Deepen()
    {
        Wide power = Power(Closest, PowerOctaves);
        bool powerChanges = Section.Nesting == 0 && !Ray.Anchor.IsZero
            && Wide.Abs(Power(Wide.Scale(Closest, PowerOctaves), PowerOctaves) - power) > SamePower * Wide.Abs(power);
        if (!powerChanges)
        {
            return false;
        }

        // This is far past the last wide digit. Rounding would level a pole off there or make it NaN, so a pole that still shows
        // proves that the formula keeps its digits, as 1 - x does.
        Wide deep = Wide.Scale(Wide.Abs(Ray.Anchor), -16 * AnchorOctaves);
        if (deep < Closest && Power(deep, PowerOctaves) < 1 - LeastPole)
        {
            Closest = deep;
            return true;
        }

        if (Resolution < Closest && Power(Resolution, PowerOctaves) > power + LeastLevelling)
        {
            Closest = Resolution;
            return true;
        }

        return false;
    }

    /// <summary>The power law that continues the density past <paramref name="edge"/>, and a bound on the error of its mass.</summary>
    public (PowerPanel? Panel, Wide Error) Remainder(Wide edge, Wide density, bool outward)
    {
        int back = outward ? -PowerOctaves : PowerOctaves;
        Wide power = Power(edge, back);
        if (density.Sign <= 0 || !power.IsFinite)
        {
            return (null, 0);
        }

        Wide decay = outward ? -power : power;
        Wide drift = Wide.Abs((Power(Wide.Scale(edge, back), back) / power) - 1);

        // The pole of x^(1e-16 - 1) has a finite mass, though its power is within the margin of that of 1 / x.
        bool isSteady = decay > LeastSteadyPower && drift < SteadyDrift;
        if (decay < PowerPanel.Margin && !isSteady)
        {
            throw Diverges(outward ? Wide.PositiveInfinity : 0);
        }

        bool isNoPowerLaw = drift > PowerPanel.Margin && decay > PowerPanel.Margin;
        bool isNearHorizon = (outward || Ray.Anchor.IsZero) && Math.Abs(edge.Exponent) > Horizon / 2;
        if (isNoPowerLaw && isNearHorizon && Section.Nesting == 0)
        {
            return (SlowTail(edge, power, outward), 0);
        }

        Wide mass = density * edge / decay;
        return (new PowerPanel(Ray, edge, power, mass), mass * (drift < 1 ? drift : 1));
    }

    /// <summary>Whether the density at t is rounding noise, judged by the second difference of its logarithm over a tiny step.</summary>
    public bool IsNoisy(Wide t, Wide density)
    {
        Wide above = Probe(t * (1 + (Wide)TinyStep));
        Wide below = Probe(t * (1 - (Wide)TinyStep));
        bool isSmooth = Wide.Abs((above / density * below / density) - 1) < NegligibleChange;
        return !isSmooth && density.IsFinite;
    }

    public FaultException NotFinite(Wide t, Wide value) =>
        value.IsNaN ? new(Fault.Undefined, site, $"The formula is undefined at {Ray.At(t)}. Narrow the piece to where it has a value.")
        : Diverges(t);

    public FaultException Negative(Wide near, Wide far)
    {
        string where = $"between {Wide.Min(Ray.At(near), Ray.At(far))} and {Wide.Max(Ray.At(near), Ray.At(far))}";
        return site.Argument == Argument.Cdf ? new(Fault.Decreasing, site, $"The CDF falls {where}. It must never decrease.")
            : new(Fault.Negative, site, $"The density is negative {where}. Correct the formula, or narrow the piece.");
    }

    /// <summary>
    /// A peak narrower than an ulp is still changing at <see cref="Closest"/>, and is level only further in. This moves the
    /// closest point onto the top of such a peak, and returns the density at the closest point.
    /// </summary>
    private Wide EnterNarrowPeak(Wide atClosest)
    {
        Wide inner = Probe(Resolution);
        bool stillChanges = Wide.Abs((inner / atClosest) - 1) > NegligibleChange;
        if (stillChanges && Wide.Abs((Probe(2 * Resolution) / inner) - 1) < LevelChange)
        {
            Closest = Resolution;
            return inner;
        }

        return atClosest;
    }

    private FaultException Diverges(Wide t) =>
        new(Fault.Total, site, $"The total probability diverges toward {Ray.At(t)}. Check the formula there, or narrow the piece.");

    /// <summary>A panel with the true mass and moments of a tail or pole such as 1 / (x log(x)^2), which is no power law.</summary>
    private PowerPanel SlowTail(Wide edge, Wide power, bool outward)
    {
        Wide mass = MomentBeyond(edge, outward, 0);
        if (!mass.IsFinite)
        {
            throw Diverges(outward ? Wide.PositiveInfinity : 0);
        }

        Wide MeanPower(int order) => MomentBeyond(edge, outward, order) / MomentBeyond(edge, outward, 0);
        return new(Ray, edge, power, mass) { MeanPower = outward ? MeanPower : null };
    }

    /// <summary>
    /// The integral of t^order times the density past an edge. It is taken in y = |log(t / edge)|, where it is a power law.
    /// </summary>
    private Wide MomentBeyond(Wide edge, bool outward, int order)
    {
        Wide Integrand(Wide y)
        {
            Wide t = edge * WideMath.Exp(outward ? y : -y);
            return Section.Density(Ray.At(t)) * WideMath.Pow(t, order + 1);
        }

        try
        {
            var logarithmic = new Section(0, Wide.PositiveInfinity, Integrand, []) { Nesting = SlowTailNesting };
            return Paneling.Integrate([logarithmic], Precision.Absolute(SlowTailError), site, budget).Mass;
        }
        catch (FaultException fault) when (fault.Finding.Fault is Fault.Total or Fault.Undefined)
        {
            return Wide.PositiveInfinity;
        }
    }

    private Wide Power(Wide t, int octaves) => 1 + (WideMath.Log(Probe(Wide.Scale(t, octaves)) / Probe(t)) / (WideMath.Ln2 * octaves));
}
