using System.Globalization;
using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Laws.Images;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Checks and inverts the law of one variable that has no inputs.</summary>
internal sealed class ComponentCompiler(ModelSpec spec, ValueKind kind, LawProofs proofs, Budget budget)
{
    /// <summary>The promise for a law in which several laws combine by arithmetic.</summary>
    private const double CombinedTolerance = 1e-8;

    /// <summary>Each component of a mixture is integrated alone and again in the sum. For a normal law that takes about this.</summary>
    private const long WorkPerComponent = 100_000;

    /// <summary>With more components than this, a law that is refused in the end would first take over 200 MB.</summary>
    private const long MostComponents = 1100;

    public static string Figure(double value) => value.ToString("0.#e-0", CultureInfo.InvariantCulture);

    public CompiledModel Unconditional(Declaration declaration)
    {
        proofs.Prove(declaration, Domain.None);
        AllowForComponents(declaration.Pieces.Count);
        SteppedCount? stepped = SteppedCount.Of(declaration, budget);
        Law law = LawBuilder.Build(stepped?.Steps ?? declaration, declaration.PrecisionFor(spec.Tolerance), budget);
        return Unconditional(law, declaration.CombinesLaws, stepped?.Grid);
    }

    /// <summary>Inverts a law that has been checked and built. With a <paramref name="grid"/> it is the law of a draw's steps.</summary>
    public CompiledModel Unconditional(Law law, bool combinesLaws = false, ValueGrid? grid = null)
    {
        Support support = grid is null ? LawSummary.Support(law, kind) : OnGrid(LawSummary.Support(law, ValueKind.Long), grid);
        ValueKinds.Check(support, spec);
        var builder = new ProgramBuilder();
        bool single = kind == ValueKind.Float && grid is null;
        Inversion.Inversion inversion = Inverter.Invert(builder, builder.Input(0), law, spec.Tolerance, budget, single: single);
        string accuracy = combinesLaws ? $"The error in u is within {Figure(spec.StatedTolerance ?? CombinedTolerance)}."
            : law.Continuum.Sections.Length == 0 ? "Atoms are exact, and their probabilities right to the last bit of u."
            : $"The error in u is within {Figure(spec.Tolerance)} of the nearer tail; the worst found is {Figure(inversion.Error)}.";
        (double mean, double variance) = LawSummary.Moments(law);
        string sparkline = LawSummary.Sparkline(law, ValueKinds.IsInteger(kind) || grid is not null);
        var summary = new Summary(mean, variance, law.Minimum, law.Maximum, sparkline);
        if (grid is not null)
        {
            (inversion, summary) = (OnGrid(inversion, grid), OnGrid(summary, grid));
        }

        var component = new Component("", support, null, inversion.Method, accuracy);
        return new([], Finish(spec, component, builder, inversion.Value, 1)) { Summary = summary };
    }

    /// <summary>For a discrete vector the draw is the index of an atom, and each component looks its own value up.</summary>
    public static List<Component> Finish(ModelSpec spec, Component drawn, ProgramBuilder builder, Node value, int inputs)
    {
        if (!DiscreteVector.Is(spec))
        {
            return [drawn with { Sampler = builder.Build(ValueKinds.Confine(builder, value, drawn.Support), inputs) }];
        }

        return
        [
            .. DiscreteVector.Columns(spec).Select((column, i) => drawn with
            {
                Name = DiscreteVector.NameOf(i),
                Support = SupportOf(column, ValueKinds.Of(spec)),
                Sampler = builder.Build(builder.Load(column, value), inputs),
            }),
        ];
    }

    private void AllowForComponents(int components)
    {
        if (components > 1 && components <= MostComponents)
        {
            budget.Allow(WorkPerComponent * components);
        }
    }

    private static Inversion.Inversion OnGrid(Inversion.Inversion steps, ValueGrid grid)
    {
        Node scaled = steps.Value * grid.Factor;
        Node numerator = grid.Offset == 0 ? scaled : scaled + grid.Offset;
        return steps with { Value = numerator / grid.Divisor, Method = $"{steps.Method} The count is of steps of {grid.Step}." };
    }

    private static Summary OnGrid(Summary steps, ValueGrid grid)
    {
        (double mean, double variance) = grid.MomentsAt((steps.Mean, steps.Variance));
        return new(mean, variance, grid.ValueAt(steps.Minimum), grid.ValueAt(steps.Maximum), steps.Sparkline);
    }

    /// <summary>An extent cannot tell of the gaps between the values of a grid, so it covers them too.</summary>
    private Support OnGrid(Support steps, ValueGrid grid)
    {
        Extent Moved(Extent k) =>
            new(grid.ValueAt(k.Low), grid.ValueAt(k.High), grid.ValueAt(k.LeastDraw), grid.ValueAt(k.GreatestDraw), grid.IsWhole);
        return new(kind, steps.Extents.Select(Moved).ToArray());
    }

    private static Support SupportOf(double[] values, ValueKind kind) =>
        Supports.Union(kind, values.Select(x => Extent.Between(x, x, integers: x == Math.Floor(x))), values.Min(), values.Max());
}
