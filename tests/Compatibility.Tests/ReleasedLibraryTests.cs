using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using Released;

namespace Variates.Compatibility.Tests;

/// <summary>Runs a library that release 0.1.0 compiled, unchanged, on today's run time.</summary>
public sealed partial class ReleasedLibraryTests
{
    private delegate ReadOnlySpan<byte> TableGetter();

    [Fact]
    public void Its_draws_keep_their_bits() => Assert.Equal(Recorded("draws.txt"), Released.Record.Draws());

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void Its_draws_keep_their_bits_with_narrower_vectors(string instructionSet)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(ReleasedLibraryTests).Assembly.Location]) { RedirectStandardOutput = true };
        start.Environment[instructionSet] = "0";
        using Process child = Process.Start(start)!;
        string[] printed = child.StandardOutput.ReadToEnd().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        child.WaitForExit();

        Assert.Equal(Recorded("draws.txt"), printed);
    }

    [Fact]
    public void Its_queries_keep_their_answers()
    {
        // The answers are worked out by today's code, so they may move within the default tolerance.
        const double Tolerance = 1e-10;
        Dictionary<string, double> then = Answers(Recorded("queries.txt"));
        Dictionary<string, double> now = Answers(Released.Record.Queries());

        Assert.Equal(then.Keys, now.Keys);
        Assert.All(then, answer => Assert.Equal(answer.Value, now[answer.Key], Tolerance * Math.Abs(answer.Value)));
    }

    [Fact]
    public void It_still_checks_arguments_against_a_carried_set_of_values() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => BelowMeasured.Transform(0.25, 50.5));

    [Fact]
    public void A_new_model_can_depend_on_its_models()
    {
        Assert.Equal(0.2, InsideRadius.Transform(0.25, 0.8), 1e-12);
        Assert.Equal(0.4, AlongAngle.Transform(0.25, 0.8, 2), 1e-12);

        var rng = new Xoshiro256PlusPlus(1);
        double[] draws = new double[1000];
        InsideRadius.Fill(ref rng, draws);
        Assert.All(draws, draw => Assert.InRange(draw, 0, 1));
    }

    [Fact]
    public void It_uses_every_operation_of_layout_0()
    {
        // Operations 0 and 1 are inputs and constants, which are operands and never instructions.
        const int Copy = 2, Polynomial3 = 37;
        IEnumerable<int> used = typeof(Gauss).Assembly.GetTypes().Where(type => type.Name == "Table").SelectMany(Operations);

        Assert.Empty(Enumerable.Range(Copy, Polynomial3 - Copy + 1).Except(used));
    }

    private static string[] Recorded(string name) => File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Release-0.1.0", name));

    private static Dictionary<string, double> Answers(string[] lines) =>
        lines.Select(line => line.Split(' ')).ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));

    /// <summary>A program starts with a header, whose first integer counts the instructions. Each of those starts with its operation.</summary>
    private static int[] Operations(Type table)
    {
        const int IntegersPerInstruction = 8;
        MethodInfo getter = table.GetProperty("Blocks", BindingFlags.Static | BindingFlags.NonPublic)!.GetMethod!;
        int[] code = MemoryMarshal.Cast<byte, int>(getter.CreateDelegate<TableGetter>()()).ToArray();
        return [.. Enumerable.Range(1, code[0]).Select(instruction => code[instruction * IntegersPerInstruction])];
    }

    [ConditionalOn(typeof(Radius)), Piecewise(Family = "uniform(0, Radius)")]
    private static partial class InsideRadius;

    // This shares an input with its parent Angle, so the generator reads the law that the library exports.
    [ConditionalOn(typeof(Radius)), ConditionalOn(typeof(Angle)), Piecewise(Family = "uniform(0, Radius * (1 + Angle / 2))")]
    private static partial class AlongAngle;
}
