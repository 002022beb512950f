using System.Diagnostics;

namespace Variates.Model.Tests.Machine;

/// <summary>Runs this assembly as a program, because the runtime reads its vector and disassembly switches only when it starts.</summary>
internal static class Child
{
    public static string[] Run(string command, params (string Name, string Value)[] switches)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(Child).Assembly.Location, command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in switches)
        {
            start.Environment[name] = value;
        }

        using Process child = Process.Start(start)!;
        Task<string> errors = child.StandardError.ReadToEndAsync();
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        Assert.True(child.ExitCode == 0, errors.Result);
        return output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    private static void Main(string[] args)
    {
        switch (args)
        {
            case [nameof(Fingerprints)]:
                Fingerprints.Print();
                break;
            case [nameof(Probes)]:
                Probes.CompileAll();
                break;
            default:
                throw new ArgumentException("Run these tests with 'dotnet test'.", nameof(args));
        }
    }
}
