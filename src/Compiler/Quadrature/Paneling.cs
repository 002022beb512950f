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

    /// <summary>A negative value up to this share of the total, or of the span's peak, is rounding next to a zero of the density.</summary>
    private const double NegativeRounding = 1e-14;

    /// <summary>Where only absolute error counts, one series is still not tried on a span whose ends differ by more than this.</summary>
    private const double LeastEndRatio = 1e-11;

    /// <summary>
    /// Two places in an arm, at no simple fraction of its length, so that a periodic density does not pass for a flat one.
    /// </summary>
    private const double FirstOddPlace = 0.381966, SecondOddPlace = 0.707107;

    /// <summary>When this many cuts in a row have not lessened a span's error, that error is the formula's own rounding.</summary>
    private const int StallsForNoise = 3;

    /// <summary>The work of fitting one series, in the units of a budget.</summary>
    private const int FitCost = 250;

    private readonly Precision precision;
    private readonly Site site;
    private readonly Budget budget;
    private readonly SpanQueue queue = new();
    private readonly Wide[] values = new Wide[Chebyshev.Degree + 1];
    private readonly double[] scaled = new double[Chebyshev.Degree + 1];
    private int fitsLeft = MostFits;
    private Wide total, error;

    // A rough centre of the accepted panels, and their second moment about it. They tell which spans matter to the variance.
    private Wide centre, spread;

    private Paneling(Precision precision, Site site, Budget budget) =>
        (this.precision, this.site, this.budget) = (precision, site, budget);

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
            var right = new Arm(section, new(from, Leftward: false), site, budget);
            var left = new Arm(section, new(to, Leftward: true), site, budget);
            fitsLeft += 2 * FitsPerArm;
            if (from.IsFinite && to.IsFinite)
            {
                StartInterval(right, left);
            }
            else
            {
                StartTail(from.IsFinite ? right : left);
            }
        }
    }

    /// <summary>Starts on the interval between the anchors of two arms that face each other.</summary>
    private void StartInterval(Arm right, Arm left)
    {
        (Wide from, Wide to) = (right.Ray.Anchor, left.Ray.Anchor);
        Wide half = (to - from) / 2;
        Wide middle = right.Density(half);
        Wide first = right.Approach(half);
        Wide last = left.Approach(half);
        bool isFlat = first == middle && last == middle && middle.Sign > 0
            && right.Probe(half * FirstOddPlace) == middle && left.Probe(half * SecondOddPlace) == middle;
        if (isFlat)
        {
            Accept(right.Section, new FlatPanel(from, to, middle * (to - from)), 0);
            return;
        }

        queue.Add(new(right, 0, half, 0, first, middle));
        queue.Add(new(left, 0, half, 0, last, middle));
    }

    private void StartTail(Arm arm)
    {
        (PowerPanel? remainder, Wide massError) = new InfiniteTail(arm, precision).Cover(queue);
        if (remainder is not null)
        {
            arm.Section.Panels.Add(remainder);
            (total, error) = (total + remainder.Mass, error + massError);
        }
    }

    /// <summary>Drops a span, gives it a panel, or cuts it in two.</summary>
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
        else if (arm.Remainder(stub.Far, stub.FarDensity, outward: false) is ({ } panel, var massError))
        {
            Accept(arm.Section, panel, massError);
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

        Ray ray = span.Arm.Ray;
        Wide distance = Wide.Max(Wide.Abs(ray.At(span.Near) - centre), Wide.Abs(ray.At(span.Far) - centre));
        return mass * distance * distance <= Rounding * spread;
    }

    /// <summary>The ends alone often show that a span varies too much for one series.</summary>
    private bool IsWorthFitting(Span span)
    {
        Wide near = Wide.Abs(span.Integrand(0)), far = Wide.Abs(span.Integrand(Chebyshev.Degree));
        Wide least = Wide.Min(near, far), most = Wide.Max(near, far);
        bool isLinearWithZeroEnd = span.Octaves == 0 && !span.IsStub && least.IsZero;
        if (precision.IsAbsolute || IsNegligible(span, Rounding * most))
        {
            // A density that falls toward the anchor often has a polynomial's zero there, which a series fits well.
            return least >= LeastEndRatio * most || (span.IsStub && near < far) || isLinearWithZeroEnd;
        }

        return least * precision.Relative >= Rounding * most || (isLinearWithZeroEnd && IsBelowSampling(most));
    }

    /// <summary>Whether a mass is within the error allowed even in the farthest tail that a draw reaches.</summary>
    private bool IsBelowSampling(Wide mass) =>
        mass < Wide.Scale(precision.Relative * total, -Precision.DrawnOctaves) && !precision.Moments;

    /// <summary>Tries a series of half the degree and then of the full degree. The misfit is its error over its greatest value.</summary>
    private bool TryFit(Span span, out double misfit)
    {
        if (--fitsLeft < 0)
        {
            string message = $"The law varies too fast to integrate, for one near {span.Arm.Ray.At(span.Far)}: "
                + $"it needs more than the limit of {MostFits} panels. Narrow the piece or smooth the formula.";
            throw new FaultException(Fault.Limit, site, message);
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
            Wide mass = peak * Chebyshev.Integral(series);
            Wide massError = peak * misfit;
            bool isAccurate = misfit <= precision.Relative * least || massError <= precision.Depth * mass;
            bool isNoise = stride == 1 && span.History.Stalls >= StallsForNoise && IsBelowSampling(massError);
            if (isAccurate || isNoise || IsNegligible(span, massError))
            {
                series = Chebyshev.Trim(series, Rounding * least / 2);
                Accept(span.Arm.Section, new SeriesPanel(span.Arm.Ray, span.Near, span.Far, span.Octaves, series, mass), massError);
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

        return -lowest <= NegativeRounding * Wide.Max(total, peak) ? peak : throw span.Arm.Negative(span.Near, span.Far);
    }

    private void Accept(Section section, Panel panel, Wide massError)
    {
        section.Panels.Add(panel);
        (total, error) = (total + panel.Mass, error + massError);
        if (precision.Moments)
        {
            Wide middle = panel.Locate(0.5, upper: false);
            centre = spread.IsZero ? middle : centre;

            // The first panel lies on the centre, so its own width must start the spread.
            Wide halfWidth = spread.IsZero ? Wide.Min(middle - panel.From, panel.To - middle) : 0;
            Wide distance = Wide.Max(Wide.Abs(middle - centre), halfWidth);
            spread += panel.Mass * distance * distance / 4;
        }
    }
}
