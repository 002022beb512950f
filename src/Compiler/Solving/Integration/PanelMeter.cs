using System.Runtime.CompilerServices;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// Measures panels of a density: the mass of a whole one with its error, and the mass of any part of one that was accepted.
/// </summary>
internal unsafe class PanelMeter(Integrand integrand)
{
    /// <summary>A formula is not evaluated at its anchor, where it may jump, but this share of the horizon or of the panel away.</summary>
    private const double Nudge = 1.0 / (1 << 20);

    /// <summary>Values beyond this many octaves from 1 are scaled before they are summed in doubles.</summary>
    private const int MostOctaves = 400;

    private readonly PowerFit ends = new(integrand);

    /// <summary>Whether the ends of panels must be whole distances.</summary>
    public virtual bool IsWhole => false;

    protected Integrand Integrand => integrand;

    /// <summary>Where x lies for the purpose of a tail.</summary>
    public virtual Wide PositionOf(double x) => x;

    /// <summary>The distance from an anchor up to which a panel is cut off first, or 0 for none.</summary>
    public virtual double Head(double reach) => 0;

    /// <summary>
    /// Sets the mass, error and least mass of a panel. An error of <paramref name="allowed"/> would be accepted, and one of
    /// <paramref name="negligible"/> matters to no part of the panel.
    /// </summary>
    public virtual void Measure(SolverMemory memory, ref AnchoredPanel panel, Wide allowed, Wide negligible)
    {
        if (panel.IsEndless)
        {
            ends.MeasureTail(memory, ref panel, negligible);
            return;
        }

        MeasureSeries(memory, ref panel, negligible);

        // A panel at an anchor that is still too rough after it has been split may hold a pole.
        if (panel is { Near: 0, Cuts: > 0 } && panel.Error > allowed)
        {
            ends.TryPole(memory, ref panel, allowed);
        }
    }

    /// <summary>The mass between a distance and the panel's near end, or with <paramref name="outer"/> its far end.</summary>
    public Wide Share(SolverMemory memory, in AnchoredPanel panel, double distance, bool outer, Wide negligible)
    {
        if (panel.Exponent != 0)
        {
            return PowerFit.Share(panel, distance, outer);
        }

        if (panel.Mass.IsZero)
        {
            return Wide.Zero;
        }

        Wide share = Sum(memory, panel, outer ? distance : panel.Near, outer ? panel.Far : distance, negligible);
        return Wide.Max(0, Wide.Min(panel.Mass, share));
    }

    /// <summary>The mass between two distances, by Gauss's rule. It is right in proportion to itself, however short the interval.</summary>
    protected virtual Wide Sum(SolverMemory memory, in AnchoredPanel panel, double near, double far, Wide negligible)
    {
        var origin = new Origin(panel.Anchor);
        bool isLogarithmic = panel.IsLogarithmic;
        double length = Length(near, far, isLogarithmic), allowance = (double)negligible / Length(panel.Near, panel.Far, isLogarithmic);
        Wide sum = 0;
        foreach ((double node, double weight) in QuadratureRules.Gauss)
        {
            double distance = isLogarithmic ? near * DoubleMath.Exp(length * node) : near + (length * node);
            double stretch = isLogarithmic ? distance : 1;
            sum += integrand.At(memory, origin, panel.Direction * distance, allowance / stretch, out _) * (weight * stretch);
        }

        return sum * length;
    }

    /// <summary>Applies the Clenshaw-Curtis rule. The error is the size of the last coefficients, plus that of the values.</summary>
    [SkipLocalsInit]
    protected void MeasureSeries(SolverMemory memory, ref AnchoredPanel panel, Wide negligible)
    {
        var origin = new Origin(panel.Anchor);
        bool isLogarithmic = panel.IsLogarithmic;
        double length = Length(panel.Near, panel.Far, isLogarithmic), allowance = (double)negligible / length, noise = 0;
        Wide* values = stackalloc Wide[QuadratureRules.Degree + 1];
        Wide peak = 0;
        for (int i = 0; i <= QuadratureRules.Degree; i++)
        {
            double along = length * QuadratureRules.Nodes[i];
            double distance = isLogarithmic ? panel.Near * DoubleMath.Exp(along) : panel.Near + along;
            distance = distance == 0 ? Nudge * Math.Min(panel.Horizon, length * Nudge) : distance;
            double stretch = isLogarithmic ? distance : 1;
            Wide value = integrand.At(memory, origin, panel.Direction * distance, allowance / stretch, out double error);
            if (!value.IsFinite)
            {
                (panel.Mass, panel.Least, panel.Error) = (Wide.Zero, Wide.Zero, Wide.PositiveInfinity);
                return;
            }

            values[i] = isLogarithmic ? value * stretch : value;
            peak = Wide.Max(peak, Wide.Abs(values[i]));
            noise += QuadratureRules.Weights[i] * error * stretch;
        }

        long octaves = peak.IsZero || Math.Abs(peak.Exponent) < MostOctaves ? 0 : peak.Exponent;
        double* scaled = stackalloc double[QuadratureRules.Degree + 1];
        double least = double.PositiveInfinity;
        for (int i = 0; i <= QuadratureRules.Degree; i++)
        {
            scaled[i] = (double)(octaves == 0 ? values[i] : Wide.Scale(values[i], -octaves));
            least = Math.Min(least, scaled[i]);
        }

        double remainder = 0;
        foreach (double[] weights in QuadratureRules.LastCoefficients)
        {
            remainder += Math.Abs(Dot(weights, scaled));
        }

        Wide unit = Wide.Scale(length, octaves);
        panel.Mass = Math.Max(0, Dot(QuadratureRules.Weights, scaled)) * unit;
        panel.Least = Math.Max(0, least) * unit;
        panel.Error = (remainder * unit) + ((Wide)noise * length);
    }

    private static double Length(double near, double far, bool isLogarithmic) =>
        isLogarithmic ? DoubleMath.Log1p((far - near) / near) : far - near;

    private static double Dot(double[] weights, double* values)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * values[i];
        }

        return sum;
    }
}
