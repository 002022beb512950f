using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Inversion;

/// <summary>Cuts any law into segments: one for an atom, one or two for a line, and for a curve as many as halving it takes.</summary>
internal sealed class Segmenter(CellFitter fitter)
{
    // Far more than a law needs that is smooth between its ends and valleys, and few enough to give up within a second.
    private const int CellsPerLaw = 16384;
    private const int CellsPerPeak = 256;

    private const double Epsilon = 2 * ProgramBuilder.LeastTail;

    private List<Segment> segments = [];
    private long cellsLeft;

    public double Error { get; private set; }

    public List<Segment> Cut(List<Reach> reaches)
    {
        segments = new(reaches.Count);
        IEnumerable<Stretch> curves = reaches.Select(reach => reach.Stretch).Where(stretch => stretch.Kind == StretchKind.Curve);
        cellsLeft = CellsPerLaw + (CellsPerPeak * curves.Sum(curve => 1L + (curve.Valleys?.Count ?? 0)));
        foreach (Reach reach in reaches)
        {
            Stretch stretch = reach.Stretch;
            if (stretch.Kind == StretchKind.Atom || reach.Least == reach.Greatest)
            {
                segments.Add(new(reach.First, 0, reach.Least, 0));
            }
            else if (stretch.Kind != StretchKind.Line || !AddLine(reach, stretch))
            {
                AddCurve(reach);
            }
        }

        return segments;
    }

    /// <summary>Measures u from the end on the side of the nearer tail, where rounding then costs only a few ulp of the tail.</summary>
    private bool AddLine(Reach reach, Stretch stretch)
    {
        Wide slope = (stretch.To - stretch.From) / stretch.Mass;
        if (!Doubles.IsFinite((double)slope))
        {
            return false;
        }

        // From below, the error is about an ulp of the line's rise. That must be small beside the last draws, or their tail.
        bool isSmallBesideDraws = Wide.Abs(stretch.To) * 2 >= stretch.To - stretch.From;
        bool isSmallBesideTail = 8 * Epsilon * (reach.Last - reach.First) <= fitter.Tolerance * (1 - reach.Last);
        bool fromBelow = reach.Last <= 0.5 || isSmallBesideDraws || isSmallBesideTail;
        double split = fromBelow ? 1 : Math.Max(reach.First, 0.5);
        if (reach.First < split)
        {
            double origin = stretch.Below.IsZero ? 0 : reach.First;
            double value = reach.Round(stretch.From + (slope * (origin - stretch.Below)));
            AddInside(new(reach.First, origin, value, (double)slope), reach, Math.Min(reach.Last, Doubles.Previous(split)));
        }

        if (!fromBelow)
        {
            double origin = stretch.Above.IsZero ? 1 : reach.Last;
            double value = reach.Round(stretch.To - (slope * (1 - origin - stretch.Above)));
            AddInside(new(split, origin, value, (double)slope), reach, split);
        }

        Error = Math.Max(Error, 2 * Epsilon);
        return true;
    }

    /// <summary>Eases the slope by the ulp or two that keep the end away from the origin inside the stretch.</summary>
    private void AddInside(Segment line, Reach reach, double end)
    {
        for (double easing = Epsilon; line.Line(end) < reach.Least || line.Line(end) > reach.Greatest; easing *= 2)
        {
            line = line with { Slope = line.Slope * (1 - easing) };
        }

        segments.Add(line);
    }

    private void AddCurve(Reach reach)
    {
        double[] cuts = reach.Cuts();
        for (int i = 1; i < cuts.Length; i++)
        {
            // From 0, rather than from 2^-53, halving gives octaves, and an analytic end keeps its exact value.
            Halve(reach, cuts[i - 1] == ProgramBuilder.LeastTail ? 0 : cuts[i - 1], cuts[i], watchStart: true, watchEnd: true);
        }
    }

    /// <summary>Adds the u from <paramref name="start"/> up to but not including <paramref name="end"/>, all on one side of 1/2.</summary>
    private void Halve(Reach reach, double start, double end, bool watchStart, bool watchEnd)
    {
        double first = Math.Max(start, reach.First), last = Doubles.Previous(end);
        if (first > last)
        {
            return;
        }

        bool upper = start >= 0.5;
        double origin = !upper ? start : end == 1 ? 1 : last;
        double scale = first == last ? 1 : 1 / (upper ? origin - start : last - origin);
        Cell cell = upper
            ? new(true, 1 - origin, scale, 1, 1 - last, 1 - first) { WatchNear = watchEnd, WatchFar = watchStart }
            : new(false, origin, scale, 1, first, last) { WatchNear = watchStart, WatchFar = watchEnd };
        if (fitter.Fit(reach, cell) is { } row)
        {
            Error = Math.Max(Error, fitter.Error);
            segments.Add(new(first, origin, 0, upper ? -scale : scale, row));
            cellsLeft--;
            return;
        }

        if (cellsLeft < 0 || first == last)
        {
            string message = Invariant($"A tolerance of {fitter.Tolerance:G3} is out of reach: near x = {(double)reach.At(first):G6} ")
                + Invariant($"the quantile function is still too rough after {segments.Count:N0} cells. ")
                + "Raise Tolerance, or cut the piece where it is rough.";
            throw new FaultException(Fault.Limit, Site.Model, message);
        }

        double middle = Math.Min(Math.Max((start + end) / 2, Doubles.Next(start)), last);
        Halve(reach, start, middle, watchStart, false);
        Halve(reach, middle, end, false, watchEnd);
    }
}
