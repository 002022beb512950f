using Variates.Compiler.Specs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the checks that refuse a value for which a sampler was not verified.</summary>
internal sealed class ArgumentChecks(SourceWriter writer)
{
    /// <summary>A set of more extents than this is searched in a table.</summary>
    private const int MostInline = 4;

    /// <summary>The sets that the checks written so far look up.</summary>
    public List<Support> Tables { get; } = [];

    public void WriteAll(Member member)
    {
        string[] values = Code.Givens(member);
        for (int index = 0; index < values.Length; index++)
        {
            Write(member.Recursion.Givens[index], values[index], member.Givens[index].Name);
        }
    }

    /// <summary>Writes the check for parents that limit each other, as the sides of a triangle do.</summary>
    public void WriteTogether(Member member)
    {
        using (writer.Block($"if ({MemberPlan.SamplerType}.{SamplerEmitter.FeasibleClass}.Of({Code.List(Code.Givens(member))}) == 0)"))
        {
            writer.Line($"throw {Code.Arguments}.Incompatible({Code.Literal(Code.List(member.Givens.Select(given => Code.Bare(given.Name))))});");
        }
    }

    /// <summary>Writes the check of a double, to be blamed on a parameter.</summary>
    public void Write(Given given, string value, string parameter)
    {
        foreach (Support range in given.Ranges)
        {
            using (writer.Block($"if (!({Condition(range, value, given.Type.Kind)}))"))
            {
                writer.Line($"throw {Code.Arguments}.OutOfRange({Code.Literal(Code.Bare(parameter))}, {value}, {Code.Literal(SupportText.Describe(range))});");
            }
        }
    }

    /// <summary>NaN fails every comparison, and an infinite end is taken as the greatest double, so neither passes.</summary>
    private static string Condition(Extent extent, string value, ValueKind kind)
    {
        // A float is compared with the ends as floats, or a parent's own draw at an end could be refused.
        string End(double end) => Code.Literal(kind == ValueKind.Float
            ? (float)Math.Max(float.MinValue, Math.Min(end, float.MaxValue))
            : Math.Max(double.MinValue, Math.Min(end, double.MaxValue)));
        string whole = extent.Integers && kind is ValueKind.Double or ValueKind.Float ? $" && {value} == global::System.Math.Floor({value})" : "";
        return extent.IsPoint ? $"{value} == {End(extent.Low)}" : $"{value} >= {End(extent.Low)} && {value} <= {End(extent.High)}{whole}";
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
