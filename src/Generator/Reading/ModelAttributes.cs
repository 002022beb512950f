using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Picks out the attributes that make up a model. A <c>Site</c> counts these, in this order.</summary>
internal static class ModelAttributes
{
    public const string Atom = "AtomAttribute";
    public const string Piecewise = "PiecewiseAttribute";
    public const string ConditionalOn = "ConditionalOnAttribute";
    public const string Joint = "JointAttribute";
    public const string JointDensity = "JointDensityAttribute";
    public const string JointCdf = "JointCdfAttribute";
    public const string Percentile = "PercentileAttribute";
    public const string Empirical = "EmpiricalAttribute";
    public const string Distribution = "DistributionAttribute";
    public const string Requires = "RequiresAttribute";
    public const string Lookup = "LookupAttribute";
    public const string MultivariateNormal = "MultivariateNormalAttribute";
    public const string Copula = "CopulaAttribute";

    private static readonly HashSet<string> Names =
    [
        Atom, Piecewise, ConditionalOn, Joint, JointDensity, JointCdf, Percentile, Empirical, Distribution, Requires, Lookup,
        MultivariateNormal, Copula,
    ];

    public static AttributeData[] Of(ISymbol type) => [.. type.GetAttributes().Where(IsModelAttribute)];

    /// <summary>Returns the index of the first attribute of a class, or -1.</summary>
    public static int IndexOfClass(this AttributeData[] attributes, string name) =>
        Array.FindIndex(attributes, attribute => attribute.AttributeClass!.Name == name);

    public static bool IsModel(ISymbol type) => type.GetAttributes().Any(IsModelAttribute);

    /// <summary>False for the attributes that only declare inputs, constants, conditions or settings.</summary>
    public static bool GivesLaw(this AttributeData attribute) =>
        attribute.AttributeClass!.Name is not (ConditionalOn or Distribution or Requires or Lookup or Copula);

    public static bool IsVariates(INamespaceSymbol? space) => space is { Name: "Variates", ContainingNamespace.IsGlobalNamespace: true };

    /// <summary>Returns the text that the generator left on a model, or null if it has not run.</summary>
    public static string? Export(ISymbol type) => type.GetAttributes()
        .Where(attribute => attribute.AttributeClass is { Name: "GeneratedModelAttribute" } found
            && IsVariates(found.ContainingNamespace.ContainingNamespace))
        .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value as string)
        .FirstOrDefault();

    /// <summary>Returns the enums that a model's members mention: those of its atoms and parameters, and of its parts.</summary>
    public static IEnumerable<ITypeSymbol> EnumsOf(ITypeSymbol model)
    {
        List<ITypeSymbol> models = [model];
        for (int index = 0; index < models.Count; index++)
        {
            models.AddRange([.. PartsOf(models[index]).Except<ITypeSymbol>(models, SymbolEqualityComparer.Default)]);
        }

        IEnumerable<ITypeSymbol> enums = models.SelectMany(each => AtomReader.EnumsOf(each).Concat(ParameterTypes.EnumsOf(each)));
        return enums.Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);
    }

    /// <summary>Returns a named array of doubles, or null if it was left out.</summary>
    public static EquatableArray<double>? NamedNumbers(this AttributeData attribute, Argument name) =>
        attribute.Named(name.ToString()) is { } array
            ? new EquatableArray<double>([.. array.Elements().Select(element => element.Value as double? ?? double.NaN)])
            : default(EquatableArray<double>?);

    /// <summary>True for a <c>[ConditionalOn]</c> that takes a name rather than a type.</summary>
    public static bool DeclaresParameter(this AttributeData attribute) =>
        attribute.AttributeClass!.Name == ConditionalOn
            && attribute.AttributeConstructor?.Parameters[0].Type.SpecialType == SpecialType.System_String;

    public static TypedConstant? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments
            .Where(pair => pair.Key == name && !pair.Value.IsNull)
            .Select(pair => (TypedConstant?)pair.Value)
            .FirstOrDefault();

    public static string? NamedText(this AttributeData attribute, string name) => attribute.Named(name)?.Value as string;

    /// <summary>Returns the elements of an array, or any other constant alone.</summary>
    public static TypedConstant[] Elements(this TypedConstant constant) =>
        constant is { Kind: TypedConstantKind.Array, IsNull: false } ? [.. constant.Values] : [constant];

    /// <summary>False when C# has refused the attribute.</summary>
    public static bool IsBound(this AttributeData attribute) =>
        attribute.AttributeConstructor is { } constructor
        && constructor.Parameters.Length == attribute.ConstructorArguments.Length
        && attribute.ConstructorArguments.All(IsBound)
        && attribute.NamedArguments.All(pair => IsBound(pair.Value));

    private static IEnumerable<ITypeSymbol> PartsOf(ITypeSymbol model) => Of(model)
        .Where(attribute => attribute.AttributeClass!.Name == Joint && attribute.IsBound())
        .SelectMany(attribute => attribute.ConstructorArguments[0].Elements())
        .Where(part => part.Kind == TypedConstantKind.Type)
        .Select(part => (part.Value as ITypeSymbol)?.OriginalDefinition)
        .OfType<ITypeSymbol>();

    private static bool IsBound(TypedConstant constant) => constant.Kind switch
    {
        TypedConstantKind.Error => false,
        TypedConstantKind.Array => constant.IsNull || constant.Values.All(IsBound),
        _ => constant.Value is not ITypeSymbol { TypeKind: TypeKind.Error },
    };

    private static bool IsModelAttribute(AttributeData attribute) =>
        attribute.AttributeClass is { } type && Names.Contains(type.Name) && IsVariates(type.ContainingNamespace);
}
