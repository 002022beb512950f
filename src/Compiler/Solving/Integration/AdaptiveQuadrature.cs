using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>The panels of one integral, in increasing order on a memory's stack.</summary>
internal struct Integral
{
    public int First;
    public int Count;
    public Wide Total;
}

/// <summary>
/// Adaptive quadrature between marks. Each interval is measured from both its ends, and panels are split, the worst first, until all
/// meet the accuracy. The steps depend on the inputs alone, so a law is tabulated to the same bits for every u.
/// </summary>
internal sealed unsafe class AdaptiveQuadrature(PanelMeter meter, ErrorShares accuracy)
{
    /// <summary>Enough to close in on a peak of any width, and then on a jump that no mark shows.</summary>
    private const int MostSweeps = 400;

    /// <summary>A sweep leaves panels whose error is below this share of the worst, since the total may yet make them negligible.</summary>
    private const double WorstShare = 1e-6;

    /// <summary>The shared part of the error is divided among the panels as if there were at least this many.</summary>
    private const int FewestPanels = 8;

    /// <summary>The errors of single values get this share of what is negligible.</summary>
    private const double NoiseShare = 1.0 / 256;

    /// <summary>The ratios by which an end panel is cut back. They grow, so that any scale is reached in a few cuts.</summary>
    private static readonly double[] CutRatios = [2, 2, 4, 16, 256, 65536, 4294967296, 18446744073709551616.0];

    /// <summary>
    /// Integrates over an interval, given marks in increasing order, which may lie outside it. The panels stay on the stack.
    /// </summary>
    public Integral Integrate(SolverMemory memory, Wide from, Wide to, MarkList marks)
    {
        var integral = new Integral { First = memory.State.PanelsUsed };
        Wide start = from;
        for (int i = 0; i <= marks.Count && from < to; i++)
        {
            Wide end = i < marks.Count ? marks[i] : to;
            if (i == marks.Count || (MarkList.AreApart(start, end) && MarkList.AreApart(end, to)))
            {
                Seed(memory, ref integral, start, end);
                start = end;
            }
        }

        int sweeps = 0;
        while (!memory.HasFailed && MarkForSplitting(memory, ref integral) is > 0 and int splits)
        {
            Split(memory, ref integral, splits);
            if (++sweeps == MostSweeps)
            {
                memory.Fail(Failure.Unresolved);
            }
        }

        Finish(memory, ref integral);
        return integral;
    }

    /// <summary>The mass at or below x, or with <paramref name="upper"/> above it, for an x inside the interval.</summary>
    public Wide Tail(SolverMemory memory, in Integral integral, double x, bool upper)
    {
        Wide position = meter.PositionOf(x);
        ref AnchoredPanel panel = ref memory.Panels[integral.First + Math.Max(0, Rank(memory, integral, (double)position) - 1)];
        Wide beyond = upper ? panel.Above : panel.Below;
        if ((double)position == panel.Start)
        {
            return upper ? beyond + panel.Mass : beyond;
        }

        double distance = Math.Max(panel.Near, Math.Min(panel.Far, panel.Direction * (double)(position - panel.Anchor)));
        return beyond + meter.Share(memory, panel, distance, outer: upper == panel.Direction > 0, HarmlessNoise(integral));
    }

    /// <summary>The middle one of the panels' edges that lie strictly inside a bracket; NaN if there is none.</summary>
    public static double Edge(SolverMemory memory, in Integral integral, double low, double high)
    {
        int first = Rank(memory, integral, low), end = Rank(memory, integral, Bracket.Previous(high));
        return first < end ? memory.Panels[integral.First + ((first + end) / 2)].Start : double.NaN;
    }

    /// <summary>The number of panels that start at or below x.</summary>
    private static int Rank(SolverMemory memory, in Integral integral, double x)
    {
        AnchoredPanel* panels = memory.Panels + integral.First;
        int low = 0, high = integral.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = panels[middle].Start <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static bool Grow(SolverMemory memory, ref Integral integral, int panels)
    {
        if (memory.State.PanelsUsed + panels > memory.State.Capacity)
        {
            memory.Fail(Failure.Full);
        }

        if (!memory.HasFailed)
        {
            integral.Count += panels;
            memory.State.PanelsUsed += panels;
        }

        return !memory.HasFailed;
    }

    /// <summary>Gives each panel its start and the masses on both sides of it.</summary>
    private static void Finish(SolverMemory memory, ref Integral integral)
    {
        AnchoredPanel* panels = memory.Panels + integral.First;
        Wide below = 0, above = 0;
        for (int i = 0, j = integral.Count - 1; j >= 0 && !memory.HasFailed; i++, j--)
        {
            ref AnchoredPanel panel = ref panels[i];
            panel.Start = (double)(panel.Anchor + (panel.Direction > 0 ? panel.Near : -panel.Far));
            (panel.Below, panels[j].Above) = (below, above);
            below += panel.Mass;
            above += panels[j].Mass;
        }

        integral.Total = memory.HasFailed ? Wide.NaN : below;
    }

    /// <summary>The rounding in a panel's values that is too small to matter. Within it a value needs no wide numbers.</summary>
    private Wide HarmlessNoise(in Integral integral) =>
        integral.Total * (accuracy.Negligible * NoiseShare / Math.Max(FewestPanels, integral.Count));

    /// <summary>Adds the first panels of the interval between two marks.</summary>
    private void Seed(SolverMemory memory, ref Integral integral, Wide start, Wide end)
    {
        if (!start.IsFinite && !end.IsFinite)
        {
            Seed(memory, ref integral, start, meter.PositionOf(0));
            Seed(memory, ref integral, meter.PositionOf(0), end);
            return;
        }

        // An infinite end leaves the whole interval to the other.
        Wide width = end - start, half = meter.IsWhole ? Wide.Ceiling(width / 2) : width / 2;
        double upward = !start.IsFinite ? 0 : (double)half;
        double downward = !end.IsFinite ? 0 : !start.IsFinite ? double.PositiveInfinity : (double)(width - upward);
        SeedFromAnchor(memory, ref integral, start, 1, upward);
        SeedFromAnchor(memory, ref integral, end, -1, downward);
    }

    /// <summary>Adds the first panels that are measured from one end of an interval.</summary>
    private void SeedFromAnchor(SolverMemory memory, ref Integral integral, Wide anchor, int direction, double reach)
    {
        // The scale of an infinite interval is unknown, so its first panel is a guess: a quarter of the anchor, and at least 2.
        double head = meter.Head(reach);
        head = head == 0 && double.IsInfinity(reach) ? Math.Max(2, Math.Abs((double)anchor) / 4) : head;
        int count = reach == 0 ? 0 : head == 0 ? 1 : 2;
        if (!Grow(memory, ref integral, count))
        {
            return;
        }

        AnchoredPanel* added = memory.Panels + integral.First + integral.Count - count;
        for (int i = 0; i < count; i++)
        {
            AnchoredPanel panel = AnchoredPanel.Of(anchor, direction, i == 0 ? 0 : head, i == count - 1 ? reach : head);
            meter.Measure(memory, ref panel, allowed: 0, HarmlessNoise(integral));
            integral.Total += panel.KnownMass;
            added[direction > 0 ? i : count - 1 - i] = panel;
        }
    }

    /// <summary>Adds up what is known of the masses, marks the panels that must be split, and returns their number.</summary>
    private int MarkForSplitting(SolverMemory memory, ref Integral integral)
    {
        AnchoredPanel* panels = memory.Panels + integral.First;
        integral.Total = 0;
        for (int i = 0; i < integral.Count; i++)
        {
            panels[i].Below = integral.Total;
            integral.Total += panels[i].KnownMass;
        }

        Wide above = 0, worst = 0;
        for (int i = integral.Count - 1; i >= 0; i--)
        {
            ref AnchoredPanel panel = ref panels[i];
            panel.Above = above;
            above = accuracy.KeepsTails ? above + panel.KnownMass : above;
            Wide own = (accuracy.KeepsTails ? panel.Least : panel.Mass) * accuracy.OfPanels;
            panel.MustSplit = !(panel.Error <= own || panel.Error <= own + SharedError(integral, panel));
            worst = panel.MustSplit && panel.Error > worst ? panel.Error : worst;
        }

        int splits = 0;
        Wide threshold = worst * WorstShare;
        for (int i = 0; i < integral.Count; i++)
        {
            panels[i].MustSplit &= !(panels[i].Error < threshold);
            splits += panels[i].MustSplit ? 1 : 0;
        }

        return splits;
    }

    /// <summary>The error that a panel may have besides a share of its own mass.</summary>
    private Wide SharedError(in Integral integral, in AnchoredPanel panel)
    {
        double portion = 1.0 / Math.Max(FewestPanels, integral.Count);
        Wide ofTotal = integral.Total * (accuracy.Negligible * portion);
        return accuracy.KeepsTails ? ofTotal + (Wide.Min(panel.Below, panel.Above) * (accuracy.OfPanels * portion)) : ofTotal;
    }

    /// <summary>Replaces each marked panel by two. It works from the last, so that no panel is overwritten before it has moved.</summary>
    private void Split(SolverMemory memory, ref Integral integral, int splits)
    {
        int source = integral.Count - 1;
        if (!Grow(memory, ref integral, splits))
        {
            return;
        }

        AnchoredPanel* panels = memory.Panels + integral.First;
        Wide noise = HarmlessNoise(integral);
        for (int target = integral.Count - 1; target > source && !memory.HasFailed; source--)
        {
            AnchoredPanel old = panels[source];
            if (!old.MustSplit)
            {
                panels[target--] = old;
                continue;
            }

            double cut = CutOf(old);
            if (!(cut > old.Near && cut < old.Far))
            {
                memory.Fail(Failure.Unresolved);
                return;
            }

            int cuts = Math.Min(old.Cuts + 1, CutRatios.Length - 1);
            AnchoredPanel inner = AnchoredPanel.Of(old.Anchor, old.Direction, old.Near, cut, cuts);
            AnchoredPanel outer = AnchoredPanel.Of(old.Anchor, old.Direction, cut, old.Far, cuts);
            Wide allowed = SharedError(integral, old);
            meter.Measure(memory, ref inner, allowed, noise);
            meter.Measure(memory, ref outer, allowed, noise);
            panels[target--] = old.Direction > 0 ? outer : inner;
            panels[target--] = old.Direction > 0 ? inner : outer;
        }
    }

    /// <summary>The distance at which a panel is split.</summary>
    private double CutOf(in AnchoredPanel panel)
    {
        // An end panel keeps this far from the horizon, to leave room for the probes of a power law.
        const double Margin = 1 << 13;
        if (panel.IsEndless)
        {
            return Math.Min(panel.Near * CutRatios[panel.Cuts], AnchoredPanel.FarHorizon / Margin);
        }

        if (panel.Near == 0 && !meter.IsWhole)
        {
            return Math.Max(panel.Far / CutRatios[panel.Cuts], panel.Horizon * Margin);
        }

        double middle = panel.IsLogarithmic ? Math.Sqrt(panel.Near) * Math.Sqrt(panel.Far) : (panel.Near / 2) + (panel.Far / 2);
        return meter.IsWhole ? Math.Floor(middle) : middle;
    }
}
