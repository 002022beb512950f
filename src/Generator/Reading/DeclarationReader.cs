using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Copies the attributes of one class into a <see cref="Declaration"/>. It evaluates no formula.</summary>
internal sealed class DeclarationReader
{
    private readonly INamedTypeSymbol type;
    private readonly AttributeData[] attributes;
    private readonly AtomReader positions;
    private readonly List<AtomSpec> atoms = [];
    private readonly List<PieceSpec> pieces = [];
    private readonly List<PercentileSpec> percentiles = [];
    private readonly List<RegionSpec> regions = [];
    private readonly List<DataRequest> data = [];
    private readonly List<InputSpec> inputs = [];
    private readonly List<(ModelReference Reference, INamedTypeSymbol Type)> parents = [];
    private readonly List<(ModelReference Reference, INamedTypeSymbol Type)> parts = [];
    private readonly List<RequirementSpec> requirements = [];
    private readonly List<LookupSpec> lookups = [];
    private readonly List<string> formulas = [];
    private ModelSpec settings = new();
    private NormalSpec? normal;
    private CopulaSpec? copula;
    private Finding? finding;

    private DeclarationReader(INamedTypeSymbol type)
    {
        this.type = type;
        attributes = ModelAttributes.Of(type);
        AttributeData? chain = attributes.FirstOrDefault(attribute =>
            attribute.AttributeClass!.Name == ModelAttributes.ConditionalOn && attribute.IsBound()
                && IsSelf(attribute.ConstructorArguments[0]));
        positions = new(chain is null ? null : chain.NamedText("As") ?? "previous", Refuse);
    }

    /// <summary>
    /// Returns the declaration, and the classes that its <see cref="Declaration.Parents"/> and then its <see cref="Declaration.Parts"/>
    /// stand for.
    /// </summary>
    public static (Declaration Declaration, INamedTypeSymbol[] Dependencies) Read(
        INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        var reader = new DeclarationReader(type);
        Declaration declaration = reader.Read(compilation, cancellation);
        return (declaration, [.. reader.parents.Concat(reader.parts).Select(pair => pair.Type)]);
    }

    private Declaration Read(Compilation compilation, CancellationToken cancellation)
    {
        for (int index = 0; index < attributes.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();

            // A normal vector is read even if C# refuses it, because its names alone give its members their signatures.
            if (attributes[index].IsBound() || attributes[index].AttributeClass!.Name == ModelAttributes.MultivariateNormal)
            {
                Add(index, attributes[index]);
            }
        }

        finding ??= CombinationRules.OfVectors(attributes, parts.Count)
            ?? CombinationRules.OfCategories(attributes, [.. positions.Categories], settings);
        var declaration = new Declaration(TypeShape.Named(type))
        {
            Spec = settings with { Inputs = inputs.ToArray() },
            ParameterTypes = inputs.Select(ParameterTypeOf).ToArray(),
            Parents = parents.Select(pair => pair.Reference).ToArray(),
            Parts = parts.Select(pair => pair.Reference).ToArray(),
            Form = Form(),
            Normal = normal,
            Copula = copula is null ? null : copula with { Parts = parts.Count },
            Categories = positions.Categories.Select(DrawType.OfCategory).ToArray(),
        };
        if (!SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly))
        {
            return declaration with { IsExternal = true, Export = ModelAttributes.Export(type) };
        }

        IEnumerable<ITypeSymbol> enums = parents.Select(pair => pair.Type).Prepend(type).SelectMany(ModelAttributes.EnumsOf);
        ConstantSpec[] constants = ConstantReader.Read(type, enums, formulas, compilation, cancellation);
        return declaration with
        {
            Shape = TypeShape.Read(type, compilation, cancellation),
            Spec = declaration.Spec with
            {
                Atoms = atoms.Select(positions.Settle).ToArray(),
                Pieces = pieces.ToArray(),
                Percentiles = percentiles.ToArray(),
                Regions = regions.ToArray(),
                Requirements = requirements.ToArray(),
                Lookups = lookups.ToArray(),
                Constants = constants,
            },
            Copula = declaration.Copula is { } tie ? tie with { Constants = constants } : null,
            Data = data.ToArray(),
            Labels = positions.Labels.ToArray(),
            Finding = finding,
            HasCompilerError = !attributes.All(ModelAttributes.IsBound),
        };
    }

    private DrawType? ParameterTypeOf(InputSpec input) =>
        input is ParameterSpec parameter ? ParameterTypes.Spell(attributes[input.Attribute], parameter.Kind) : null;

    private ModelForm Form() =>
        attributes.IndexOfClass(ModelAttributes.MultivariateNormal) >= 0 ? ModelForm.Normal
        : attributes.IndexOfClass(ModelAttributes.Joint) >= 0 ? ModelForm.Joint
        : regions.Count > 0 ? ModelForm.JointDensity
        : atoms.Any(atom => atom.Position.Count > 1) ? ModelForm.AtomList
        : ModelForm.Variable;

    private void Add(int index, AttributeData attribute)
    {
        IReadOnlyList<TypedConstant> arguments = attribute.ConstructorArguments;
        string Positional(int position, Argument argument) => Formula(arguments[position], new(index, argument));
        string? Named(Argument argument) => attribute.Named(argument.ToString()) is { } value ? Formula(value, new(index, argument)) : null;

        switch (attribute.AttributeClass!.Name)
        {
            case ModelAttributes.Atom:
                AtomSpec atom = positions.Read(index, arguments[0], Positional(1, Argument.Probability));
                formulas.AddRange(atom.Position);
                atoms.Add(atom with { When = Named(Argument.When) });
                break;
            case ModelAttributes.Piecewise:
                bool bounded = arguments.Count > 0;
                pieces.Add(new(index, bounded ? Positional(0, Argument.From) : null, bounded ? Positional(1, Argument.To) : null)
                {
                    Cdf = Named(Argument.Cdf),
                    Density = Named(Argument.Density),
                    Mass = Named(Argument.Mass),
                    Quantile = Named(Argument.Quantile),
                    Family = Named(Argument.Family),
                    Weight = Named(Argument.Weight),
                    When = Named(Argument.When),
                });
                break;
            case ModelAttributes.Percentile:
                percentiles.Add(new(index, Positional(0, Argument.Percent), Positional(1, Argument.Value)));
                break;
            case ModelAttributes.JointDensity or ModelAttributes.JointCdf:
                string[] ranges =
                    [.. arguments[1].Elements().Select((range, element) => Formula(range, new(index, Argument.Range, element)))];
                regions.Add(new(index, Positional(0, Argument.Formula), attribute.AttributeClass.Name == ModelAttributes.JointCdf, ranges));
                break;
            case ModelAttributes.Empirical:
                data.Add(DataRequest.Read(index, attribute, Named(Argument.Weight)));
                break;
            case ModelAttributes.Requires:
                requirements.Add(new(index, Positional(0, Argument.Formula)));
                break;
            case ModelAttributes.Lookup:
                AddLookup(index, attribute);
                break;
            case ModelAttributes.ConditionalOn when attribute.DeclaresParameter():
                string name = attribute.NamedText("As") ?? arguments[0].Value as string ?? "";
                ParameterSpec parameter = arguments.Count == 1
                    ? ParameterSpec.WithoutRange(index, name)
                    : new(index, name, Positional(1, Argument.Minimum), Positional(2, Argument.Maximum));
                AddInput(ParameterTypes.Apply(parameter, attribute, Refuse));
                break;
            case ModelAttributes.ConditionalOn when IsSelf(arguments[0]):
                AddInput(new PreviousSpec(index, attribute.NamedText("As") ?? "previous"));
                break;
            case ModelAttributes.ConditionalOn:
                if (Refer(arguments[0], new(index), parents) is { } parent)
                {
                    AddInput(new ParentSpec(index, attribute.NamedText("As") ?? parent.Name, new(ValueKind.Double, default)));
                }

                break;
            case ModelAttributes.Joint:
                foreach ((TypedConstant part, int element) in arguments[0].Elements().Select((part, element) => (part, element)))
                {
                    Refer(part, new(index, Argument.Position, element), parts);
                }

                break;
            case ModelAttributes.MultivariateNormal:
                string[] names =
                    [.. arguments.SelectMany(argument => argument.Elements()).Select(element => element.Value as string ?? "")];
                EquatableArray<double> mean = attribute.NamedNumbers(Argument.Mean) ?? default;
                normal = new(index, names, mean, attribute.NamedNumbers(Argument.Covariance) ?? default);
                break;
            case ModelAttributes.Copula:
                copula = new(index, Positional(0, Argument.Formula), Parts: 0)
                {
                    Correlation = attribute.NamedNumbers(Argument.Correlation),
                    Kendall = attribute.NamedNumbers(Argument.Kendall),
                    Spearman = attribute.NamedNumbers(Argument.Spearman),
                };
                break;
            default:
                settings = SettingsReader.Read(index, attribute, Refuse);
                break;
        }
    }

    private bool IsSelf(TypedConstant argument) =>
        argument.Value is INamedTypeSymbol named && SymbolEqualityComparer.Default.Equals(named.OriginalDefinition, type);

    private string Formula(TypedConstant argument, Site site)
    {
        object? value = argument.Kind is TypedConstantKind.Primitive or TypedConstantKind.Enum ? argument.Value : null;
        if (value is string formula)
        {
            formulas.Add(formula);
            return formula;
        }

        string? numeral = Numeral.Of(value);
        if (numeral is null)
        {
            Refuse(
                Fault.Malformed,
                site,
                value is double or float
                    ? "This argument is NaN. Give a number or a formula."
                    : "This argument must be a number or a formula.");
        }

        return numeral ?? "0";
    }

    private INamedTypeSymbol? Refer(TypedConstant argument, Site site, List<(ModelReference, INamedTypeSymbol)> references)
    {
        if (argument is not { Kind: TypedConstantKind.Type, Value: INamedTypeSymbol named }
            || !ModelAttributes.IsModel(named.OriginalDefinition))
        {
            string name = argument is { Kind: TypedConstantKind.Type, Value: ITypeSymbol other } ? other.ToDisplayString() : "null";
            Refuse(
                Fault.Dependency,
                site,
                $"'{name}' is not a model that can be depended on. Name a class that declares a law, as [Atom] and [Piecewise] do.");
            return null;
        }

        if (Visibility.Nesting(named).Any(level => level is INamedTypeSymbol { IsUnboundGenericType: true }))
        {
            Refuse(
                Fault.Dependency, site, $"'{named.ToDisplayString()}' lacks its type arguments, so it cannot be drawn from. Supply them.");
            return null;
        }

        string? alias = attributes[site.Attribute].NamedText("As");
        var reference = new ModelReference(site, TypeShape.Named(named).Key, TypeShape.FullName(named)) { Alias = alias };
        references.Add((reference, named.OriginalDefinition));
        return named;
    }

    private void AddInput(InputSpec input)
    {
        var site = new Site(input.Attribute);
        if (!SyntaxFacts.IsValidIdentifier(input.Name))
        {
            Refuse(
                Fault.Dependency,
                site,
                $"'{input.Name}' cannot be the name of an input. Use letters, digits and underscores, and start with a letter.");
            input = input with { Name = "input" };
        }
        else if (input is PreviousSpec && inputs.Any(other => other is PreviousSpec))
        {
            Refuse(Fault.Dependency, site, "A chain has one previous state. For a longer memory, make the state a number that encodes it.");
        }

        if (input is not ParameterSpec && attributes[input.Attribute].Named(nameof(Argument.Type)) is not null)
        {
            Refuse(
                Fault.Dependency,
                new(input.Attribute, Argument.Type),
                $"'{input.Name}' is a variable, and has the type of its draws. Remove Type.");
        }

        inputs.Add(input);
    }

    private void AddLookup(int index, AttributeData attribute)
    {
        // An array of doubles does not convert to one of objects, so it arrives as the only element.
        IEnumerable<TypedConstant> elements = attribute.ConstructorArguments[1].Elements().SelectMany(element => element.Elements());
        string[] values = [.. elements.Select((value, element) => Formula(value, new(index, Argument.Range, element)))];
        string name = attribute.ConstructorArguments[0].Value as string ?? "";
        var site = new Site(index, Argument.Formula);
        if (!SyntaxFacts.IsValidIdentifier(name))
        {
            Refuse(
                Fault.Malformed,
                site,
                $"'{name}' cannot be the name of a lookup. Use letters, digits and underscores, and start with a letter.");
        }
        else if (lookups.Any(other => other.Name == name))
        {
            Refuse(Fault.Malformed, site, $"Another lookup is already called '{name}'. Rename one of them.");
        }
        else if (values.Length == 0)
        {
            Refuse(Fault.Malformed, new(index), $"The lookup '{name}' has no values. List them after its name.");
        }

        lookups.Add(new(index, name, values.Length == 0 ? ["0"] : values));
    }

    private void Refuse(Fault fault, Site site, string message) => Refuse(new(fault, site, message));

    private void Refuse(Finding found) => finding ??= found;
}
