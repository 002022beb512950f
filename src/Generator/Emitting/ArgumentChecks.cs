using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>
/// Writes the checks that refuse a value for which a sampler was not verified: first the range of each given, then the
/// conditions on the parameters, and last whether the inputs can occur together.
/// </summary>
internal sealed class ArgumentChecks(Model model, SourceWriter writer)
{
    /// <summary>A set of more extents than this is searched in a table.</summary>
    private const int MostInline = 4;

    /// <summary>The sets that the checks written so far look up.</summary>
    public List<Support> Tables { get; } = [];

    /// <summary>Returns the call that refuses draws past the limit of their type, or null if the step has none.</summary>
    public static string? Representable(Member member, InversionStep step, string draws)
    {
        Variable variable = member.Recursion.Values[step.Result];
        return variable.OverflowsAt is { } limit
            ? $"{Code.Arguments}.Representable({draws}, {Code.Literal(limit)}, {NamesOfGivens(member)}, {Code.Literal(variable.Name)})"
            : null;
    }

    /// <summary>Checks givens that are single values. Conditions that read a parent are steps of the recursion.</summary>
    public void WriteAll(Member member)
    {
        string[] values = Code.Givens(member);
        for (int index = 0; index < values.Length; index++)
        {
            WriteRanges(member.Recursion.Givens[index], values[index], member.Givens[index]);
        }

        WriteConditions(member.Recursion.ParameterChecks, values);
        if (HasFeasibility(member))
        {
            WriteFeasibility(writer, member, values);
        }
    }

    /// <summary>Checks a block of givens, which lie in columns of doubles.</summary>
    public void WriteAll(Member member, string[] columns, BlockSpace block, Func<string> scratch)
    {
        string[] values = [.. columns.Select(column => $"{column}[{block.Index}]")];
        for (int index = 0; index < columns.Length; index++)
        {
            (Given given, Parameter parameter, string value) = (member.Recursion.Givens[index], member.Givens[index], values[index]);
            foreach (Support range in Restrictions(given))
            {
                if (SupportText.Merge(range) is [var only] && !NeedsWholeNumber(only, given.Type.Kind))
                {
                    string ends = $"{End(only.Low, given.Type.Kind)}, {End(only.High, given.Type.Kind)}";
                    block.Line($"{Code.Arguments}.Within({columns[index]}, {ends}, {Code.NameOf(parameter)}, {Words(range, given)});");
                }
                else
                {
                    block.ForEach(loop => WriteRange(loop, given, range, value, parameter));
                }
            }
        }

        foreach (CheckStep check in member.Recursion.ParameterChecks)
        {
            block.Line($"{Code.Check(check)}({Code.List(check.Operands.Select(operand => columns[operand.Index]).Append(scratch()))});");
        }

        if (HasFeasibility(member))
        {
            block.ForEach(loop => WriteFeasibility(loop, member, values));
        }
    }

    /// <summary>Writes calls of checks whose operands are all givens.</summary>
    public void WriteConditions(IEnumerable<CheckStep> checks, string[] givens)
    {
        foreach (CheckStep check in checks)
        {
            writer.Gap().Line($"{Code.Check(check)}({Code.List(check.Operands.Select(operand => givens[operand.Index]))});");
        }
    }

    /// <summary>Writes the check of a double, to be blamed on a parameter.</summary>
    public void WriteRanges(Given given, string value, Parameter parameter)
    {
        foreach (Support range in Restrictions(given))
        {
            WriteRange(writer, given, range, value, parameter);
        }
    }

    private static string NamesOfGivens(Member member) => Code.Literal(Code.List(member.Givens.Select(given => Code.Bare(given.Name))));

    private static string Words(Support range, Given given) => Code.Literal(SupportText.DescribeAccepted(range, given.Type));

    /// <summary>Leaves out a range that every value of an integer type lies in.</summary>
    private static IEnumerable<Support> Restrictions(Given given) => given.Ranges.Where(range => !CoversIntegerType(range, given.Type));

    private static bool CoversIntegerType(Support range, DrawType type) =>
        type.Kind is ValueKind.Int or ValueKind.Long && SupportText.Merge(range) is [var only] && SupportText.IsWholeType(only, type);

    /// <summary>Writes the check for parents that limit each other, as the sides of a triangle do.</summary>
    private static void WriteFeasibility(SourceWriter target, Member member, string[] values)
    {
        using (target.Gap().Block($"if ({MemberPlan.SamplerType}.{SamplerEmitter.FeasibleClass}.Of({Code.List(values)}) == 0)"))
        {
            target.Line($"throw {Code.Arguments}.Incompatible({NamesOfGivens(member)});");
        }
    }

    private static bool NeedsWholeNumber(Extent extent, ValueKind kind) => extent.Integers && kind is ValueKind.Double or ValueKind.Float;

    /// <summary>
    /// An infinite end is taken as the greatest value, so that infinity does not pass. A float is compared with the ends as
    /// floats, or a parent's own draw at an end could be refused.
    /// </summary>
    private static string End(double end, ValueKind kind) => Code.Literal(kind == ValueKind.Float
        ? (float)Math.Max(float.MinValue, Math.Min(end, float.MaxValue))
        : Math.Max(double.MinValue, Math.Min(end, double.MaxValue)));

    /// <summary>NaN fails every comparison, and so never passes.</summary>
    private static string Condition(Extent extent, string value, ValueKind kind)
    {
        string whole = NeedsWholeNumber(extent, kind) ? $" && {value} == global::System.Math.Floor({value})" : "";
        (string low, string high) = (End(extent.Low, kind), End(extent.High, kind));
        return extent.IsPoint ? $"{value} == {low}" : $"{value} >= {low} && {value} <= {high}{whole}";
    }

    private bool HasFeasibility(Member member) => member.Recursion.IsConditional && model.Compiled?.Feasible is not null;

    private void WriteRange(SourceWriter target, Given given, Support range, string value, Parameter parameter)
    {
        using (target.Gap().Block($"if (!({Condition(range, value, given.Type.Kind)}))"))
        {
            target.Line($"throw {Code.Arguments}.OutOfRange({Code.NameOf(parameter)}, {value}, {Words(range, given)});");
        }
    }

    private string Condition(Support range, string value, ValueKind kind)
    {
        List<Extent> extents = SupportText.Merge(range);
        if (extents.Count <= MostInline)
        {
            return string.Join(" || ", extents.Select(extent => Condition(extent, value, kind)).DefaultIfEmpty("false"));
        }

        Support merged = new(kind, extents.ToArray());
        if (!Tables.Contains(merged))
        {
            Tables.Add(merged);
        }

        return $"{MemberPlan.QueriesType}.Range{Code.Literal(Tables.IndexOf(merged) + 1)}.Instance.Contains({value})";
    }
}
