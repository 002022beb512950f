using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>
/// The laws that a formula mentions. While it is parsed each stands in a slot of its own, and afterwards the formula is
/// taken apart into operations on one law and on two.
/// </summary>
internal sealed class Mentions
{
    /// <summary>Far past the slot of any input.</summary>
    private const int FirstSlot = 1 << 24;

    private static readonly Function[] Combining =
        [Functions.Add, Functions.Subtract, Functions.Multiply, Functions.Divide, Functions.Min, Functions.Max];

    private readonly List<LawTerm> laws = [];
    private readonly Dictionary<Expr, Site> sites = [];
    private readonly Dictionary<Expr, (int First, int Last)?> spans = [];

    public int Count => laws.Count;

    /// <summary>Returns what stands for the law in a formula.</summary>
    public Expr Add(LawTerm law)
    {
        laws.Add(law);
        return new Variable(FirstSlot + laws.Count - 1);
    }

    /// <summary>Records where a part was written. The first site is the narrowest.</summary>
    public void Note(Expr part, Site site)
    {
        if (part is Call && !sites.ContainsKey(part))
        {
            sites[part] = site;
        }
    }

    /// <summary>The law of a formula that was written at <paramref name="around"/>, or somewhere inside it.</summary>
    public LawTerm Split(Expr formula, Site around)
    {
        if (SpanOf(formula) is null)
        {
            return new PointTerm(around, formula);
        }

        if (formula is Variable mention)
        {
            return laws[mention.Slot - FirstSlot];
        }

        Site site = sites.TryGetValue(formula, out Site noted) ? noted : around;
        Expr core = CoreOf(formula);
        if (core != formula)
        {
            Expr outer = formula.Rewrite(part => part == core ? new Variable(0) : null);
            return SpanOf(outer) is null ? new ImageTerm(site, Split(core, site), outer) : throw CannotCombine(formula, site);
        }

        var call = (Call)formula;
        if (call.Function == Functions.Conditional && SpanOf(call[0]) is null)
        {
            return new ChoiceTerm(site, call[0], Split(call[1], site), Split(call[2], site));
        }

        return Combining.Contains(call.Function) && (Precedes(call[0], call[1]) || Precedes(call[1], call[0]))
            ? new CombinedTerm(site, call.Function, Split(call[0], site), Split(call[1], site))
            : throw CannotCombine(call, site);
    }

    private static FaultException CannotCombine(Expr formula, Site site)
    {
        string advice = formula.As(Functions.Conditional) is null
            ? "Write a ^ b as exp(b * log(a)), and a < b as a - b < 0."
            : "To pick a law at random, write mixture(weight: law, ...).";
        const string Rule = "Each mention of a law is a separate variable, and two combine only by + - * /, min and max.";
        return new(Fault.Malformed, site, $"{Rule} {advice}");
    }

    /// <summary>Whether every law in one part comes before every law in another, so that the parts are independent.</summary>
    private bool Precedes(Expr first, Expr second) => SpanOf(first)?.Last < SpanOf(second)?.First;

    /// <summary>The least part that holds every mention. It is the mention itself in a formula of one law.</summary>
    private Expr CoreOf(Expr formula)
    {
        while (formula is Call call)
        {
            bool choosesLaw = call.Function == Functions.Conditional && SpanOf(call[0]) is null;
            Expr? inner = choosesLaw ? null : call.Arguments.FirstOrDefault(argument => SpanOf(argument) == SpanOf(call));
            if (inner is null)
            {
                break;
            }

            formula = inner;
        }

        return formula;
    }

    /// <summary>The first and the last law that a part mentions, or null if it mentions none.</summary>
    private (int First, int Last)? SpanOf(Expr part)
    {
        if (part is not Call call)
        {
            return part is Variable { Slot: >= FirstSlot and var slot } ? (slot, slot) : null;
        }

        if (!spans.TryGetValue(call, out (int First, int Last)? span))
        {
            List<(int First, int Last)> inner = [.. call.Arguments.Select(SpanOf).OfType<(int, int)>()];
            spans[call] = span = inner.Count == 0 ? null : (inner.Min(each => each.First), inner.Max(each => each.Last));
        }

        return span;
    }
}
