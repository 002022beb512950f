using System.Globalization;
using Variates.Compiler.Specs;

namespace Variates;

/// <summary>A law given at run time is wrong, or past a limit. In a model it would get the diagnostic <see cref="Id"/>.</summary>
public sealed class LawException : FormatException
{
    internal LawException(Finding finding)
        : base(finding.Message)
    {
        Id = "VAR" + ((int)finding.Fault).ToString("000", CultureInfo.InvariantCulture);
        (Position, Length) = (finding.Site.Start, finding.Site.Length);
    }

    /// <summary>The id of the diagnostic, such as "VAR003".</summary>
    public string Id { get; }

    /// <summary>The offset in the text of the first character at fault. It is 0 where the law is wrong as a whole.</summary>
    public int Position { get; }

    /// <summary>The number of characters at fault. It is 0 where the law is wrong as a whole.</summary>
    public int Length { get; }
}
