namespace Variates;

/// <summary>
/// Gives the law by the numbers in a column of a delimited text file, which is read at build time. Each row is equally
/// likely unless <see cref="WeightColumn"/> is set.
/// </summary>
/// <param name="path">The name of a file among the project's <c>AdditionalFiles</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class EmpiricalAttribute(string path) : Attribute
{
    /// <summary>The name of the file.</summary>
    public string Path { get; } = path;

    /// <summary>The heading of the values, in any letter case. It may be left out when the file has one column.</summary>
    public string? Column { get; set; }

    /// <summary>The heading of a column of relative weights or counts.</summary>
    public string? WeightColumn { get; set; }

    /// <summary>
    /// The heading of a column of upper edges. It makes each row a histogram bin, uniform from its
    /// <see cref="Column"/> to this edge.
    /// </summary>
    public string? UpperColumn { get; set; }

    /// <summary>Whether the CDF is linear between neighbouring values, so that draws also fall between them.</summary>
    public bool Interpolate { get; set; }

    /// <summary>A number or a formula: the probability that the file carries in a mixture. It is 1 if left out.</summary>
    public object? Weight { get; set; }

    /// <summary>The character between cells. Left out, it is found from the header: comma, semicolon, tab, bar or spaces.</summary>
    public char Delimiter { get; set; }

    /// <summary><c>'.'</c> or <c>','</c>. It is needed only when the numbers fit both, as 1,234 does.</summary>
    public char DecimalMark { get; set; }
}
