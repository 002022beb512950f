using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Proofs;

/// <summary>The algebra that one proof or one search for marks has done so far, and the count of its work.</summary>
internal sealed class Workspace(Budget budget)
{
    // Building a node or a product takes about as long as this many operations on wide numbers.
    private const int NodeCost = 12;
    private const int ProductCost = 60;

    private readonly Dictionary<(Expr, int), Expr> derivatives = [];
    private readonly Dictionary<Expr, Product?> expansions = [];
    private long charged;

    public Factoring Factoring { get; } = new();

    public long Spent { get; private set; }

    public void Spend(long units)
    {
        units += (Factoring.Work - charged) * ProductCost;
        charged = Factoring.Work;
        Spent += units;
        budget.Spend(units);
    }

    /// <summary>Charges for one pass over a formula that builds another.</summary>
    public void SpendOn(Expr formula)
    {
        const int LargestTree = 1000;
        Spend(NodeCost * (long)(formula.Size <= LargestTree ? formula.Size : formula.Nodes().Count()));
    }

    public Expr Derivative(Expr formula, int slot)
    {
        if (!derivatives.TryGetValue((formula, slot), out Expr? derivative))
        {
            derivatives[(formula, slot)] = derivative = Differentiation.Plain(formula, slot);
            SpendOn(derivative);
        }

        return derivative;
    }

    public Product? Expanded(Expr formula)
    {
        if (!expansions.TryGetValue(formula, out Product? expanded))
        {
            expansions[formula] = expanded = Factoring.FactorExpanded(formula);
        }

        return expanded;
    }
}
