using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// Measures the panel that reaches to infinity or to a pole. The density times the distance is probed at the panel's edge and twice beyond
/// it. If the probes lie on one power law with a fourth at the horizon, that law gives the mass. If not, they bound it.
/// </summary>
internal sealed class PowerFit(Integrand integrand)
{
    /// <summary>The ratio of one probe's distance to the next. A monotone density has at most this times a probe between the two.</summary>
    private const double Ratio = 16;

    /// <summary>Probes fit a power law if their logarithms are within this of a line.</summary>
    private const double GreatestDeviation = 1e-2;

    /// <summary>
    /// The ratio between the probes that bound a pole that is no power law. A greater one takes fewer, for a looser bound.
    /// </summary>
    private const double LadderRatio = 65536;

    /// <summary>
    /// The mass between a distance and the near end of a panel that follows a power law, or with <paramref name="outer"/> its far end.
    /// </summary>
    public static Wide Share(in AnchoredPanel panel, double distance, bool outer)
    {
        if (distance == 0)
        {
            return outer ? panel.Mass : Wide.Zero;
        }

        double logOfShare = panel.Exponent * LogOf((Wide)distance / (panel.IsEndless ? panel.Near : panel.Far));
        return panel.Mass * (outer == panel.IsEndless ? DoubleMath.Exp(logOfShare) : -DoubleMath.Expm1(logOfShare));
    }

    public void MeasureTail(SolverMemory memory, ref AnchoredPanel panel, Wide negligible)
    {
        Probes probes = Probe(memory, panel, panel.Near, Ratio, negligible);
        if (!TryFit(memory, ref panel, probes, panel.Near, Ratio, AnchoredPanel.FarHorizon))
        {
            (panel.Mass, panel.Least, panel.Error) = (Wide.Zero, Wide.Zero, probes.Bound);
        }
    }

    /// <summary>Replaces the measure of a panel that touches its anchor, if that of a pole has the lesser error.</summary>
    public void TryPole(SolverMemory memory, ref AnchoredPanel panel, Wide allowed)
    {
        double lastProbe = panel.Far / (Ratio * Ratio);
        if (!(lastProbe > Ratio * panel.Horizon))
        {
            return;
        }

        AnchoredPanel pole = panel;
        Probes probes = Probe(memory, panel, panel.Far, 1 / Ratio, negligible: 0);
        if (!TryFit(memory, ref pole, probes, panel.Far, 1 / Ratio, panel.Horizon))
        {
            Wide bound = probes.Bound <= allowed ? probes.Bound + Ladder(memory, panel, lastProbe, allowed) : Wide.PositiveInfinity;
            (pole.Mass, pole.Least, pole.Error) = (Wide.Zero, Wide.Zero, bound);
        }

        panel = pole.Error < panel.Error ? pole : panel;
    }

    /// <summary>The logarithm of a positive number of any size, to the accuracy of a double.</summary>
    private static double LogOf(Wide value)
    {
        const double Ln2 = 0.6931471805599453;
        const int PlainOctaves = 1000;
        if (!(value.Sign > 0 && value.IsFinite) || Math.Abs(value.Exponent) < PlainOctaves)
        {
            return DoubleMath.Log((double)value);
        }

        return DoubleMath.Log((double)Wide.Scale(value, -value.Exponent)) + (value.Exponent * Ln2);
    }

    private bool TryFit(SolverMemory memory, ref AnchoredPanel panel, Probes probes, double edge, double ratio, double horizon)
    {
        double step = LogOf(ratio), firstFall = LogOf(probes.Second / probes.First), secondFall = LogOf(probes.Third / probes.Second);
        if (!(secondFall < 0 && Math.Abs(firstFall - secondFall) < GreatestDeviation))
        {
            return false;
        }

        // The long way to the horizon gives the exponent more exactly than the probes can.
        double way = LogOf(horizon / ((Wide)edge * ratio * ratio));
        double exponent = LogOf(Moment(memory, panel, horizon, 0) / probes.Third) / way;
        double deviation = Math.Abs(firstFall - (exponent * step)) + Math.Abs(secondFall - (exponent * step));
        if (!(deviation < GreatestDeviation && exponent * step < 0))
        {
            return false;
        }

        panel.Exponent = exponent;
        panel.Mass = panel.Least = probes.First / Math.Abs(exponent);
        panel.Error = panel.Mass * (deviation * (2 + (1 / Math.Abs(exponent * way))));
        return true;
    }

    /// <summary>A bound on the mass between the anchor and a distance, for a density that only rises or only falls there.</summary>
    private Wide Ladder(SolverMemory memory, in AnchoredPanel panel, double distance, Wide allowed)
    {
        Wide atHorizon = Moment(memory, panel, panel.Horizon, 0), highest = atHorizon / panel.Horizon, bound = 0;
        while (highest * distance > allowed / 2 && distance > panel.Horizon && bound <= allowed)
        {
            double next = Math.Max(panel.Horizon, distance / LadderRatio);
            bound += Moment(memory, panel, next, 0) * (distance / next);
            distance = next;
        }

        return bound + (highest * distance) + (Ratio * atHorizon);
    }

    private Probes Probe(SolverMemory memory, in AnchoredPanel panel, double edge, double ratio, Wide negligible)
    {
        // A probe stands for a long stretch, so its own error must be a billion times less than what is negligible.
        const double ProbeShare = 1e-9;
        double allowance = (double)negligible * ProbeShare;
        Wide first = Moment(memory, panel, edge, allowance);
        return new(first, Moment(memory, panel, edge * ratio, allowance), Moment(memory, panel, edge * ratio * ratio, allowance));
    }

    /// <summary>The density times the distance. Far out a formula may be infinity over infinity, which counts as 0.</summary>
    private Wide Moment(SolverMemory memory, in AnchoredPanel panel, double distance, double allowance)
    {
        Wide density = integrand.At(memory, new(panel.Anchor), panel.Direction * distance, allowance / distance, out double error);
        return density.IsNaN || Wide.Abs(density) <= error ? Wide.Zero : Wide.Abs(density) * distance;
    }

    private readonly record struct Probes(Wide First, Wide Second, Wide Third)
    {
        /// <summary>
        /// A bound on the mass from the first probe on, if the probes go on falling as they do from the second to the third.
        /// </summary>
        public Wide Bound => Third.IsZero ? Ratio * (First + Second)
            : Third < Second ? Ratio * (First + (Second / (1 - (Third / Second))))
            : Wide.PositiveInfinity;
    }
}
