using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>What one class says, as plain values that compare by content. It holds no symbol and no location.</summary>
internal sealed record Declaration(TypeShape Shape)
{
    /// <summary>The law, still without its data and with no support for its parents.</summary>
    public ModelSpec Spec { get; init; } = new();

    /// <summary>The classes that <c>[ConditionalOn]</c> names, other than this one, in declaration order.</summary>
    public EquatableArray<ModelReference> Parents { get; init; }

    /// <summary>The classes that <c>[Joint]</c> names.</summary>
    public EquatableArray<ModelReference> Parts { get; init; }

    public EquatableArray<DataRequest> Data { get; init; }

    /// <summary>For each component, its type where the atoms are enum members or truth values.</summary>
    public EquatableArray<DrawType?> Categories { get; init; }

    /// <summary>For each input, its type if it is a parameter.</summary>
    public EquatableArray<DrawType?> ParameterTypes { get; init; }

    /// <summary>The first fault that can be seen without compiling the law.</summary>
    public Finding? Finding { get; init; }

    /// <summary>True when C# itself refuses one of the attributes, and so has said all there is to say.</summary>
    public bool HasCompilerError { get; init; }

    public ModelForm Form { get; init; }

    public bool IsJoint => Form == ModelForm.Joint;

    /// <summary>True when a draw has several components, or may have.</summary>
    public bool IsVector => Form != ModelForm.Variable;

    public NormalSpec? Normal { get; init; }

    public CopulaSpec? Copula { get; init; }

    /// <summary>The first atoms' positions as the user knows them: an enum member by its name.</summary>
    public EquatableArray<string> Labels { get; init; }

    /// <summary>True for a model of another assembly, of which only the inputs and types are read.</summary>
    public bool IsExternal { get; init; }

    /// <summary>For a model of another assembly, the text that its generator left there.</summary>
    public string? Export { get; init; }
}

/// <summary>The ways in which a class can give its law.</summary>
internal enum ModelForm
{
    /// <summary>One variable.</summary>
    Variable,

    /// <summary>A discrete vector, as atoms of several positions.</summary>
    AtomList,

    /// <summary>A <c>[JointDensity]</c> or <c>[JointCdf]</c>.</summary>
    JointDensity,

    /// <summary>A <c>[Joint]</c> of other classes.</summary>
    Joint,

    /// <summary>A <c>[MultivariateNormal]</c>.</summary>
    Normal,
}

/// <summary>A <c>[MultivariateNormal]</c> as written. What was left out is empty.</summary>
internal sealed record NormalSpec(
    int Attribute, EquatableArray<string> Names, EquatableArray<double> Mean, EquatableArray<double> Covariance);

/// <summary>A <c>typeof</c> in an attribute.</summary>
/// <param name="Site">Where it stands.</param>
/// <param name="Key">The <see cref="TypeShape.Key"/> of the class.</param>
/// <param name="Name">The class as C# names it, type arguments included.</param>
internal sealed record ModelReference(Site Site, string Key, string Name)
{
    /// <summary>The <c>As</c> of a parent.</summary>
    public string? Alias { get; init; }
}

/// <summary>A model with all that it depends on.</summary>
/// <param name="Declarations">Each after those it depends on, and the model itself last.</param>
internal sealed record ModelGraph(EquatableArray<Declaration> Declarations)
{
    public Declaration Subject => Declarations[Declarations.Count - 1];

    /// <summary>The files that the declarations ask for.</summary>
    public EquatableArray<DataSource> Files { get; init; }
}
