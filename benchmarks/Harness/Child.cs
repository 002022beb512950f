using System.Diagnostics;

namespace Variates.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static class Child
{
    /// <summary>Makes this program measure one <see cref="ChildGroup"/> at its own vector width, and print the result.</summary>
    public const string Argument = "--this-width";

    /// <summary>Returns what a program prints, with one feature of the runtime switched off if one is named.</summary>
    public static string Run(string program, string[] arguments, string? switchedOff = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        if (switchedOff is not null)
        {
            start.Environment[switchedOff] = "0";
        }

        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"'{program} {string.Join(' ', arguments)}' failed.\n{output}");
    }
}
