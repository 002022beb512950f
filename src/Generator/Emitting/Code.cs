using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>
/// Spells values, conversions and library names in C#. Names start at <c>global::</c>, which no member of a model can hide.
/// </summary>
internal static class Code
{
    public const string Services = "global::Variates.CompilerServices";
    public const string Arguments = Services + ".Arguments";
    public const string Kernel = Services + ".Kernel";
    public const string Batch = Services + ".Batch";
    public const string NormalVectors = Services + ".CorrelatedNormals";
    public const string Doubles = "global::System.Span<double>";
    public const string ReadOnlyDoubles = "global::System.ReadOnlySpan<double>";
    public const string Inline = $"[{MethodImpl}({MethodImpl}Options.AggressiveInlining)]";
    public const string Hidden = $"[{EditorBrowsable}({EditorBrowsable}State.Never)]";
    public const string SourceConstraint = " where TRng : struct, global::Variates.IRandomSource";

    private const string MethodImpl = "global::System.Runtime.CompilerServices.MethodImpl";
    private const string EditorBrowsable = "global::System.ComponentModel.EditorBrowsable";

    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(string value) => SymbolDisplay.FormatLiteral(value, quote: true);

    public static string Literal(double value) => ProgramText.Literal(value);

    /// <summary>The name of a parameter as exceptions and doc comments give it.</summary>
    public static string Bare(string name) => name.TrimStart('@');

    public static string List(IEnumerable<string> items) => string.Join(", ", items);

    /// <summary>The string literal by which an exception names a parameter.</summary>
    public static string NameOf(Parameter parameter) => Literal(Bare(parameter.Name));

    public static string SpanOf(string[] values) => values.Length == 0 ? "default" : $"stackalloc double[] {{ {List(values)} }}";

    public static string NextUniform(Parameter source) => $"global::Variates.Uniform.FromBits({source.Name}.NextUInt64())";

    public static string Carrier(string text) => $"[{Services}.GeneratedModel({Literal(text)})]";

    public static string ToDouble(DrawType type, string value) => type.Kind switch
    {
        ValueKind.Double => value,
        ValueKind.Bool => $"{Kernel}.FromBoolean({value})",
        _ => $"(double){value}",
    };

    /// <summary>Converts a sampler's result, which is always in the type's range.</summary>
    public static string FromDouble(DrawType type, string value) => type.Kind switch
    {
        ValueKind.Double => value,
        ValueKind.Float => $"(float){value}",
        ValueKind.Bool => $"{Kernel}.ToBoolean({value})",
        ValueKind.Int => $"{Kernel}.ToInt32({value})",
        ValueKind.Long => $"{Kernel}.ToInt64({value})",
        _ => $"unchecked(({type.Name}){Kernel}.ToInt64({value}))",
    };

    /// <summary>A child sees the value that its parent's caller sees, so a <c>float</c> is rounded on the way.</summary>
    public static string AsDrawn(DrawType type, string value) => type.Kind == ValueKind.Float ? $"(double)(float){value}" : value;

    /// <summary>A member of the class that holds the generated code of a step's owner.</summary>
    public static string Helper(Step step, string member) =>
        $"{(step.Owner is null ? "" : step.Owner + ".")}{MemberPlan.SamplerType}.{member}";

    public static string Sampler(InversionStep step, string method = "Invert") =>
        Helper(step, step.Component is { } index ? $"Component{Literal(index + 1)}.{method}" : method);

    public static string CheckMethod(CheckKinds kind) => kind == CheckKinds.Parameters ? "RequireParameters" : "RequireInputs";

    public static string Check(CheckStep step) => Helper(step, CheckMethod(step.Kind));

    /// <summary>The givens of a member as doubles.</summary>
    public static string[] Givens(Member member) =>
        [.. member.Givens.Select((given, index) => ToDouble(member.Recursion.Givens[index].Type, given.Name))];
}
