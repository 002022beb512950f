using System.Text.Json.Serialization;

namespace Playground.Studies;

/// <summary>What the worker tells the page about an expression: either a mistake or a picture of the law.</summary>
public sealed record Report(Mistake? Mistake, Picture? Picture);

/// <summary>Why an expression is refused, and which of its characters are to blame.</summary>
public sealed record Mistake(string Id, string Message, int Start, int Length);

/// <summary>The charts and figures of a law. <paramref name="IntegerType"/> is the C# type of a count's draws, and else null.</summary>
public sealed record Picture(Chart[] Charts, Figure[] Moments, Figure[] Percentiles, string? IntegerType);

/// <summary>A number of the law, beside the same number of the draws.</summary>
public sealed record Figure(string Name, double Exact, double Drawn);

/// <summary>A chart of a range of values, whose curve and bars reach up to <paramref name="Top"/>.</summary>
public sealed record Chart(string Title, string Caption, double From, double To, double Top)
{
    public Point[] Curve { get; init; } = [];

    /// <summary>The middle of each bar's top.</summary>
    public Point[] Bars { get; init; } = [];

    public double BarWidth { get; init; }

    /// <summary>Probabilities of single values, which have a scale of their own.</summary>
    public Point[] Stems { get; init; } = [];
}

public readonly record struct Point(double X, double Y);

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Report))]
internal sealed partial class ReportJson : JsonSerializerContext;
