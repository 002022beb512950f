using Variates.Compiler.Declarations;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Conditionals;

/// <summary>The method for inputs with finitely many values: one table for each combination of them.</summary>
internal static class CaseTables
{
    /// <summary>So few tables cost no more than looking for something better.</summary>
    private const int FewCases = 4;

    /// <summary>Past this many cases, the size of their tables is first estimated from a sample.</summary>
    private const int FewToEstimate = 24;

    private const int SampledCases = 6;

    /// <summary>An estimate from a few cases is rough, so the tables are built unless it passes the limit by this factor.</summary>
    private const double EstimateMargin = 1.5;

    public static Outcome OfFew(ConditionalLaw law, Planner planner) =>
        law.CaseCount <= FewCases ? Tabulate(law, planner) : Refusal.NotFor("the cases are not few");

    public static Outcome OfCounts(ConditionalLaw law, Planner planner) =>
        law.CaseCount > FewCases && IsCount(law) ? Tabulate(law, planner) : Refusal.NotFor("the law is not a count of many cases");

    /// <summary>For the laws that <see cref="OfFew"/> and <see cref="OfCounts"/> leave.</summary>
    public static Outcome OfAny(ConditionalLaw law, Planner planner) =>
        law.CaseCount > FewCases && !IsCount(law) ? Tabulate(law, planner) : Refusal.NotFor("an earlier entry was meant for the law");

    private static bool IsCount(ConditionalLaw law) => law.Declaration.Pieces.All(piece => piece.Kind == PieceKind.Mass);

    private static Outcome Tabulate(ConditionalLaw law, Planner planner)
    {
        if (law.Axes.Count == 0 || !law.Axes.All(axis => axis.IsDiscrete) || !law.Region.Is(1))
        {
            return Refusal.NotFor("the law does not exist at every combination of some discrete inputs");
        }

        if (law.CaseCount > ConditionalLaw.MostCases)
        {
            return new Refusal(FormattableString.Invariant($"its inputs make more than {ConditionalLaw.MostCases} cases"));
        }

        List<Probe> cases = law.Cases();
        Precision precision = law.Declaration.PrecisionFor(law.Tolerance) with { Moments = false };
        Law LawOf(Probe probe) => law.KeepsTails ? law.Needed(probe) : law.At(probe.Slots, precision);
        Probe[] possible = [.. cases.Where(each => each.Satisfies(law.Possible))];
        if (possible.Length > FewToEstimate && !MayFit(possible, LawOf, law, planner.Limits))
        {
            return Refusal.OverLimit($"its tables would pass {Sentences.Size(planner.Limits.TableBytes)}");
        }

        Law?[] laws = [.. cases.Select(each => each.Satisfies(law.Possible) ? LawOf(each) : null)];

        // A case that cannot occur still needs a row. It borrows one, and the checks of the call keep it from being drawn.
        Law borrowed = laws.OfType<Law>().First();
        IInvertible[] rows = [.. laws.Select(each => each ?? borrowed)];
        ProgramBuilder builder = planner.Sampler.Builder;
        Node index = IndexOfCase(law, builder);
        Func<Node, Node> draw = FixedTables.OncePerUniform(u => Inverter.Invert(builder, u, index, rows, law.Tolerance, law.Budget).Value);
        Plan plan = planner.Sampler.Plan(new Description.CaseTables(cases.Count), draw) with { Evidence = Evidence.Checked };
        return plan.HoldingToDraws(law.Axes);
    }

    /// <summary>Estimates the size of all tables from a few, which saves building hundreds that would then be refused.</summary>
    private static bool MayFit(Probe[] cases, Func<Probe, Law> lawOf, ConditionalLaw law, SearchLimits limits)
    {
        if (limits == SearchLimits.Widest)
        {
            return true;
        }

        var builder = new ProgramBuilder();
        IInvertible[] sample = [.. Probe.Thin(cases, SampledCases).Select(lawOf)];
        Node draw = Inverter.Invert(builder, builder.Input(0), builder.Input(1), sample, law.Tolerance, law.Budget).Value;
        double bytesPerCase = (double)builder.Build(draw, 2).TableBytes / sample.Length;
        return bytesPerCase * cases.Length <= EstimateMargin * limits.TableBytes;
    }

    /// <summary>The place of the inputs in <see cref="ConditionalLaw.Cases"/>.</summary>
    private static Node IndexOfCase(ConditionalLaw law, ProgramBuilder builder)
    {
        Node index = builder.Constant(0);
        foreach (Axis axis in law.Axes)
        {
            double[] values = [.. axis.Values];
            Node input = builder.Input(axis.Slot);
            bool consecutive = axis.Drawn.All(extent => extent.Integers) && values[values.Length - 1] - values[0] == values.Length - 1;
            Node place = consecutive ? input - values[0] : builder.Rank(input, [.. values.Skip(1)]);
            index = (index * values.Length) + place;
        }

        return index;
    }
}
