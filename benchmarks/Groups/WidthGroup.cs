using System.Diagnostics;
using Variates.Kernels;

namespace Variates.Benchmarks;

/// <summary>Times Fill at each vector width, in a process whose runtime is told to use nothing wider.</summary>
internal sealed class WidthGroup : Group
{
    public const string ChildArgument = "--this-width";

    private static readonly string?[] Switches = [null, "DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"];

    public override string Name => "widths";

    private static Subject[] Subjects => [.. Subject.Continuous, .. Subject.Discrete, .. Subject.Vectors];

    public static void PrintThisWidth()
    {
        Workload?[] fills = [.. Subjects.Select(subject => Subject.Time(subject.Loops.Fill))];
        Workload.Measure(fills);
        Console.WriteLine($"{(Dispatch.Widest == 64 ? "No vectors" : $"{Dispatch.Widest} bits")}\t{string.Join('\t', fills.AsEnumerable())}");
    }

    public override string Measure()
    {
        string[][] columns = [.. Switches.Select(RunChild).DistinctBy(column => column[0])];
        return Table(["Law", .. columns.Select(column => column[0])], Subjects.Select((subject, i) => (string[])[subject.Name, .. columns.Select(column => column[i + 1])]));
    }

    private static string[] RunChild(string? switchedOff)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(WidthGroup).Assembly.Location, ChildArgument]) { RedirectStandardOutput = true };
        if (switchedOff is not null)
        {
            start.Environment[switchedOff] = "0";
        }

        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0 ? output.Trim().Split('\n')[^1].Split('\t') : throw new InvalidOperationException($"The run with {switchedOff}=0 failed.");
    }
}
