namespace Variates.Compiler.Specs;

/// <summary>The kinds of fault. Each value is the number of its diagnostic.</summary>
internal enum Fault
{
    Decreasing = 1,
    Total = 2,
    Negative = 3,
    Syntax = 4,
    Undefined = 5,
    Malformed = 6,
    Jump = 7,
    Dependency = 8,
    Uncovered = 9,
    Declaration = 10,
    Limit = 11,
    Undecided = 12,
    DataFile = 13,
    Loops = 15,
    Defect = 16,
}

/// <summary>The arguments of the attributes that a finding can point at.</summary>
internal enum Argument
{
    None,
    Position,
    Probability,
    From,
    To,
    Cdf,
    Density,
    Mass,
    Quantile,
    Family,
    Weight,
    When,
    Percent,
    Value,
    Formula,
    Range,
    Minimum,
    Maximum,
    Tolerance,
    ValueType,
    BranchFree,
    Type,
    Correlation,
    Kendall,
    Spearman,
    Mean,
    Covariance,
}

/// <summary>
/// Where a fault is: an attribute, one of its arguments, an <paramref name="Element"/> of that if it is an array, and
/// characters of the formula. A <paramref name="Length"/> of 0 means the whole argument.
/// </summary>
internal readonly record struct Site(int Attribute, Argument Argument = Argument.None, int Element = 0, int Start = 0, int Length = 0)
{
    /// <summary>In place of an attribute's index: the fault is the model's as a whole.</summary>
    public const int WholeModel = -1;

    public static Site Model => new(WholeModel);
}

/// <summary>A change to the source that would mend a fault.</summary>
internal abstract record Remedy;

/// <summary>Set <c>Normalize = true</c>.</summary>
internal sealed record NormalizeRemedy : Remedy;

/// <summary>Add an atom; both arguments are C# expressions.</summary>
internal sealed record AddAtomRemedy(string Position, string Probability) : Remedy;

/// <summary>Put <paramref name="Name"/> in place of the characters at the finding's site.</summary>
internal sealed record RenameRemedy(string Name) : Remedy;

/// <summary>Set <c>Type = typeof(int)</c> on the <c>[ConditionalOn]</c> whose index is <paramref name="Attribute"/>.</summary>
internal sealed record ParameterTypeRemedy(int Attribute) : Remedy;

/// <summary>Add a <c>[Requires]</c> with this condition.</summary>
internal sealed record RequiresRemedy(string Condition) : Remedy;

/// <summary>Put these numbers, row by row, in place of the matrix at the finding's site.</summary>
internal sealed record MatrixRemedy(EquatableArray<double> Values) : Remedy;

/// <summary>One fault, with its witness and remedy in <paramref name="Message"/>.</summary>
internal sealed record Finding(Fault Fault, Site Site, string Message, Remedy? Remedy = null)
{
    public bool IsError => Fault is not (Fault.Undecided or Fault.Loops);
}

/// <summary>Ends the compilation of a model at a fault.</summary>
internal sealed class FaultException(Finding finding) : Exception(finding.Message)
{
    public FaultException(Fault fault, Site site, string message, Remedy? remedy = null)
        : this(new Finding(fault, site, message, remedy))
    {
    }

    public Finding Finding { get; } = finding;
}
