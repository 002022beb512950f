using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Solving;

/// <summary>
/// Evaluates a term's landmarks at the inputs that a memory holds. A landmark is a formula for the places where the density breaks or
/// turns, and a mark is one such place as a number. Quadrature starts a new panel at every mark.
/// </summary>
internal sealed unsafe class MarkFinder
{
    /// <summary>A search for roots cuts the interval between two marks into this many equal steps.</summary>
    private const int EvenSteps = 12;

    /// <summary>A lattice is followed until the density has been negligible at this many of its points in a row.</summary>
    private const int QuietPoints = 3;

    /// <summary>More points of a lattice than any memory has room for.</summary>
    private const int MostLevels = 1 << 14;

    /// <summary>The share of what is negligible at which a lattice is left, with room for all its points that follow.</summary>
    private const double TailShare = 1e-3;

    /// <summary>Distances from a mark at which a search also looks, since the scale of a root is not known.</summary>
    private static readonly double[] Distances = [1e-30, 1e-9, 1e-4, 0.01, 0.1, 0.5, 2, 6, 20, 100, 1e3, 1e5, 1e9, 1e18, 1e50, 1e150];

    private readonly (Quantity Position, bool IsRough)[] points;
    private readonly (FormulaIntegrand Integrand, bool IsRough)[] searches;
    private readonly (FormulaIntegrand Position, FormulaIntegrand Level, bool IsRough)[] lattices;
    private readonly Integrand density;
    private readonly ErrorShares accuracy;
    private readonly bool isCount;

    public MarkFinder(Term term, Integrand density, MemoryLayout layout, ErrorShares accuracy)
    {
        IEnumerable<Landmark> Of(LandmarkKind kind) => term.Landmarks.Where(landmark => landmark.Kind == kind);
        FormulaIntegrand IntegrandOf(Formulas.Expr formula) => FormulaIntegrand.Of(formula, layout, accuracy.OfValues);
        points = [.. Of(LandmarkKind.Point).Select(each => (new Quantity(each.Formula), each.IsRough))];
        searches = [.. Of(LandmarkKind.Roots).Select(each => (IntegrandOf(each.Formula), each.IsRough))];
        lattices = [.. Of(LandmarkKind.Lattice).Select(each => (IntegrandOf(each.Formula), IntegrandOf(each.Level!), each.IsRough))];
        (this.density, this.accuracy, isCount) = (density, accuracy, term.Kind == TermKind.Mass);
    }

    /// <summary>The marks inside an interval. The caller releases them. The density must be bound.</summary>
    public MarkList Find(SolverMemory memory, Wide from, Wide to)
    {
        var marks = new MarkList(memory, from, to);
        if (!(from < to) || (isCount && to - from <= 2 * CountMeter.ShortPanel))
        {
            return marks;
        }

        foreach ((Quantity position, bool isRough) in points)
        {
            Add(ref marks, isRough ? position.Exact(memory.Slots) : position.Near(memory.Slots), isRough);
        }

        foreach ((FormulaIntegrand integrand, bool isRough) in searches)
        {
            integrand.Bind(memory);
            Search(memory, ref marks, new(memory, integrand, isRough));
        }

        foreach ((FormulaIntegrand position, FormulaIntegrand level, bool isRough) in lattices)
        {
            position.Bind(memory);
            level.Bind(memory);
            Follow(memory, ref marks, position, level, isRough);
        }

        return marks;
    }

    private void Add(ref MarkList marks, Wide x, bool isRough) => marks.Add(isCount ? Wide.Floor(x) + 0.5 : x, isRough);

    /// <summary>Marks every change of sign that a grid between each two marks shows.</summary>
    private void Search(SolverMemory memory, ref MarkList marks, Signs signs)
    {
        // From the last interval down, so that new marks do not renumber the intervals still to come.
        for (int i = marks.Count; i >= 0 && !memory.HasFailed; i--)
        {
            double start = (double)marks[i - 1], end = (double)marks[i];
            var last = new Sample(double.NaN, 0);
            if (double.IsInfinity(start) && double.IsInfinity(end))
            {
                Scan(ref marks, signs, ref last, start, 0);
                Scan(ref marks, signs, ref last, 0, end);
            }
            else
            {
                Scan(ref marks, signs, ref last, start, end);
            }
        }
    }

    private void Scan(ref MarkList marks, Signs signs, ref Sample last, double start, double end)
    {
        double step = (end / EvenSteps) - (start / EvenSteps), least = isCount ? 0.5 : 0;
        for (int i = 0; i < Distances.Length && Distances[i] < step && !double.IsInfinity(start); i++)
        {
            Visit(ref marks, signs, ref last, Distances[i] >= least ? start + Distances[i] : start, start, end);
        }

        for (int i = 1; i < EvenSteps && !double.IsInfinity(step); i++)
        {
            Visit(ref marks, signs, ref last, start + (i * step), start, end);
        }

        for (int i = Distances.Length - 1; i >= 0 && !double.IsInfinity(end); i--)
        {
            Visit(ref marks, signs, ref last, Distances[i] >= least && Distances[i] < step ? end - Distances[i] : end, start, end);
        }
    }

    private void Visit(ref MarkList marks, Signs signs, ref Sample last, double x, double start, double end)
    {
        double value = x > start && x < end ? signs.At(x) : 0;
        if (value == 0 || double.IsNaN(value))
        {
            return;
        }

        if (last.Value != 0 && last.Value > 0 != value > 0)
        {
            var bracket = new Bracket(last.X, x);
            bracket.Narrow(signs, last.Value, value, resolution: isCount && !signs.IsRough ? 1 : 0);
            Add(ref marks, signs.Root(bracket), signs.IsRough);
        }

        last = new(x, value);
    }

    /// <summary>Marks the points of a lattice from each mark outward, for as long as the density is not negligible.</summary>
    private void Follow(SolverMemory memory, ref MarkList marks, FormulaIntegrand position, FormulaIntegrand level, bool isRough)
    {
        Wide from = marks[-1], to = marks[marks.Count], heaviest = 0;
        Wide start = from.IsFinite ? from : marks.Count > 0 ? marks[0] : Section.Inside(from, to);
        while (start < to && !memory.HasFailed)
        {
            Wide first = level.At(memory, start);
            first = Wide.Floor(first.IsFinite ? first : level.At(memory, Section.Inside(start, marks[marks.Rank(start)])));
            Wide reached = start;
            for (int step = -1; step <= 1 && first.IsFinite; step += 2)
            {
                reached = Wide.Max(reached, Walk(memory, ref marks, position, step < 0 ? first : first + 1, step, isRough, ref heaviest));
            }

            start = marks[marks.Rank(reached)];
        }

        if (to.IsFinite && level.At(memory, to) is { IsFinite: true } last && !memory.HasFailed)
        {
            Walk(memory, ref marks, position, Wide.Floor(last), -1, isRough, ref heaviest);
            Walk(memory, ref marks, position, Wide.Floor(last) + 1, 1, isRough, ref heaviest);
        }
    }

    /// <summary>Marks the points of one level after another, and returns the greatest of them.</summary>
    private Wide Walk(
        SolverMemory memory, ref MarkList marks, FormulaIntegrand position, Wide level, int step, bool isRough, ref Wide heaviest)
    {
        // The density is also sampled this far from one point to the next, which is on no simple fraction of a period.
        const double Between = 0.381966;
        Wide from = marks[-1], to = marks[marks.Count], greatest = Wide.NegativeInfinity, previous = Wide.NaN;
        for (int taken = 0, quiet = 0; quiet < QuietPoints && taken < MostLevels && !memory.HasFailed; taken++, level += step)
        {
            Wide x = position.Exact(memory, level);
            if (!(x > from && x < to))
            {
                quiet++;
                continue;
            }

            Add(ref marks, x, isRough);
            greatest = Wide.Max(greatest, x);
            if (previous.IsFinite)
            {
                Wide onPoint = density.At(memory, x), height = density.At(memory, previous + (Between * (x - previous)));
                Wide mass = Wide.Abs(x - previous) * (!isRough && onPoint > height ? onPoint : height);
                heaviest = mass > heaviest && mass.IsFinite ? mass : heaviest;
                quiet = mass * (taken + 1) > heaviest * (accuracy.Negligible * TailShare) ? 0 : quiet + 1;
            }

            previous = x;
        }

        return greatest;
    }

    private readonly record struct Sample(double X, double Value);

    /// <summary>A formula whose roots are marks. A rough mark must be exact, and a smooth one only as good as doubles give it.</summary>
    private readonly struct Signs(SolverMemory memory, FormulaIntegrand integrand, bool isRough) : ISigned
    {
        public bool IsRough => isRough;

        public double At(double x)
        {
            Ball quick = integrand.Quick(memory, default, x);
            if (quick.HasCertainSign || (!isRough && quick.Radius < double.PositiveInfinity))
            {
                return quick.HasCertainSign ? quick.Value : 0;
            }

            Wide exact = integrand.Exact(memory, x);
            return exact.IsNaN ? double.NaN : exact.Sign * Math.Max(double.Epsilon, Math.Abs((double)exact));
        }

        /// <summary>One secant step between adjacent doubles doubles the digits of a root.</summary>
        public Wide Root(Bracket bracket)
        {
            if (!isRough || bracket.Low == bracket.High)
            {
                return (bracket.Low / 2) + (bracket.High / 2);
            }

            Wide atLow = integrand.Exact(memory, bracket.Low), share = atLow / (atLow - integrand.Exact(memory, bracket.High));
            return bracket.Low + (((Wide)bracket.High - bracket.Low) * (share.IsFinite ? share : Wide.Zero));
        }
    }
}
