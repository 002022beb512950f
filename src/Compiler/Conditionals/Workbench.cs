using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>A way to draw from a law: the value for a uniform, and the method in words.</summary>
internal sealed record Draw(Func<Node, Node> At, string Method);

/// <summary>The program that a conditional sampler is assembled in, and what its parts share.</summary>
internal sealed class Workbench
{
    private readonly Node[] inside;
    private readonly Dictionary<(Law, Node), Node> inverted = [];

    public Workbench(ConditionalLaw law)
    {
        inside = [.. law.Space.Axes.OrderBy(axis => axis.Input).Select(axis => OffSingularEnds(law, axis))];
        Accepted = [.. law.Space.Axes.OrderBy(axis => axis.Input).Select(axis => axis.Support)];
    }

    public ProgramBuilder Builder { get; } = new();

    public Node U => Builder.Input(0);

    /// <summary>The values of each input that the sampler is good for.</summary>
    public Support[] Accepted { get; }

    /// <summary>The laws that already have a table, which another case may shift and scale.</summary>
    public List<(Law Law, Draw Draw)> Tables { get; } = [];

    public SamplerProgram Build(Node result) => Builder.Build(result, inside.Length + 1);

    /// <summary>A formula of the inputs, with <paramref name="own"/> in slot 0; null if it has no branch-free form.</summary>
    public Node? Lower(Expr formula, Node? own = null) => Lowering.TryLower(formula, Builder, slot => slot == 0 ? own! : inside[slot - 1]);

    /// <summary>A bound or position, which is taken at the inputs exactly as given, and kept finite.</summary>
    public Node? LowerPlace(Expr formula) =>
        formula is Number number ? Builder.Constant(Math.Max(-double.MaxValue, Math.Min(double.MaxValue, (double)number.Value)))
        : Lowering.TryLower(formula, Builder, Builder.Input) is { } node ? Builder.Clamp(node, -double.MaxValue, double.MaxValue)
        : null;

    /// <summary>Holds a draw between the outermost bounds of the pieces, whatever rounding did to it.</summary>
    public Draw? Confined(Func<Node, Node?> value, Declaration declaration, string method)
    {
        Node? low = LowerPlace(Algebra.Balance([.. declaration.Pieces.Select(piece => piece.From).Distinct()], Functions.Min));
        Node? high = LowerPlace(Algebra.Balance([.. declaration.Pieces.Select(piece => piece.To).Distinct()], Functions.Max));
        return low is null || high is null || value(U) is null ? null : new(u => Builder.Clamp(value(u)!, low, high), method);
    }

    /// <summary>The draw if it passes at every probe that can be drawn, and at its own hazards. If it fails only further out, those values are refused at run time.</summary>
    public Draw? Verified(Draw? draw, ConditionalLaw law)
    {
        if (draw is null)
        {
            return null;
        }

        SamplerProgram program = Build(draw.At(U));
        if (Verification.FirstMiss(program, law, law.DrawnProbes.Concat(new Hazards(program, law).Find())) is not null)
        {
            return null;
        }

        if (Verification.FirstMiss(program, law, law.Probes.Where(probe => probe.Standing == Standing.Undrawn)) is not null)
        {
            AcceptOnlyDraws(law.Axes);
        }

        return draw;
    }

    public void AcceptOnlyDraws(IEnumerable<Axis> axes)
    {
        foreach (Axis axis in axes)
        {
            Accepted[axis.Input] = axis.Reach;
        }
    }

    /// <summary>The table of a law that reads no input.</summary>
    public Draw Tabulate(ConditionalLaw conditional)
    {
        Precision precision = conditional.Declaration.PrecisionFor(conditional.Tolerance) with { Moments = false };
        Law law = conditional.At(conditional.Probes[0].Slots, precision);
        var draw = new Draw(
            u => inverted.TryGetValue((law, u), out Node? known) ? known : inverted[(law, u)] = Inverter.Invert(Builder, u, law, conditional.Tolerance, conditional.Budget).Value,
            "a table of its quantile function");
        Tables.Add((law, draw));
        return draw;
    }

    /// <summary>A parent's draw can round to an end of its support. Where the law is singular there, the input is moved one step in.</summary>
    private Node OffSingularEnds(ConditionalLaw law, Axis axis)
    {
        Node input = Builder.Input(axis.Slot);
        if (axis.Closed || !law.Axes.Contains(axis) || law.Probes.Count == 0)
        {
            return input;
        }

        bool IsSingular(Extent extent, double end) => !extent.IsPoint && !extent.Integers && !double.IsInfinity(end)
            && law.At(law.Probes[0].With(axis.Input, end) with { Standing = Standing.Undrawn }) is null;
        Extent first = axis.Extents[0], last = axis.Extents[axis.Extents.Count - 1];
        input = IsSingular(first, first.Low) ? Builder.Max(input, Builder.Constant(Axis.Next(first.Low, 1))) : input;
        return IsSingular(last, last.High) ? Builder.Min(input, Builder.Constant(Axis.Next(last.High, -1))) : input;
    }
}
