using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Makes the nodes of one sampler. A program keeps only those that its result needs, so unused ones do no harm.</summary>
internal sealed class SamplerBuilder
{
    private readonly Expr[] inputs;

    public SamplerBuilder(ConditionalLaw law) =>
        inputs = [.. law.Space.Axes.OrderBy(axis => axis.Input).Select(axis => OffSingularEnds(law, axis))];

    public ProgramBuilder Builder { get; } = new();

    public Node U => Builder.Input(0);

    public SamplerProgram Build(Node result) => Builder.Build(result, inputs.Length + 1);

    public Plan Plan(Description description, Func<Node, Node> draw) => new(description, draw, Build(draw(U)));

    /// <summary>A formula with each input kept off any end of its support at which the law is singular.</summary>
    public Expr Guarded(Expr formula) => formula.Substitute(slot => slot > 0 && slot <= inputs.Length ? inputs[slot - 1] : null);

    /// <summary>The node of an input, by slot, kept off any end of its support at which the law is singular.</summary>
    public Node Input(int slot) => Lowering.TryLower(inputs[slot - 1], Builder, Builder.Input)!;

    /// <summary>A formula of the inputs, with <paramref name="own"/> in slot 0; null if it has no branch-free form.</summary>
    public Node? Lower(Expr formula, Node? own = null) => Lowering.TryLower(formula, Builder, slot => slot == 0 ? own! : Input(slot));

    /// <summary>
    /// The uniform where a condition holds, and otherwise NaN. A sampler computes every branch, and a routine that is given NaN
    /// returns at once, instead of looping on arguments that may be invalid.
    /// </summary>
    public Node OnlyIf(Node condition, Node u) => Builder.Select(condition, u, Builder.Constant(double.NaN));

    /// <summary>A bound or position, which is taken at the inputs exactly as given, and kept finite.</summary>
    public Node? LowerPlace(Expr formula)
    {
        if (formula is Number number)
        {
            return Builder.Constant(Math.Max(-double.MaxValue, Math.Min(double.MaxValue, (double)number.Value)));
        }

        Node? place = Lowering.TryLower(formula, Builder, Builder.Input);
        return place is null ? null : Builder.Clamp(place, -double.MaxValue, double.MaxValue);
    }

    /// <summary>A plan that holds a draw between the outermost bounds of the pieces, whatever rounding did to it.</summary>
    public Outcome Confined(Description description, Declaration declaration, Func<Node, Node?> draw)
    {
        Node? low = LowerPlace(Algebra.Balance([.. declaration.Pieces.Select(piece => piece.From).Distinct()], Functions.Min));
        Node? high = LowerPlace(Algebra.Balance([.. declaration.Pieces.Select(piece => piece.To).Distinct()], Functions.Max));
        if (low is null || high is null || draw(U) is null)
        {
            return new Refusal("it needs a function that has no branch-free form");
        }

        return Plan(description, u => Builder.Clamp(draw(u)!, low, high));
    }

    /// <summary>A parent's draw can round to an end of its support. If the law is singular there, the input moves one step in.</summary>
    private static Expr OffSingularEnds(ConditionalLaw law, Axis axis)
    {
        Expr input = new Variable(axis.Slot);
        if (axis.Closed || !law.Axes.Contains(axis) || law.Probes.Count == 0)
        {
            return input;
        }

        bool IsSingular(Extent extent, double end)
        {
            bool isOpenEnd = !extent.IsPoint && !extent.Integers && !double.IsInfinity(end);
            return isOpenEnd && law.At(law.Probes[0].With(axis.Input, end).AtLeast(Standing.Undrawn)) is null;
        }

        Extent first = axis.Extents[0], last = axis.Extents[axis.Extents.Count - 1];
        input = IsSingular(first, first.Low) ? Functions.Max.Of(input, Axis.Next(first.Low, 1)) : input;
        return IsSingular(last, last.High) ? Functions.Min.Of(input, Axis.Next(last.High, -1)) : input;
    }
}
