using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Proofs;

/// <summary>How hard to look for zeros that algebra does not give.</summary>
internal enum Diligence
{
    /// <summary>Only by the signs at some points.</summary>
    Brisk,

    /// <summary>By a short bisection search.</summary>
    Ordinary,

    /// <summary>By a long one, and for zeros with no change of sign too.</summary>
    Thorough,
}

/// <summary>
/// Finds the zeros of formulas in slot 0 on one open interval. A formula is factored; a factor whose derivative is
/// simpler is monotone between the zeros of that (Rolle's theorem), which needs no search at any scale; the rest go to
/// interval bisection.
/// </summary>
/// <param name="from">The lower end.</param>
/// <param name="to">The upper end.</param>
/// <param name="diligence">How hard to search.</param>
/// <param name="workspace">The algebra done so far.</param>
internal sealed class Roots(Wide from, Wide to, Diligence diligence, Workspace workspace)
{
    /// <summary>The most zeros or steps that one periodic function may have.</summary>
    public const int MostLevels = 4096;

    // Work for one bisection search: some hundred boxes for a mere hint, and some thousand where a miss would matter.
    private const long QuickSearch = 100_000;
    private const long ThoroughSearch = 3_000_000;
    private const long QuarterTurn = 5000;

    // A brisk look takes 2^4 points, spread over the scales as bisection spreads them.
    private const int BriskLevels = 4;

    // About a second, and five times what a mixture of a thousand normal densities takes.
    private const long MostWork = 50_000_000;

    // Rolle's theorem goes through every derivative, so that its cost grows with the cube of a polynomial's degree.
    private const int MostOccurrences = 16;
    private const int BriskOccurrences = 4;
    private const int DeepestNesting = 40;

    // Signs next to a break are read this far from it: past the rounding that comparisons allow for.
    private const double Beside = 1e-27;

    private readonly Dictionary<Expr, List<Wide>> known = [];
    private int nesting;

    public Diligence Diligence => diligence;

    /// <summary>Whether a periodic function had too many zeros or steps to list.</summary>
    public bool Overflowed { get; private set; }

    /// <summary>Whether a search ran out of work.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>The zeros, in no order and perhaps with repeats.</summary>
    public List<Wide> Of(Expr formula) =>
        !formula.Uses(0) ? [] : Algebra.Line(formula, 0) is var (_, root) ? Inside([root]) : OfProduct(workspace.Factoring.Factor(formula));

    /// <summary>The points where the formula or a part of it is not smooth.</summary>
    public List<Wide> Breaks(Expr formula)
    {
        workspace.SpendOn(formula);
        return [.. formula.Breaks().Where(place => place.Argument.Uses(0)).Distinct()
            .SelectMany(place => place.Periodic ? Levels(place.Argument, place.Greatest) : Of(place.Argument))];
    }

    /// <summary>The zeros by bisection alone.</summary>
    public List<Wide> Search(Expr formula)
    {
        // The fastest wave is searched a quarter turn at a time, from a phase at which no zero is likely to fall.
        const double Phase = 0.2718;
        bool overflowedBefore = Overflowed;
        Overflowed = false;
        List<Wide> quarters = formula.Nodes().OfType<Call>().Where(call => call.Function.HalfTurns is not null && call.Uses(0))
            .Select(call => call[0]).Distinct().Select(angle => Levels((angle * (2 / WideMath.Pi)) + Phase, double.PositiveInfinity))
            .OrderByDescending(levels => levels.Count).FirstOrDefault() ?? [];
        if (Overflowed)
        {
            GaveUp = true;
            return [];
        }

        Overflowed = overflowedBefore;
        var isolation = new Isolation(new Curve(formula, workspace), diligence == Diligence.Thorough, workspace);
        IEnumerable<(Wide, Wide)> pieces = Pieces([.. quarters, .. Breaks(formula)]);
        if (diligence == Diligence.Brisk)
        {
            isolation.Sample(pieces, quarters.Count > 0 ? 1 : BriskLevels);
            GaveUp = true;
        }
        else
        {
            long work = (diligence == Diligence.Thorough ? ThoroughSearch : QuickSearch) + (quarters.Count * QuarterTurn);
            GaveUp |= !isolation.Search(pieces, work);
        }

        return Inside(isolation.Zeros);
    }

    /// <summary>The changes of sign that a few points between each two cuts show.</summary>
    public List<Wide> Sample(Expr formula, IEnumerable<Wide> cuts)
    {
        var isolation = new Isolation(new Curve(formula, workspace), diligence == Diligence.Thorough, workspace);
        isolation.Sample(Pieces([.. cuts, .. Breaks(formula)]), levels: 2);
        return Inside(isolation.Zeros);
    }

    private static Wide Nudged(Wide x, int direction) =>
        x.IsFinite ? x + (direction * Wide.Max(Wide.Abs(x) * Beside, Stretch.Near)) : x.Sign * Stretch.Far;

    /// <summary>The factors that can be 0.</summary>
    private static IEnumerable<Factor> Vanishing(Product product) =>
        product.Factors.Where(factor => factor.Exponent.Sign > 0 && !factor.IsExponential);

    private List<Wide> Inside(IEnumerable<Wide> points) => [.. points.Where(x => x > Nudged(from, 1) && x < Nudged(to, -1))];

    private IEnumerable<(Wide Low, Wide High)> Pieces(IEnumerable<Wide> cuts)
    {
        const int CutCost = 100;
        Wide[] ends = [from, .. cuts.Distinct().OrderBy(x => x), to];
        workspace.Spend(CutCost * (long)ends.Length);
        var pieces = ends.Skip(1).Select((end, i) => (Low: Nudged(ends[i], 1), High: Nudged(end, -1)));
        return pieces.Where(piece => piece.Low < piece.High);
    }

    private List<Wide> OfProduct(Product product) => [.. Vanishing(product).SelectMany(factor => OfBase(factor.Base))];

    private List<Wide> OfBase(Expr @base)
    {
        if (!known.TryGetValue(@base, out List<Wide>? zeros))
        {
            if (workspace.Spent > MostWork)
            {
                const string Message = "The formula has too many kinks and peaks for all to be found. "
                    + "Simplify it, or split it into pieces.";
                throw new FaultException(Fault.Limit, Site.Model, Message);
            }

            // The empty entry ends a recursion that comes back to the same formula.
            known[@base] = [];
            nesting++;
            known[@base] = zeros = [.. Solve(@base).Distinct()];
            nesting--;
        }

        return zeros;
    }

    private List<Wide> Solve(Expr @base)
    {
        if (Algebra.Line(@base, 0) is var (_, root))
        {
            return Inside([root]);
        }

        var curve = new Curve(@base, workspace);
        if (@base is not Call call || !curve.Over(Nudged(from, 1), Nudged(to, -1)).HasZero)
        {
            return [];
        }

        Function f = call.Function;
        if (f.SignOf is not null || f.HalfTurns is not null)
        {
            return f.SignOf is not null ? Of(f.SignOf(call)) : Levels(f.HalfTurns!(call), double.PositiveInfinity);
        }

        int occurrences = Algebra.Occurrences(@base, 0);
        int mostOccurrences = diligence == Diligence.Brisk ? BriskOccurrences : MostOccurrences;
        if (nesting > DeepestNesting || occurrences > mostOccurrences || workspace.Factoring.TermsOf(@base) is not { } terms)
        {
            return f == Functions.Gamma || f == Functions.Beta ? [] : Search(@base);
        }

        if (terms is [var only])
        {
            return OfProduct(only);
        }

        if (workspace.Expanded(@base) is { } expanded && Complexity(expanded) < occurrences)
        {
            return OfProduct(expanded);
        }

        Product slope = workspace.Factoring.Factor(curve.Slope.Formula);
        bool simpler = slope.Coefficient.IsFinite && Array.TrueForAll(
            slope.Factors,
            factor => factor.Exponent.Sign < 0 || !Algebra.IsSum(factor.Base) || occurrences == 1 || Simplest(factor.Base) < occurrences);
        return simpler ? BetweenTurns(curve, OfProduct(slope)) : Search(@base);
    }

    private int Simplest(Expr sum) =>
        Math.Min(Algebra.Occurrences(sum, 0), workspace.Expanded(sum) is { } expanded ? Complexity(expanded) : int.MaxValue);

    private static int Complexity(Product product) =>
        Vanishing(product).Select(factor => Algebra.Occurrences(factor.Base, 0)).DefaultIfEmpty(0).Max();

    private List<Wide> BetweenTurns(Curve curve, List<Wide> turns)
    {
        var zeros = new List<Wide>();
        turns = [.. turns.Distinct().OrderBy(turn => turn)];
        foreach ((Wide low, Wide high) in Pieces(Breaks(curve.Formula)))
        {
            (Wide start, int startSign) = (low, curve.SignAt(low));
            int first = turns.BinarySearch(low), last = turns.BinarySearch(high);
            (first, last) = (first < 0 ? ~first : first + 1, last < 0 ? ~last : last);
            foreach (Wide end in turns.GetRange(first, last - first).Append(high))
            {
                int endSign = curve.SignAt(end);
                bool touches = (startSign == 0 && start != low) || (endSign == 0 && end != high);
                if (endSign == 0 && end != high)
                {
                    zeros.Add(end);
                }

                if (!touches && curve.Crossing(start, startSign, end, endSign) is { } zero)
                {
                    zeros.Add(zero);
                }

                (start, startSign) = (end, endSign);
            }
        }

        return Inside(zeros);
    }

    /// <summary>The points where a formula is a whole number, up to a greatest one.</summary>
    private List<Wide> Levels(Expr formula, double greatest)
    {
        Interval bounds = new Curve(formula, workspace).Over(Nudged(from, 1), Nudged(to, -1));
        Wide first = Wide.Ceiling(bounds.Low), count = Wide.Min(Wide.Floor(bounds.High), greatest) - first + 1;
        if (!(count <= MostLevels))
        {
            Overflowed |= !bounds.IsEmpty;
            return [];
        }

        // Each level is kept as a mark, so its cost also bounds the memory.
        const int LevelCost = 100;
        IEnumerable<Wide> levels = Enumerable.Range(0, (int)(double)Wide.Max(count, 0)).Select(i => first + i);
        workspace.Spend(LevelCost * (long)(double)Wide.Max(count, 0));
        return Algebra.Coefficients(formula, 0, 1) is [Number intercept, Number slope]
            ? Inside(levels.Select(level => Rounding.Tidy(Rounding.Add(level, -intercept.Value) / slope.Value)))
            : [.. levels.SelectMany(level => Of(formula - level))];
    }
}
