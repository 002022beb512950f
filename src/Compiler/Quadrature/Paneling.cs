using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Quadrature;

/// <summary>
/// Covers sections with panels. The span that could hold the most mass is always fitted next, so the total is known
/// early and whatever is negligible beside it is never refined. Spans are graded toward every mark and end.
/// </summary>
internal sealed class Paneling
{
    /// <summary>Fits allowed for one integral, besides a share for each mark. A wave of a sine takes about one.</summary>
    private const int MostFits = 12_000;
    private const int FitsPerArm = 40;

    /// <summary>The rounding of a series in doubles, in proportion to its largest value.</summary>
    private const double Rounding = 1.2e-16;

    /// <summary>A tail that has fallen by this many octaves is not followed further, where its formula may overflow.</summary>
    private const int DeadOctaves = 4000;

    /// <summary>A share of the mass well below the least u.</summary>
    private const double PastDraws = 1e-20;

    private const int StallsForNoise = 3;
    private const int FitCost = 250;

    private readonly Precision precision;
    private readonly Site site;
    private readonly Budget budget;
    private readonly SpanQueue queue = new();
    private readonly Wide[] values = new Wide[Chebyshev.Degree + 1];
    private readonly double[] scaled = new double[Chebyshev.Degree + 1];
    private int fitsLeft = MostFits;
    private Wide total, error, centre, spread;

    private Paneling(Precision precision, Site site, Budget budget) => (this.precision, this.site, this.budget) = (precision, site, budget);

    /// <summary>Gives the sections their panels, and returns their mass and an estimate of its error.</summary>
    public static (Wide Mass, Wide Error) Integrate(IReadOnlyList<Section> sections, Precision precision, Site site, Budget budget)
    {
        var paneling = new Paneling(precision, site, budget);
        foreach (Section section in sections)
        {
            paneling.Start(section);
        }

        while (paneling.queue.Count > 0)
        {
            paneling.Refine(paneling.queue.Take());
        }

        foreach (Section section in sections)
        {
            section.Panels.Sort((a, b) => a.From != b.From ? a.From.CompareTo(b.From) : a.To.CompareTo(b.To));
        }

        return (paneling.total, paneling.error);
    }

    private void Start(Section section)
    {
        List<Wide> points = [section.From, .. section.Marks, section.To];
        if (points.Count == 2 && !section.From.IsFinite && !section.To.IsFinite)
        {
            points.Insert(1, 0);
        }

        for (int i = 1; i < points.Count; i++)
        {
            Wide from = points[i - 1], to = points[i];
            Arm right = new(section, new(from, false), site, budget), left = new(section, new(to, true), site, budget);
            fitsLeft += 2 * FitsPerArm;
            if (!from.IsFinite || !to.IsFinite)
            {
                StartTail(from.IsFinite ? right : left);
                continue;
            }

            Wide half = (to - from) / 2, middle = right.Density(half), first = right.Approach(half), last = left.Approach(half);
            if (first == middle && last == middle && middle.Sign > 0 && right.Probe(half * 0.381966) == middle && left.Probe(half * 0.707107) == middle)
            {
                Accept(section, new FlatPanel(from, to, middle * (to - from)), 0);
                continue;
            }

            queue.Add(new(right, 0, half, 0, first, middle));
            queue.Add(new(left, 0, half, 0, last, middle));
        }
    }

    private void StartTail(Arm arm)
    {
        Wide t = Wide.Max(1, Wide.Abs(arm.Ray.Anchor)), density = arm.Probe(t);
        for (int retreat = 4; !density.IsFinite; retreat += retreat / 4)
        {
            // On a tiny scale the formula may have overflowed already.
            t = retreat < Arm.Horizon / 4 ? Wide.Scale(t, -retreat) : throw arm.NotFinite(Wide.Max(1, Wide.Abs(arm.Ray.Anchor)), density);
            density = arm.Probe(t);
        }

        Wide first = arm.Approach(t), peak = Wide.Max(first * arm.Closest, density * t);
        queue.Add(new(arm, 0, t, 0, first, density));
        for (int octaves = 1; t.Exponent < arm.Sight; octaves *= 2)
        {
            if (density * t < Wide.Scale(peak, -DeadOctaves) && density.Sign >= 0)
            {
                return;
            }

            octaves = Span.Fitting(Math.Min(octaves, arm.Sight - t.Exponent));

            // Past every draw, a formula that has cancelled to noise is better continued as a power law.
            bool mayEnd = !precision.IsAbsolute && arm.Section.Nesting == 0;
            Wide next = arm.Probe(Wide.Scale(t, octaves));
            bool IsLost() => mayEnd && next * Wide.Scale(t, octaves) < PastDraws * peak && next >= -density
                && (next.Sign <= 0 || next > Wide.Scale(peak / t, -DeadOctaves)) && arm.IsNoisy(Wide.Scale(t, octaves), next);
            while (octaves > 1 && (!next.IsFinite || IsLost()))
            {
                next = arm.Probe(Wide.Scale(t, octaves /= 2));
            }

            if (!next.IsFinite)
            {
                throw arm.NotFinite(next.IsNaN ? 2 * t : Wide.PositiveInfinity, next);
            }

            if (density * t < PastDraws * peak && IsLost())
            {
                break;
            }

            queue.Add(Span.Over(arm, t, octaves, density, next));
            (t, density) = (Wide.Scale(t, octaves), next);
            peak = Wide.Max(peak, density * t);
        }

        (PowerPanel? tail, Wide doubt) = arm.Remainder(t, density, outward: true);
        if (tail is not null)
        {
            arm.Section.Panels.Add(tail);
            (total, error) = (total + tail.Mass, error + doubt);
        }
    }

    private void Refine(Span span)
    {
        budget.Spend(FitCost / 10);
        if (IsNegligible(span, span.Bound))
        {
            error += span.Bound;
            return;
        }

        double misfit = double.PositiveInfinity;
        if (IsWorthFitting(span) && TryFit(span, out misfit))
        {
            return;
        }

        if (span.IsStub && span.Far < 2 * span.Arm.Closest)
        {
            Close(span);
            return;
        }

        (Span inner, Span outer) = span.Cut(misfit);
        queue.Add(inner);
        queue.Add(outer);
    }

    /// <summary>Ends a stub that can come no nearer to its anchor.</summary>
    private void Close(Span stub)
    {
        Arm arm = stub.Arm;
        if (stub.FarDensity * stub.Far > precision.Relative * total && arm.Deepen())
        {
            queue.Add(new(arm, 0, stub.Far, 0, arm.Density(arm.Closest), stub.FarDensity) { Stride = stub.Stride });
        }
        else if (arm.Remainder(stub.Far, stub.FarDensity, outward: false) is ({ } panel, var doubt))
        {
            Accept(arm.Section, panel, doubt);
        }
    }

    private bool IsNegligible(Span span, Wide mass)
    {
        if (mass > precision.Depth * total)
        {
            return false;
        }

        if (!precision.Moments)
        {
            return true;
        }

        Wide reach = Wide.Max(Wide.Abs(span.Arm.Ray.At(span.Near) - centre), Wide.Abs(span.Arm.Ray.At(span.Far) - centre));
        return mass * reach * reach <= Rounding * spread;
    }

    /// <summary>The ends alone often show that a span varies too much for one series.</summary>
    private bool IsWorthFitting(Span span)
    {
        Wide near = Wide.Abs(span.Integrand(0)), far = Wide.Abs(span.Integrand(Chebyshev.Degree));
        Wide least = Wide.Min(near, far), most = Wide.Max(near, far);
        if (precision.IsAbsolute || IsNegligible(span, Rounding * most))
        {
            // A zero at the anchor is often that of a polynomial.
            return least >= 1e-11 * most || (span.IsStub && near < far) || (span.Octaves == 0 && !span.IsStub && least.IsZero);
        }

        return least * precision.Relative >= Rounding * most || (span.Octaves == 0 && !span.IsStub && least.IsZero && IsBelowSampling(most));
    }

    private bool IsBelowSampling(Wide mass) => mass < Wide.Scale(precision.Relative * total, -56) && !precision.Moments;

    private bool TryFit(Span span, out double misfit)
    {
        if (--fitsLeft < 0)
        {
            throw new FaultException(
                Fault.Limit,
                site,
                $"The law varies too fast to integrate, for one near {span.Arm.Ray.At(span.Far)}: it needs more than the limit of {MostFits} panels. Narrow the piece or smooth the formula.");
        }

        misfit = double.PositiveInfinity;
        for (int stride = 2; stride >= 1; stride--)
        {
            budget.Spend(FitCost);
            Wide peak = Sample(span, stride);
            if (peak.IsZero)
            {
                return true;
            }

            double least = 1;
            for (int i = 0; i <= Chebyshev.Degree; i += stride)
            {
                scaled[i] = Math.Max(0, (double)(values[i] / peak));
                least = Math.Min(least, scaled[i]);
            }

            double[] series = Chebyshev.Fit(scaled, stride);
            misfit = Math.Max(Rounding, Chebyshev.Error(series));
            Wide mass = peak * Chebyshev.Integral(series), doubt = peak * misfit;
            bool noise = stride == 1 && span.History.Stalls >= StallsForNoise && IsBelowSampling(doubt);
            if (misfit <= precision.Relative * least || noise || IsNegligible(span, doubt) || doubt <= precision.Depth * mass)
            {
                series = Chebyshev.Trim(series, Rounding * least / 2);
                Accept(span.Arm.Section, new SeriesPanel(span.Arm.Ray, span.Near, span.Far, span.Octaves, series, mass), doubt);
                return true;
            }
        }

        return false;
    }

    /// <summary>Fills in the nodes that are new at this stride, and returns the greatest value.</summary>
    private Wide Sample(Span span, int stride)
    {
        for (int i = 2 - stride; i <= Chebyshev.Degree; i += 2)
        {
            values[i] = span.Integrand(i);
        }

        Wide peak = 0, lowest = 0;
        for (int i = 0; i <= Chebyshev.Degree; i += stride)
        {
            (peak, lowest) = (Wide.Max(peak, values[i]), Wide.Min(lowest, values[i]));
        }

        // Less than this is rounding next to a zero of the density.
        return -lowest <= 1e-14 * Wide.Max(total, peak) ? peak : throw span.Arm.Negative(span.Near, span.Far);
    }

    private void Accept(Section section, Panel panel, Wide doubt)
    {
        section.Panels.Add(panel);
        (total, error) = (total + panel.Mass, error + doubt);
        if (precision.Moments)
        {
            Wide middle = panel.Locate(0.5, upper: false);
            centre = spread.IsZero ? middle : centre;
            Wide reach = Wide.Max(Wide.Abs(middle - centre), spread.IsZero ? Wide.Min(middle - panel.From, panel.To - middle) : 0);
            spread += panel.Mass * reach * reach / 4;
        }
    }
}
