using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>
/// Finds the signs that formulas take on one box: from bounds, then from factors and terms, and then from derivatives,
/// of which a depth says how many orders to try. This part holds the rules of algebra.
/// </summary>
internal sealed partial class SignRules
{
    // Rules call on rules for smaller formulas; this stops a chain of rewritings that does not get smaller.
    private const int DeepestNesting = 60;

    private readonly Box box;
    private readonly Workspace workspace;
    private readonly long workLimit;
    private readonly bool strict;
    private readonly Enclosure enclosure;
    private readonly Fact[] facts = [];
    private readonly SignRules withoutFacts;
    private readonly Dictionary<Expr, (Signs Signs, int Depth)> known = [];
    private int nesting;

    /// <param name="box">Where the signs are wanted.</param>
    /// <param name="workspace">The algebra done so far.</param>
    /// <param name="workLimit">The work of the workspace past which only bounds are used.</param>
    /// <param name="strict">Whether it is worth work to rule out 0 once the sign is known otherwise.</param>
    public SignRules(Box box, Workspace workspace, long workLimit, bool strict)
    {
        (this.box, this.workspace, this.workLimit, this.strict) = (box, workspace, workLimit, strict);
        enclosure = new Enclosure(box.Bounds, Leeway.Forgiving, workspace);
        withoutFacts = this;
    }

    private SignRules(SignRules plain, Fact[] facts)
    {
        (box, workspace, workLimit, strict, enclosure) = (plain.box, plain.workspace, plain.workLimit, plain.strict, plain.enclosure);
        (withoutFacts, this.facts) = (plain, facts);
    }

    private bool IsSpent => workspace.Spent > workLimit || nesting > DeepestNesting;

    /// <summary>The rules for the part of the box where some facts hold.</summary>
    public SignRules Given(Fact[] given) => given.Length == 0 ? withoutFacts : new(withoutFacts, given);

    public Interval Bounds(Expr formula) => enclosure.Of(formula);

    public Signs Of(Expr formula, int depth)
    {
        Signs signs = SignArithmetic.Of(enclosure.Of(formula));
        return IsSettled(signs) || IsSpent ? signs : Narrow(signs, () => OfProduct(workspace.Factoring.Factor(formula), depth));
    }

    /// <summary>What two rules leave. If they disagree, they do so within rounding of 0.</summary>
    private static Signs Both(Signs a, Signs b) => a.May(b) ? a & b : Signs.Zero;

    private bool IsSettled(Signs signs) => !signs.IsMixed() && (!strict || signs == Signs.Zero || !signs.May(Signs.Zero));

    /// <summary>Applies one more rule, if there is still something to learn.</summary>
    private Signs Narrow(Signs signs, Func<Signs> rule) => IsSettled(signs) || IsSpent ? signs : Both(signs, rule());

    private Signs OfProduct(Product product, int depth)
    {
        Signs signs = SignArithmetic.Of(product.Coefficient);
        for (int i = 0; i < product.Factors.Length && (strict ? signs != Signs.Any : !signs.IsMixed()); i++)
        {
            (Expr @base, Wide exponent) = product.Factors[i];
            bool matters = SignArithmetic.IsOdd(exponent) || (strict && exponent.Sign > 0);
            signs = signs.Times((matters ? OfBase(@base, depth) : Signs.Any).Raised(exponent));
        }

        return signs.IsMixed() && !strict ? Signs.Any : signs;
    }

    private Signs OfBase(Expr @base, int depth)
    {
        if (known.TryGetValue(@base, out (Signs Signs, int Depth) before) && (before.Depth >= depth || IsSettled(before.Signs)))
        {
            return before.Signs;
        }

        const int RuleCost = 40;
        workspace.Spend(RuleCost);
        Signs signs = SignArithmetic.Of(enclosure.Of(@base));
        known[@base] = (signs, depth);
        nesting++;
        signs = Narrow(signs, () => OfLine(@base));
        foreach (Fact fact in facts)
        {
            signs = Narrow(signs, () => FromFact(@base, fact));
        }

        if (@base is Call call)
        {
            signs = Narrow(signs, () => OfFunction(call, depth));
        }

        if (workspace.Factoring.TermsOf(@base) is { } terms)
        {
            signs = Narrow(signs, () => OfTerms(terms, depth));
            signs = Narrow(signs, () => OfDifference(terms, depth));
            signs = Narrow(signs, () => OfExpansion(@base, depth));
            signs = Narrow(signs, () => OfRoots(terms, depth));
            signs = Narrow(signs, () => OfQuadratic(@base, depth));
            signs = depth > 0 ? Narrow(signs, () => withoutFacts.FromDerivatives(@base, terms, depth)) : signs;
        }

        signs = depth > 0 ? Narrow(signs, () => withoutFacts.FromArguments(@base)) : signs;
        nesting--;
        known[@base] = (signs, depth);
        return signs;
    }

    /// <summary>A sum has the sign that all its terms share.</summary>
    private Signs OfTerms(List<Product> terms, int depth)
    {
        int termDepth = terms.Count == 1 ? depth : 0;
        return terms.Aggregate(Signs.Zero, (sum, term) => sum.IsMixed() ? Signs.Any : sum.Plus(OfProduct(term, termDepth)));
    }

    /// <summary>A sum that is multiplied out may have factors that its written form hides.</summary>
    private Signs OfExpansion(Expr sum, int depth) =>
        workspace.Expanded(sum) is { } expanded ? OfProduct(expanded, expanded.Factors.Length > 1 ? depth : 0) : Signs.Any;

    /// <summary>Bounds are closed, so they cannot tell that x is not 0 on (0, 1).</summary>
    private Signs OfLine(Expr formula)
    {
        if (!strict || box.SlotsOf(formula).ToArray() is not [int slot] || Algebra.Line(formula, slot) is not var (slope, root))
        {
            return Signs.Any;
        }

        bool missesRoot = box[slot].Above(root, open: false).Below(root, open: false).IsEmpty;
        return missesRoot && !slope.IsZero ? Signs.Negative | Signs.Positive : Signs.Any;
    }

    private Signs OfFunction(Call call, int depth)
    {
        Function f = call.Function;
        if (f.SignOf is not null)
        {
            return Of(f.SignOf(call), depth);
        }

        if (f == Functions.Conditional)
        {
            return Of(call[1], depth) | Of(call[2], depth);
        }

        if (f == Functions.Max)
        {
            return Of(call[0], depth).May(Signs.Negative) && Of(call[1], depth).May(Signs.Negative) ? Signs.Any : Signs.NotNegative;
        }

        if (f == Functions.Choose && box.IsWhole(call))
        {
            return Signs.NotNegative;
        }

        Signs given = f.PositiveGiven?.Invoke(call).Aggregate(Signs.None, (all, formula) => all | Of(formula, depth)) ?? Signs.Any;
        return given.May(Signs.Negative) ? Signs.Any : f == Functions.Floor ? Signs.NotNegative : given | Signs.Positive;
    }

    /// <summary>Of two terms of opposite sign the one with the greater square wins, and squaring clears a root.</summary>
    private Signs OfRoots(List<Product> terms, int depth)
    {
        static bool IsRoot(Factor factor) =>
            !factor.IsExponential && !Rounding.IsWhole(factor.Exponent) && Rounding.IsWhole(2 * factor.Exponent);
        static bool HasRoot(Product term) => Array.Exists(term.Factors, IsRoot);
        if (terms is not [var a, var b] || !terms.Exists(HasRoot))
        {
            return Signs.Any;
        }

        Signs first = OfProduct(a, 0) | Signs.Zero;
        return first.IsMixed() || first.May(OfProduct(b, 0) & ~Signs.Zero) || OfProduct(b, 0).IsMixed() || first == Signs.Zero
            ? Signs.Any
            : (first & ~Signs.Zero).Times(Of(a.Raise(2).ToExpr() - b.Raise(2).ToExpr(), depth));
    }

    /// <summary>
    /// A quadratic with no positive discriminant has the sign of its leading coefficient. This proves x^2 - xy + y^2 on the whole plane.
    /// </summary>
    private Signs OfQuadratic(Expr sum, int depth)
    {
        foreach (int slot in box.SlotsOf(sum))
        {
            if (Algebra.Coefficients(sum, slot, 2) is [var c, var b, var a]
                && Of(a, 0) is var leading && !leading.IsMixed() && !enclosure.Of(a).HasZero)
            {
                workspace.SpendOn(sum);
                Signs discriminant = Of(Functions.Square(b) - (4 * a * c), depth);
                if (!discriminant.May(Signs.Positive))
                {
                    return leading | (discriminant & Signs.Zero);
                }
            }
        }

        return Signs.Any;
    }

    /// <summary>Writes the formula as a multiple of a fact plus a rest, and adds their signs.</summary>
    private Signs FromFact(Expr formula, Fact fact)
    {
        if ((formula.SlotMask & fact.Formula.SlotMask) == 0 || workspace.Factoring.Expand(formula) is not { } terms)
        {
            return Signs.Any;
        }

        Signs signs = Signs.Any;
        foreach (Fact form in new[] { fact, Reduced(fact) }.Distinct())
        {
            foreach (Product part in workspace.Factoring.Expand(form.Formula) ?? [])
            {
                if (part.Factors.Length > 0 && terms.Find(term => Product.Match(term.Factors, part.Factors)) is { } like)
                {
                    Wide multiple = like.Coefficient / part.Coefficient;
                    Product? rest = workspace.Expanded(formula - (multiple * form.Formula));
                    Signs ofMultiple = form.Signs.Times(SignArithmetic.Of(multiple));
                    signs &= rest is null ? Signs.Any : ofMultiple.Plus(withoutFacts.OfProduct(rest, 0));
                    break;
                }
            }
        }

        return signs;
    }

    /// <summary>The fact without the factors whose sign is known: 1 - x / y > 0 is y - x > 0 where y is positive.</summary>
    private Fact Reduced(Fact fact)
    {
        Product product = workspace.Factoring.Factor(fact.Formula);
        bool HasOpenSign(Factor factor) => withoutFacts.OfBase(factor.Base, 0) is not (Signs.Positive or Signs.Negative);
        Product open = product.Where(HasOpenSign).WithCoefficient(1);
        return open.Factors is [var only] && only.Exponent == 1
            ? new Fact(only.Base, fact.Signs.Times(withoutFacts.OfProduct(product / open, 0)))
            : fact;
    }
}
