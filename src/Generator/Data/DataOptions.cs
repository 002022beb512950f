using Variates.Compiler.Specs;

namespace Variates.Generator.Data;

/// <summary>An <c>[Empirical]</c> attribute as written. A character that was left out is 0.</summary>
internal sealed record DataOptions(int Attribute, string Path)
{
    public string? Column { get; init; }

    public string? WeightColumn { get; init; }

    public string? UpperColumn { get; init; }

    public bool Interpolate { get; init; }

    public string? Weight { get; init; }

    public char Delimiter { get; init; }

    public char DecimalMark { get; init; }

    /// <summary>True when the compiler read the file in a legacy code page, which may not be the one it was written in.</summary>
    public bool HasDoubtfulLetters { get; init; }

    /// <summary>A fault of the file as a whole.</summary>
    public FaultException Error(string cause, Fault fault = Fault.DataFile) => new(fault, new Site(Attribute), $"{Path}: {cause}");

    /// <summary>A fault on one line, counted from 1.</summary>
    public FaultException Error(int line, string cause) =>
        new(Fault.DataFile, new Site(Attribute), FormattableString.Invariant($"{Path}, line {line}: {cause}"));
}
