namespace Variates.Benchmarks;

/// <summary>Times Fill with narrower vectors than the other groups use.</summary>
internal sealed class WidthGroup : ChildGroup
{
    public override string Name => "widths";

    protected override string?[] Switches => ["DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"];

    protected override IEnumerable<(string Name, string Cell)> Rows(Func<string, bool> wanted)
    {
        Subject[] subjects = [.. Subject.Continuous, .. Subject.Discrete, .. Subject.Vectors];
        (string Name, Workload? Fill)[] rows =
        [
            .. subjects.Where(each => wanted(each.Name)).Select(each => (each.Name, Subject.Time(each.Loops.Fill))),
        ];
        Workload.Measure(rows.Select(row => row.Fill));
        return rows.Select(row => (row.Name, $"{row.Fill}"));
    }
}
