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
    public void Its_normal_vector_transforms_points_as_it_draws()
    {
        // More than one block of the kernels.
        const int Length = 700;
        Xoshiro256PlusPlus rng = new(1), words = new(1);
        double[] points = [.. Enumerable.Range(0, 2 * Length).Select(_ => Uniform.FromBits(words.NextUInt64()))];
        var transformed = new (double, double)[Length];

        Returns.Law.Transform(points, transformed);

        Assert.Equal(Draw(Returns.Law, ref rng, Length), transformed);
    }

    [Fact]
    public void Its_normal_vector_keeps_its_draws_when_rebuilt()
    {
        // Each table may be off by 1e-10 of a tail's probability, which moves a normal by less than 2e-10 and a draw by twice that.
        const double Tolerance = 1e-9;
        Xoshiro256PlusPlus then = new(1), now = new(1);

        (double, double)[] released = Draw(Returns.Law, ref then, 1000);
        foreach (((double, double) old, (double, double) rebuilt) in released.Zip(Draw(Rebuilt.Law, ref now, 1000)))
        {
            Assert.Equal(old.Item1, rebuilt.Item1, Tolerance);
            Assert.Equal(old.Item2, rebuilt.Item2, Tolerance);
        }

        Assert.Equal(then.NextUInt64(), now.NextUInt64());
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

    private static T[] Draw<T>(IDistribution<T> law, ref Xoshiro256PlusPlus rng, int length)
    {
        var draws = new T[length];
        law.Fill(ref rng, draws);
        return draws;
    }

    private static string[] Recorded(string name) => File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Release-0.1.0", name));

    private static Dictionary<string, double> Answers(string[] lines) => lines
        .Select(line => line.Split(' '))
        .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));

    /// <summary>A program's first integer counts its instructions, each of which starts with its operation.</summary>
    private static int[] Operations(Type table)
    {
        const int IntegersPerInstruction = 8;
        MethodInfo getter = table.GetProperty("Blocks", BindingFlags.Static | BindingFlags.NonPublic)!.GetMethod!;
        int[] code = MemoryMarshal.Cast<byte, int>(getter.CreateDelegate<TableGetter>()()).ToArray();
        return [.. Enumerable.Range(1, code[0]).Select(instruction => code[instruction * IntegersPerInstruction])];
    }

    [MultivariateNormal(Covariance = new[] { 4, 1.2, 1.2, 1 })]
    private static partial class Rebuilt;

    [ConditionalOn(typeof(Radius)), Piecewise(Family = "uniform(0, Radius)")]
    private static partial class InsideRadius;

    // This shares an input with its parent Angle, so the generator reads the law that the library exports.
    [ConditionalOn(typeof(Radius)), ConditionalOn(typeof(Angle)), Piecewise(Family = "uniform(0, Radius * (1 + Angle / 2))")]
    private static partial class AlongAngle;
}
