using Variates.Compiler.Numerics;

namespace Variates.Compiler.Quadrature;

/// <summary>Cuts an arm that runs to infinity into spans of ever more octaves, and continues it past the last as a power law.</summary>
internal sealed class InfiniteTail(Arm arm, Precision precision)
{
    /// <summary>A tail that has fallen by this many octaves is not followed further, where its formula may overflow.</summary>
    private const int VanishedOctaves = 4000;

    /// <summary>A share of the mass well below the least u, so that no draw reaches it.</summary>
    private const double UndrawnShare = 1e-20;

    /// <summary>The greatest value so far of the distance times the density, which measures the mass of the heaviest octave.</summary>
    private Wide peak;

    /// <summary>Queues the spans. Returns the power law for what lies beyond them, if anything does, and a bound on its error.</summary>
    public (PowerPanel? Panel, Wide Error) Cover(SpanQueue queue)
    {
        (Wide t, Wide density) = FirstPoint();
        Wide atAnchor = arm.Approach(t);
        peak = Wide.Max(atAnchor * arm.Closest, density * t);
        queue.Add(new(arm, 0, t, 0, atAnchor, density));
        for (int octaves = 1; t.Exponent < arm.VisibleOctaves; octaves *= 2)
        {
            if (density * t < Wide.Scale(peak, -VanishedOctaves) && density.Sign >= 0)
            {
                return (null, 0);
            }

            octaves = Span.AllowedOctaves(Math.Min(octaves, arm.VisibleOctaves - t.Exponent));
            Wide next = arm.Probe(Wide.Scale(t, octaves));
            while (octaves > 1 && (!next.IsFinite || EndsInNoise(t, density, octaves, next)))
            {
                octaves /= 2;
                next = arm.Probe(Wide.Scale(t, octaves));
            }

            if (!next.IsFinite)
            {
                throw arm.NotFinite(next.IsNaN ? 2 * t : Wide.PositiveInfinity, next);
            }

            if (density * t < UndrawnShare * peak && EndsInNoise(t, density, octaves, next))
            {
                break;
            }

            queue.Add(Span.Over(arm, t, octaves, density, next));
            (t, density) = (Wide.Scale(t, octaves), next);
            peak = Wide.Max(peak, density * t);
        }

        return arm.Remainder(t, density, outward: true);
    }

    /// <summary>
    /// The end of the first span. If the law has a tiny scale its formula may overflow there, and a nearer end is sought.
    /// </summary>
    private (Wide Distance, Wide Density) FirstPoint()
    {
        Wide usual = Wide.Max(1, Wide.Abs(arm.Ray.Anchor));
        Wide t = usual;
        Wide density = arm.Probe(t);
        for (int retreat = 4; !density.IsFinite; retreat += retreat / 4)
        {
            if (retreat >= Arm.Horizon / 4)
            {
                throw arm.NotFinite(usual, density);
            }

            t = Wide.Scale(t, -retreat);
            density = arm.Probe(t);
        }

        return (t, density);
    }

    /// <summary>
    /// Whether a step of some octaves from t ends beyond every draw, at a point where the formula has cancelled to rounding noise.
    /// A power law describes such a tail better than its own formula does.
    /// </summary>
    private bool EndsInNoise(Wide t, Wide density, int octaves, Wide next)
    {
        if (precision.IsAbsolute || arm.Section.Nesting != 0 || arm.Section.IsFitted)
        {
            return false;
        }

        Wide end = Wide.Scale(t, octaves);
        bool isUndrawn = next * end < UndrawnShare * peak;

        // A large negative value is a fault to report, and a tiny positive one is a tail that has vanished of itself.
        bool couldBeNoise = next >= -density && (next.Sign <= 0 || next > Wide.Scale(peak / t, -VanishedOctaves));
        return isUndrawn && couldBeNoise && arm.IsNoisy(end, next);
    }
}
