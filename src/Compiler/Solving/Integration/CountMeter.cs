using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// Measures panels of a count. A short panel is summed term by term. A long one is the integral of the mass formula, which the
/// Euler-Maclaurin formula corrects to the sum. If the formula is not smooth, a long panel is only bounded, and cut until it is short.
/// </summary>
internal sealed class CountMeter(Integrand integrand, bool isSmooth) : PanelMeter(integrand)
{
    /// <summary>Up to this many terms are summed about as quickly as a panel is integrated and corrected.</summary>
    public const double ShortPanel = 48;

    /// <summary>The same where nothing can be integrated, so that 300,000 terms fit in a thousand panels.</summary>
    private const double ShortRoughPanel = 512;

    /// <summary>
    /// The terms next to a mark are always summed, which keeps the differences of the correction from reaching across it.
    /// </summary>
    private const double HeadTerms = 16;

    /// <summary>A rough formula may vanish on some residues, so its size is that of the greatest of this many terms in a row.</summary>
    private const int TermsInRow = 24;

    /// <summary>Past this distance the correction is below the last digit of a panel's mass.</summary>
    private const double LastCorrected = 1e12;

    public override bool IsWhole => true;

    private double LongestSummed => isSmooth ? ShortPanel : ShortRoughPanel;

    public override Wide PositionOf(double x) => (Wide)Math.Floor(x) + 0.5;

    public override double Head(double reach) => reach > ShortPanel ? HeadTerms : 0;

    public override void Measure(SolverMemory memory, ref AnchoredPanel panel, Wide allowed, Wide negligible)
    {
        if (panel.Far - panel.Near <= LongestSummed)
        {
            panel.Mass = panel.Least = Terms(memory, panel, panel.Near, panel.Far, negligible, out double noise);
            panel.Error = panel.Mass.IsFinite ? noise : memory.Fail(Failure.Undefined);
        }
        else if (!isSmooth)
        {
            panel.Error = Bound(memory, panel, negligible);
        }
        else if (panel.IsEndless)
        {
            // A power law is left uncorrected, so the first term of its correction is an error.
            base.Measure(memory, ref panel, allowed, negligible);
            panel.Error += panel.Mass * (panel.Exponent / panel.Near * ((panel.Exponent - 1) / panel.Near) / 24);
        }
        else
        {
            MeasureSeries(memory, ref panel, negligible);
            (Wide atNear, Wide nearError) = Correction(memory, panel, panel.Near, negligible);
            (Wide atFar, Wide farError) = Correction(memory, panel, panel.Far, negligible);
            bool isDefined = (atNear - atFar).IsFinite;
            panel.Mass = isDefined ? Wide.Max(0, panel.Mass + atNear - atFar) : Wide.Zero;
            panel.Error = isDefined ? panel.Error + nearError + farError : Wide.PositiveInfinity;
        }
    }

    protected override Wide Sum(SolverMemory memory, in AnchoredPanel panel, double near, double far, Wide negligible)
    {
        if (far - near <= LongestSummed)
        {
            return Terms(memory, panel, near, far, negligible, out _);
        }

        Wide integral = base.Sum(memory, panel, near, far, negligible);
        return integral + Correction(memory, panel, near, negligible).Value - Correction(memory, panel, far, negligible).Value;
    }

    private Wide Terms(SolverMemory memory, in AnchoredPanel panel, double near, double far, Wide negligible, out double noise)
    {
        var origin = new Origin(panel.Anchor);
        double allowance = (double)negligible / LongestSummed;
        Wide sum = 0;
        noise = 0;
        for (int i = 0; i < far - near; i++)
        {
            sum += Wide.Max(0, Integrand.At(memory, origin, panel.Direction * (near + i + 0.5), allowance, out double error));
            noise += error;
        }

        return sum;
    }

    /// <summary>What the sum from an edge outward has more than the integral, in central differences, and the last term of that.</summary>
    private (Wide Value, Wide Error) Correction(SolverMemory memory, in AnchoredPanel panel, double edge, Wide negligible)
    {
        if (edge > LastCorrected)
        {
            return (0, 0);
        }

        var origin = new Origin(panel.Anchor);
        int direction = panel.Direction;
        double allowance = (double)negligible;
        Wide Across(double half) => Integrand.At(memory, origin, direction * (edge + half), allowance, out _)
            - Integrand.At(memory, origin, direction * (edge - half), allowance, out _);
        (Wide one, Wide three, Wide five) = (Across(0.5), Across(1.5), Across(2.5));
        Wide third = three - (3 * one), fifth = five - (5 * three) + (10 * one);
        Wide lastTerm = fifth * (367.0 / 967680);
        return ((one / 24) - (third * (17.0 / 5760)) + lastTerm, Wide.Abs(lastTerm));
    }

    /// <summary>A bound on the mass of a long panel, from runs of terms at its ends and in its middle.</summary>
    private Wide Bound(SolverMemory memory, in AnchoredPanel panel, Wide negligible)
    {
        // An endless panel is taken to end this many times further out than it starts.
        const double Reach = 256;
        double far = panel.IsEndless ? Reach * panel.Near : panel.Far, middle = Math.Floor(Math.Sqrt(panel.Near) * Math.Sqrt(far));
        Wide allowance = negligible / (far - panel.Near);
        Wide atNear = Terms(memory, panel, panel.Near, panel.Near + TermsInRow, allowance, out _);
        Wide atMiddle = Terms(memory, panel, middle, middle + TermsInRow, allowance, out _);
        Wide atFar = Terms(memory, panel, far - TermsInRow, far, allowance, out _);
        Wide bound = (Wide.Max(atNear, atMiddle) * (middle - panel.Near)) + (Wide.Max(atMiddle, atFar) * (far - middle));
        return bound.IsNaN ? Wide.PositiveInfinity : bound;
    }
}
