using System.Globalization;
using Variates.Compiler.Specs;

namespace Variates.Generator.Planning;

/// <summary>Names the diagnostic of a fault.</summary>
internal static class Rule
{
    public static string Id(Fault fault) => "VAR" + ((int)fault).ToString("000", CultureInfo.InvariantCulture);
}
