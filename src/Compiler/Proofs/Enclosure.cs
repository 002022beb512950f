using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>What an enclosure makes of a difference that is tiny beside its terms.</summary>
internal enum Leeway
{
    /// <summary>Nothing: it bounds the formula's exact value.</summary>
    None,

    /// <summary>It counts as 0, so that 1 - 0.8 * x is not negative at 1.25. For proofs.</summary>
    Forgiving,

    /// <summary>Its sign counts as unknown. For refutations.</summary>
    Doubting,
}

/// <summary>Bounds formulas over one box by interval arithmetic, remembering every subexpression.</summary>
internal sealed class Enclosure(Interval[] box, Leeway leeway, Workspace workspace)
{
    /// <summary>A difference below this fraction of its terms is rounding: the special functions are no more exact.</summary>
    public const double Tolerance = 1e-25;

    // An operation on intervals works on two ends, and rounds both.
    private const int Overhead = 8;

    private readonly Dictionary<Expr, Interval> known = [];
    private long work;

    /// <summary>Whether every subexpression met so far had a bounded value.</summary>
    public bool IsRegular { get; private set; } = true;

    public Interval Of(Expr formula)
    {
        // Intervals make large stack frames, so a deep formula is taken from its leaves up.
        const int DeepestRecursion = 48;
        foreach (Expr node in formula.Depth > DeepestRecursion && !known.ContainsKey(formula) ? formula.Nodes() : [])
        {
            Visit(node);
        }

        Interval result = Visit(formula);
        workspace.Spend(work + 1);
        work = 0;
        return result;
    }

    /// <summary>Takes bounds on a subexpression that were found in another way.</summary>
    public void Assume(Expr formula, Interval bounds) => known[formula] = bounds;

    private Interval Visit(Expr formula)
    {
        if (formula is not Call call)
        {
            return formula is Number number ? number.Value : box[((Variable)formula).Slot];
        }

        if (!known.TryGetValue(call, out Interval result))
        {
            known[call] = result = Apply(call);
            IsRegular &= result.IsBounded;
        }

        return result;
    }

    private Interval Apply(Call call)
    {
        Function f = call.Function;
        Interval a = Visit(call[0]);
        if ((f == Functions.Multiply && call[0] == call[1]) || (f == Functions.Power && call[1].Is(2)))
        {
            work += Overhead;
            return IntervalMath.Square(a);
        }

        Interval b = f.Arity > 1 ? Visit(call[1]) : a, c = f.Arity > 2 ? Visit(call[2]) : b;
        work += Overhead + (2 * f.Cost);
        if (a.IsEmpty || (!f.ShortCircuits && (b.IsEmpty || c.IsEmpty)))
        {
            return Interval.Empty;
        }

        Interval result = f.Enclose(a, b, c);
        if (leeway == Leeway.None || f.TermSize is not { } size || result.IsEmpty)
        {
            return result;
        }

        // The ends of a sum come from the like ends of its first term; a sine's may come from either.
        bool sum = Algebra.IsSum(call);
        Wide below = Slack(size(sum ? a.Low : a.Magnitude)), above = Slack(size(sum ? a.High : a.Magnitude));
        return leeway == Leeway.Doubting
            ? new(result.Low - below, result.High + above)
            : Ordered(Wide.Abs(result.Low) <= below ? 0 : result.Low, Wide.Abs(result.High) <= above ? 0 : result.High);
    }

    private static Interval Ordered(Wide a, Wide b) => new(Wide.Min(a, b), Wide.Max(a, b));

    // A bound that stands for an overflow says nothing of the size of the terms.
    private static Wide Slack(Wide terms) => terms.IsFinite && terms.Exponent < Interval.Huge.Exponent - 1 ? terms * Tolerance : Wide.Zero;
}
