using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace Variates.Generator.Analyzers;

/// <summary>The diagnostics. Each finding brings its own message, with its witness and remedy.</summary>
internal static class Rules
{
    private const string Category = "Variates";
    private const string Message = "{0}";

    /// <summary>The manual's page of diagnostics, which has a heading for each id. It is set in Generator.csproj.</summary>
    private static readonly string HelpPage = typeof(Rules).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .First(metadata => metadata.Key == "DiagnosticsPage").Value;

    // Release tracking finds a rule only where a field is initialized with constant arguments.
    private static readonly DiagnosticDescriptor Decreasing =
        new("VAR001", "A CDF or quantile function decreases", Message, Category, Error, true, helpLinkUri: Help("VAR001"));

    private static readonly DiagnosticDescriptor Total =
        new("VAR002", "The total probability is not 1", Message, Category, Error, true, helpLinkUri: Help("VAR002"));

    private static readonly DiagnosticDescriptor Negative =
        new("VAR003", "A density, mass, probability or weight is negative", Message, Category, Error, true, helpLinkUri: Help("VAR003"));

    private static readonly DiagnosticDescriptor Syntax =
        new("VAR004", "A formula cannot be read", Message, Category, Error, true, helpLinkUri: Help("VAR004"));

    private static readonly DiagnosticDescriptor Undefined =
        new("VAR005", "A formula is undefined inside its piece", Message, Category, Error, true, helpLinkUri: Help("VAR005"));

    private static readonly DiagnosticDescriptor Malformed =
        new("VAR006", "A piece or atom is malformed", Message, Category, Error, true, helpLinkUri: Help("VAR006"));

    private static readonly DiagnosticDescriptor Jump =
        new("VAR007", "The CDF jumps with no atom", Message, Category, Error, true, helpLinkUri: Help("VAR007"));

    private static readonly DiagnosticDescriptor Dependency =
        new("VAR008", "A dependency cannot be followed", Message, Category, Error, true, helpLinkUri: Help("VAR008"));

    private static readonly DiagnosticDescriptor Uncovered =
        new("VAR009", "No piece applies for some input", Message, Category, Error, true, helpLinkUri: Help("VAR009"));

    private static readonly DiagnosticDescriptor Declaration =
        new("VAR010", "Members cannot be added to the declaration", Message, Category, Error, true, helpLinkUri: Help("VAR010"));

    private static readonly DiagnosticDescriptor Limit =
        new("VAR011", "The accuracy, the value type or a limit cannot be met", Message, Category, Error, true, helpLinkUri: Help("VAR011"));

    private static readonly DiagnosticDescriptor Undecided =
        new("VAR012", "The law is neither proved nor refuted", Message, Category, Warning, true, helpLinkUri: Help("VAR012"));

    private static readonly DiagnosticDescriptor DataFile =
        new("VAR013", "A data file is missing or unreadable", Message, Category, Error, true, helpLinkUri: Help("VAR013"));

    public static readonly DiagnosticDescriptor RepeatedDraws =
        new("VAR014", "A random source is copied or left unseeded", Message, Category, Warning, true, helpLinkUri: Help("VAR014"));

    private static readonly DiagnosticDescriptor Loops =
        new("VAR015", "The sampler loops", Message, Category, Info, true, helpLinkUri: Help("VAR015"));

    private static readonly DiagnosticDescriptor Defect =
        new("VAR016", "Variates has a defect", Message, Category, Error, true, helpLinkUri: Help("VAR016"));

    public static ImmutableArray<DiagnosticDescriptor> OfModels { get; } = ImmutableArray.Create(
        Decreasing, Total, Negative, Syntax, Undefined, Malformed, Jump, Dependency,
        Uncovered, Declaration, Limit, Undecided, DataFile, Loops, Defect);

    public static DiagnosticDescriptor For(Fault fault) => OfModels.First(rule => rule.Id == Rule.Id(fault));

    private static string Help(string id) => $"{HelpPage}#{id.ToLowerInvariant()}";
}
