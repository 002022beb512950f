using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Sums.Densities;

/// <summary>A tract to fit, the anchors at its ends, and the <paramref name="Octaves"/> that the next cut toward one takes off.</summary>
internal sealed record FitSpan(Tract Tract, Anchor? AtStart, Anchor? AtEnd, int Octaves = 1)
{
    public Anchor? OnlyAnchor => AtStart is null ? AtEnd : AtEnd is null ? AtStart : null;
}

/// <summary>
/// An attempt at a span. <paramref name="Misfit"/> is the error in the logarithm, and so the relative error in the density.
/// There is no <paramref name="Patch"/> where the density is negligible, or where no patch could be made.
/// </summary>
internal sealed record Trial(FitSpan Span, DensityPatch? Patch, double Mass, double Misfit)
{
    /// <summary>How many splits in a row have not lessened the misfit.</summary>
    public int Stalls { get; init; }

    /// <summary>Whether the span is as near to its anchor as the density can be evaluated.</summary>
    public bool IsFinal { get; init; }
}

/// <summary>Fits one span at a time: with a series, or next to a pole or a zero with a power.</summary>
internal sealed class TrialFits(DensitySource source, Effort effort)
{
    /// <summary>The probes of a power lie between these many octaves apart.</summary>
    private const int FewestProbeOctaves = 8, MostProbeOctaves = 32;

    /// <summary>The limit at a break is taken this far inside the nearest probe.</summary>
    private const double LimitShare = 1e-8;

    /// <summary>A density that changes by more than this between the probes nearest to a break has no finite limit there.</summary>
    private const double Settled = 1e-3;

    /// <summary>A steeper zero is followed until it is negligible, since quadrature could step over a stub of it.</summary>
    private const double SteepestStub = 8;

    /// <summary>The rounding of a logarithm, in proportion to its size, as it shows in the last terms of a series.</summary>
    private const double Rounding = 4e-16;

    private const int FitCost = 200;

    private static readonly double LogNegligible = DoubleMath.Log(DensityFitter.Negligible);

    private readonly double[] logs = new double[Chebyshev.Degree + 1];

    /// <summary>The shortest span at an anchor that still has room for the probes of a power.</summary>
    public double ShortestStub(Anchor anchor) => Closest(anchor) * DoubleMath.Exp2((2 * FewestProbeOctaves) + 1);

    public Trial Try(FitSpan span, Trial? parent = null)
    {
        effort.Spend(FitCost);
        Trial trial = TryPower(span) ?? TrySeries(span);
        bool stalls = parent is not null && span.OnlyAnchor is null && trial.Misfit > parent.Misfit / 4;
        return stalls ? trial with { Stalls = parent!.Stalls + 1 } : trial;
    }

    private double Closest(Anchor anchor) =>
        Math.Max(DensityFitter.LeastDistance, source.LeastShareOfAnchor * Math.Abs((double)anchor.Landmark.X));

    /// <summary>The logarithm at an end of a span. At a break it is the limit from inside.</summary>
    private double LogAtEnd(Place end, Anchor? anchor, int inward) =>
        source.Log(anchor is { Landmark.IsBreak: true } ? end.Plus(inward * LimitShare * Closest(anchor)) : end);

    /// <summary>Returns null unless the span has a pole or a zero at its one anchor, and mass that counts.</summary>
    private Trial? TryPower(FitSpan span)
    {
        Tract tract = span.Tract;
        bool isFinal = span.OnlyAnchor is not null && tract.Width <= ShortestStub(span.OnlyAnchor);
        if (span.OnlyAnchor is not { } anchor || !(anchor.Landmark.IsBreak || isFinal))
        {
            return null;
        }

        int sign = span.AtStart is null ? -1 : 1;
        Place edge = sign > 0 ? tract.End : tract.Start;
        double room = Math.Floor(DoubleMath.Log2(tract.Width / Closest(anchor)) / 2);
        double ratio = DoubleMath.Exp2(-Math.Max(1, Math.Min(MostProbeOctaves, room))), step = -DoubleMath.Log(ratio);
        double middle = source.Log(anchor.Place.Plus(sign * tract.Width * ratio));
        if (!isFinal && Math.Abs(LogAtEnd(anchor.Place, anchor, sign) - middle) < Settled)
        {
            return null;
        }

        double outer = source.Log(edge), inner = source.Log(anchor.Place.Plus(sign * tract.Width * ratio * ratio));
        double power = (outer - middle) / step, rate = power + 1, logMass = outer + DoubleMath.Log(tract.Width);
        if (rate > 0 && rate < SteepestStub && (isFinal || tract.Width <= anchor.Clearance))
        {
            // An error in the power counts the more, the further in the mass lies.
            var patch = new PowerPatch(Tract.Stub(anchor.Place, edge), outer, power);
            double bend = Math.Abs(outer - (2 * middle) + inner), depth = Math.Min(1, rate * step);
            if (patch.LogMass > LogNegligible || power < 0)
            {
                return new(span, patch, DoubleMath.Exp(patch.LogMass), bend / (depth * depth)) { IsFinal = isFinal };
            }
        }

        return logMass > LogNegligible || isFinal
            ? new(span, null, DoubleMath.Exp(logMass), double.PositiveInfinity) { IsFinal = isFinal }
            : null;
    }

    /// <summary>Tries half the degree first, and then adds the nodes between.</summary>
    private Trial TrySeries(FitSpan span)
    {
        Tract tract = span.Tract;
        logs[0] = LogAtEnd(tract.At(0), span.AtStart, 1);
        logs[Chebyshev.Degree] = LogAtEnd(tract.At(1), span.AtEnd, -1);
        for (int stride = 2; ; stride--)
        {
            for (int i = stride; i < Chebyshev.Degree; i += 2)
            {
                logs[i] = source.Log(tract.At(Chebyshev.Nodes[i]));
            }

            (double logPeak, double logLeast, double logBound, double mass) = Measure(tract, stride);
            if (logBound < LogNegligible)
            {
                return new(span, null, 0, 0);
            }

            if (double.IsInfinity(logLeast) || double.IsInfinity(logPeak))
            {
                return new(span, null, mass, double.PositiveInfinity);
            }

            double[] series = Chebyshev.Fit(logs, stride);
            double rounding = Rounding * Math.Max(Math.Abs(logPeak), Math.Abs(logLeast));
            double misfit = Math.Max(0, Chebyshev.Error(series) - rounding);

            // Twice the degree about squares the misfit, so one that is large at half the degree is not worth the other nodes.
            bool isHopeless = misfit * misfit * misfit > effort.Misfit && misfit * misfit * mass > effort.Misfit;
            if (stride == 1 || misfit <= effort.Misfit / 10 || isHopeless)
            {
                series = Chebyshev.Trim(series, effort.Misfit / 1000);
                return new(span, new SeriesPatch(tract, series, logPeak, DoubleMath.Log(mass)), mass, misfit);
            }
        }
    }

    /// <summary>The extremes of the logarithms at the nodes, a bound on the logarithm of the mass, and roughly the mass.</summary>
    private (double LogPeak, double LogLeast, double LogBound, double Mass) Measure(Tract tract, int stride)
    {
        double logPeak = double.NegativeInfinity, logLeast = double.PositiveInfinity, logBound = double.NegativeInfinity, mass = 0;
        for (int i = 0; i <= Chebyshev.Degree; i += stride)
        {
            logs[i] = double.IsNaN(logs[i]) ? double.NegativeInfinity : logs[i];
            double logMass = logs[i] + tract.LogStretch(Chebyshev.Nodes[i]);
            (logPeak, logLeast, logBound) = (Math.Max(logPeak, logs[i]), Math.Min(logLeast, logs[i]), Math.Max(logBound, logMass));
            mass += stride * Chebyshev.Weights[i] * DoubleMath.Exp(logMass);
        }

        return (logPeak, logLeast, logBound, Math.Min(1, mass));
    }
}
