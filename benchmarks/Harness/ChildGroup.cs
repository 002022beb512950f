using Variates.Kernels;

namespace Variates.Benchmarks;

/// <summary>A group with a column for each vector width, measured in a process whose runtime is told to use nothing wider.</summary>
internal abstract class ChildGroup : Group
{
    /// <summary>For each column, the runtime's switch that is turned off.</summary>
    protected virtual string?[] Switches => [null, "DOTNET_EnableAVX512", "DOTNET_EnableAVX2"];

    private static string Heading => Dispatch.Widest == 64 ? "No vectors" : $"{Dispatch.Widest} bits";

    public override string Measure()
    {
        IEnumerable<string[][]> widths = Switches.Select(RunChild).DistinctBy(lines => lines[0][1]);

        // On a narrower processor a switch changes nothing, and its column would repeat what another group measures.
        string[][][] columns = [.. widths.Where(lines => Switches.Contains(null) || lines[0][1] != Heading || Dispatch.Widest == 64)];
        string[] Row(int line) => [columns[0][line][0], .. columns.Select(lines => lines[line][1])];
        return Table(Row(0), Enumerable.Range(1, columns[0].Length - 1).Select(Row));
    }

    /// <summary>
    /// Returns a heading and the rows whose names contain one of the filters, if there are any, each a name, a tab and a cell.
    /// </summary>
    public string MeasureThisWidth(string[] filters)
    {
        bool Wanted(string name) => filters.Length == 0 || filters.Any(filter => name.Contains(filter, StringComparison.Ordinal));
        return string.Join('\n', Rows(Wanted).Select(row => $"{row.Name}\t{row.Cell}").Prepend($"Draws\t{Heading}"));
    }

    protected abstract IEnumerable<(string Name, string Cell)> Rows(Func<string, bool> wanted);

    private string[][] RunChild(string? switchedOff)
    {
        string output = Child.Run("dotnet", [typeof(ChildGroup).Assembly.Location, Child.Argument, Name], switchedOff);
        return [.. output.Trim().ReplaceLineEndings("\n").Split('\n').Select(line => line.Split('\t'))];
    }
}
