using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Queries;

/// <summary>Cuts a law into the cells of a <see cref="TailTable"/>: at each atom and panel, and then until a polynomial fits.</summary>
internal sealed class TailFitter
{
    /// <summary>A polynomial may be off by this share of the nearer tail, and by the rounding of its panel's own series.</summary>
    private const double Tolerance = 2e-15, SeriesRounding = 4e-16;

    /// <summary>The upper tail is a difference, which loses as many digits as the tail falls across a cell.</summary>
    private const double GreatestFall = 8;

    /// <summary>Tails below this are not fitted. They are below what the table answers, and round away beside 1.</summary>
    private const double Faint = TailTable.Shallow / 10;

    /// <summary>These bound the time of a first call: about 10 ms for most laws, and a second at worst.</summary>
    private const int MostHalvings = 64, MostAttempts = 20_000;

    /// <summary>The Chebyshev points of a cell, from 0 to 1 with both ends.</summary>
    private static readonly double[] Nodes =
        [.. Enumerable.Range(0, TailTable.Degree + 1).Select(i => (double)((1 - WideMath.Cos(WideMath.Pi * i / TailTable.Degree)) / 2))];

    /// <summary>
    /// Points between the nodes, where the error peaks. The first shows whether a tail that starts at 0 keeps its digits.
    /// </summary>
    private static readonly double[] Checks = [1e-9, 0.006, 0.2, 0.435, 0.8, 0.994];

    private readonly Law law;
    private readonly List<TailCell> cells = [];
    private readonly List<double> coefficients = [];

    /// <summary>A count that is spread has the tails of k at k + 1, and so its atoms move up too.</summary>
    private readonly double shift;
    private int attempts;

    /// <summary>The number of atoms that have their cells.</summary>
    private int atoms;

    private TailFitter(Law law) => (this.law, shift) = (law, law.Floored ? 1 : 0);

    public static (TailCell[] Cells, double[] Coefficients) Fit(Law law)
    {
        var fitter = new TailFitter(law);
        fitter.cells.Add(new() { Start = double.NegativeInfinity, Upper = 1 });
        for (int section = 0; section < law.Continuum.Sections.Length; section++)
        {
            fitter.AddSection(section);
        }

        fitter.AddAtomsUpTo(double.PositiveInfinity);
        return ([.. fitter.cells], [.. fitter.coefficients]);
    }

    /// <summary>The coefficients from the first power up, by the method of Björck and Pereyra. The value at the first node is 0.</summary>
    private static double[] Interpolate(Wide[] values)
    {
        for (int order = 1; order < Nodes.Length; order++)
        {
            for (int i = Nodes.Length - 1; i >= order; i--)
            {
                values[i] = (values[i] - values[i - 1]) / ((Wide)Nodes[i] - Nodes[i - order]);
            }
        }

        for (int k = Nodes.Length - 2; k >= 0; k--)
        {
            for (int i = k; i < Nodes.Length - 1; i++)
            {
                values[i] -= Nodes[k] * values[i + 1];
            }
        }

        return [.. values.Skip(1).Select(value => (double)value)];
    }

    private static double Sum(double[] polynomial, double t)
    {
        double sum = 0;
        for (int i = polynomial.Length - 1; i >= 0; i--)
        {
            sum = (sum + polynomial[i]) * t;
        }

        return sum;
    }

    private void AddSection(int section)
    {
        // Only the stretch between the faint tails of the continuous part is fitted.
        double first = Math.Max(-double.MaxValue, (double)law.Continuum.Locate(section, Faint, upper: false));
        double last = Math.Min(double.MaxValue, (double)law.Continuum.Locate(section, Faint, upper: true));
        foreach (Panel panel in law.Continuum.Sections[section].Panels)
        {
            (double from, double to) = ((double)panel.From, (double)panel.To);
            (from, to) = panel is FlatPanel ? (from, to) : (Math.Max(from, first), Math.Min(to, last));
            while (from < to)
            {
                AddAtomsUpTo(from);
                double end = atoms < law.Atoms.Count ? Math.Min(to, law.Atoms.Positions[atoms] + shift) : to;
                AddStretch(section, panel, from, end, MostHalvings);
                Add(end, CellShape.Empty);
                from = end;
            }
        }

        // A section narrower than a double is a step, and a faint tail ends with its section.
        if ((double)law.Continuum.Sections[section].To is var sectionEnd && !double.IsInfinity(sectionEnd))
        {
            AddAtomsUpTo(sectionEnd);
            Add(sectionEnd, CellShape.Empty);
        }
    }

    private void AddAtomsUpTo(double x)
    {
        while (atoms < law.Atoms.Count && law.Atoms.Positions[atoms] + shift <= x)
        {
            atoms++;
            Add(law.Atoms.Positions[atoms - 1] + shift, CellShape.Empty);
        }
    }

    private void AddStretch(int section, Panel panel, double from, double to, int halvings)
    {
        // A cell holds the reciprocal of its width, so neither may overflow.
        bool isTooNarrow = !(1 / (to - from) < double.MaxValue);
        bool hasWidth = to - from < double.MaxValue && !isTooNarrow;
        bool isWholeLine = panel is FlatPanel && panel.From == (double)panel.From && panel.To == (double)panel.To;
        if (hasWidth && isWholeLine)
        {
            Wide share = ((Wide)to - from) / (panel.To - panel.From);
            Add(from, CellShape.Line, (double)(panel.Mass * share), [(double)TailAt(section, to, upper: true)]);
            return;
        }

        if (hasWidth && ++attempts <= MostAttempts && TryFit(section, panel, from, to) is { } polynomial)
        {
            Add(from, CellShape.Polynomial, 1 / (to - from), polynomial);
            return;
        }

        // An interval of many octaves is halved in the logarithm.
        const double ManyOctaves = 16;
        bool isLong = (from > 0 && to > ManyOctaves * from) || (to < 0 && from < ManyOctaves * to);
        double middle = isLong ? Math.Sign(to) * Math.Sqrt(Math.Abs(from)) * Math.Sqrt(Math.Abs(to)) : (from / 2) + (to / 2);
        if (isTooNarrow || halvings == 0 || attempts > MostAttempts || !(from < middle && middle < to))
        {
            Add(from, CellShape.Unfitted);
            return;
        }

        AddStretch(section, panel, from, middle, halvings - 1);
        AddStretch(section, panel, middle, to, halvings - 1);
    }

    /// <summary>The polynomial for the probability from the start of a cell on, or null if it is not right at every check.</summary>
    private double[]? TryFit(int section, Panel panel, double from, double to)
    {
        (Wide below, Wide above) = (TailAt(section, from, upper: false), TailAt(section, from, upper: true));
        Wide aboveEnd = TailAt(section, to, upper: true);
        if (above > GreatestFall * aboveEnd || !IsSameAsDouble(section, from))
        {
            return null;
        }

        Wide width = (Wide)to - from;
        bool upper = above < below;
        Wide Within(double t) =>
            upper ? above - TailAt(section, from + (t * width), upper) : TailAt(section, from + (t * width), upper) - below;
        double[] polynomial = Interpolate([0, .. Nodes.Skip(1).Select(Within)]);
        bool Fits(double t)
        {
            Wide within = Within(t), nearer = Wide.Min(below + within, above - within);
            Wide rounding = Wide.Min(panel.Mass * SeriesRounding, nearer * (100 * Tolerance));
            return Wide.Abs(Sum(polynomial, t) - within) <= (nearer * Tolerance) + rounding;
        }

        return Array.TrueForAll(Checks, Fits) ? polynomial : null;
    }

    /// <summary>False where the double that starts a section stands for an end that it only rounds to, and so has another tail.</summary>
    private bool IsSameAsDouble(int section, double x)
    {
        Wide asEnd = law.Atoms.Totals.Below[atoms] + law.Continuum.Tail(x, upper: false);
        return Wide.Abs(TailAt(section, x, upper: false) - asEnd) <= asEnd * Tolerance;
    }

    /// <summary>A tail at a point between the last atom that has its cell and the next.</summary>
    private Wide TailAt(int section, Wide x, bool upper) =>
        (upper ? law.Atoms.Totals.Above : law.Atoms.Totals.Below)[atoms] + law.Continuum.Tail(section, x, upper);

    /// <summary>Adds a cell, in place of any that starts at the same point.</summary>
    private void Add(double start, CellShape shape, double size = 0, double[]? data = null)
    {
        if (cells[cells.Count - 1].Start == start)
        {
            cells.RemoveAt(cells.Count - 1);
        }

        Wide below = law.Atoms.Totals.Below[atoms] + law.Continuum.Tail(start, upper: false);
        Wide above = law.Atoms.Totals.Above[atoms] + law.Continuum.Tail(start, upper: true);
        bool isAtom = atoms > 0 && law.Atoms.Positions[atoms - 1] + shift == start;
        cells.Add(new()
        {
            Start = start,
            Lower = (double)(below <= 0.5 ? below : 1 - above),
            Upper = (double)(above <= 0.5 ? above : 1 - below),
            Atom = isAtom ? law.Probability(law.Atoms.Positions[atoms - 1]) : 0,
            Size = size,
            Coefficients = coefficients.Count,
            Shape = shape,
        });
        coefficients.AddRange(data ?? []);
    }
}
