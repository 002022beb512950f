using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Compiles a model after those it depends on, and checks that they fit together.</summary>
internal sealed class ModelPlanner(ModelGraph graph, CancellationToken cancellation)
{
    private readonly Dictionary<string, Model> planned = [];

    public static Model Plan(ModelGraph graph, CancellationToken cancellation) => new ModelPlanner(graph, cancellation).Plan();

    private static Finding? ObstacleTo(Link link, string role)
    {
        string? problem = link.Model switch
        {
            { Declaration.IsVector: true } vector => $"'{vector.Name}' is a vector, and {role} must be one variable. Write its components as classes of their own.",
            { Declaration.IsExternal: true } external when Export.Read(external.Declaration.Export) is null =>
                $"'{external.Name}' was built without the Variates generator, or with a release that this one cannot read. Rebuild its assembly.",
            _ => null,
        };
        return problem is null ? null : new(Fault.Dependency, link.Reference.Site, problem);
    }

    private static Finding? Misplaced(Link part, IEnumerable<Link> earlier, IEnumerable<Link> all)
    {
        bool Among(IEnumerable<Link> links, Link link) => links.Any(other => other.Reference.Name == link.Reference.Name);
        Link? parent = part.Model?.Inputs.Select(input => input.Parent).FirstOrDefault(link => link is { Model.Failure: null } && !Among(earlier, link));
        string name = part.Model?.Name ?? "";
        string? problem = Among(earlier, part) ? $"'{name}' is listed twice, but one class is one variable. For a second with the same law, declare a second class."
            : part.Model is { IsChain: true } ? $"'{name}' is a Markov chain, which has no state to start from here. Draw it with Walk or SampleGiven."
            : parent is null ? null
            : Among(all, parent) ? $"'{name}' comes before its parent '{parent.Model!.Name}'. List parents first."
            : $"'{name}' depends on '{parent.Model!.Name}', which is not listed. Add it before '{name}'.";
        return problem is null ? null : new(Fault.Dependency, part.Reference.Site, problem);
    }

    /// <summary>Fails a model in silence for a fault that is reported elsewhere.</summary>
    private static Model Inherit(Model model, IEnumerable<Link> links) => model with
    {
        Failure = model.Failure
            ?? (model.Declaration.HasCompilerError ? $"An attribute of the model '{model.Name}' does not compile." : null)
            ?? links.Select(link => link.Model is null ? $"The model '{model.Name}' depends on itself." : link.Model.Failure).FirstOrDefault(failure => failure is not null),
    };

    private static Model WithInputs(Model model, Link[] parents, IReadOnlyList<Support> accepted)
    {
        Input[] inputs =
        [
            .. model.Declaration.Spec.Inputs.Select((spec, index) =>
            {
                Link? parent = parents.FirstOrDefault(link => link.Reference.Site.Attribute == spec.Attribute);
                DrawType type = model.Declaration.ParameterTypes[index] ?? parent?.Variable.Type ?? model.Variables[0].Type;
                return new Input(spec, type, index < accepted.Count ? accepted[index] : null, parent);
            }),
        ];
        return model with { Inputs = inputs, NeedsState = inputs.Any(input => input.Spec is PreviousSpec || input.Parent?.Model?.NeedsState == true) };
    }

    /// <summary>Gives a parent its support, and its law too if it has an input in common with its child.</summary>
    private static ParentSpec Complete(ParentSpec parent, IReadOnlyList<InputSpec> inputs, Link[] parents)
    {
        Link? LinkOf(InputSpec input) => parents.FirstOrDefault(link => link.Reference.Site.Attribute == input.Attribute);
        bool IsSame(Input theirs, InputSpec ours) => theirs.Parent is { } ancestor
            ? LinkOf(ours)?.Reference.Name == ancestor.Reference.Name
            : theirs.Spec is ParameterSpec && ours is ParameterSpec && theirs.Spec.Name == ours.Name;

        Link link = LinkOf(parent)!;
        int[] shared = [.. (link.Model?.Inputs ?? []).Select(theirs => inputs.ToList().FindIndex(ours => IsSame(theirs, ours)))];
        if (shared.All(index => index < 0) || link.Model!.Spec.Inputs.Count != shared.Length)
        {
            return parent with { Support = link.Variable.Support };
        }

        // The child links to each of its parents itself. Links within links would double in size with every generation.
        ModelSpec law = link.Model.Spec with { Inputs = link.Model.Spec.Inputs.Select(input => input is ParentSpec above ? above with { Link = null } : input).ToArray() };
        return parent with { Support = link.Variable.Support, Link = new(law, shared) };
    }

    private static Variable VariableOf(Declaration declaration, int index, string name, Support support) =>
        new(name, (index < declaration.Categories.Count ? declaration.Categories[index] : null) ?? DrawType.Of(support.Kind), support);

    private static Model Import(Model model, Link[] parents)
    {
        Export export = Export.Read(model.Declaration.Export) ?? new(new(ValueKind.Double, default), [], null);
        model = model with
        {
            Spec = export.Spec ?? new(),
            Variables = [VariableOf(model.Declaration, 0, "", export.Support)],
            Failure = export.IsValid ? null : $"The model '{model.Name}' of another assembly is invalid.",
        };
        return WithInputs(Inherit(model, parents), parents, export.Accepted);
    }

    private static Model Join(Model model, Link[] parts)
    {
        for (int index = 0; index < parts.Length; index++)
        {
            model = model.Refused(ObstacleTo(parts[index], "each component of a joint") ?? Misplaced(parts[index], parts.Take(index), parts));
        }

        Variable[] variables = [.. parts.Select(part => part.Variable with { Name = part.Model?.Name ?? "" })];
        return Inherit(model, parts) with { Parts = parts, Variables = variables.Length > 0 ? variables : [new("", DrawType.Double, new(ValueKind.Double, default))] };
    }

    private Model Plan()
    {
        foreach (Declaration declaration in graph.Declarations)
        {
            cancellation.ThrowIfCancellationRequested();
            Model model = new Model(declaration).Refused(declaration.Shape.Obstacle);
            model = declaration.HasCompilerError ? Inherit(model, []) : model.Refused(declaration.Finding);
            model = declaration.IsExternal ? Import(model, Resolve(declaration.Parents))
                : declaration.IsJoint ? Join(model, Resolve(declaration.Parts))
                : Compile(model, Resolve(declaration.Parents));
            planned[declaration.Shape.Key] = model.Refused(MemberPlan.Clash(model));
        }

        return planned[graph.Subject.Shape.Key];
    }

    private Link[] Resolve(IEnumerable<ModelReference> references) =>
        [.. references.Select(reference => new Link(reference, planned.TryGetValue(reference.Key, out Model? model) ? model : null))];

    private Model Compile(Model model, Link[] parents)
    {
        Declaration declaration = model.Declaration;
        if (declaration.IsVector && declaration.Spec.Inputs.OfType<PreviousSpec>().FirstOrDefault() is { } previous)
        {
            model = model.Refused(new(Fault.Dependency, new(previous.Attribute), "The state of a chain must be one variable, and this model is a vector. Number its states instead."));
        }

        model = parents.Aggregate(model, (sofar, parent) => sofar.Refused(ObstacleTo(parent, "a parent")));
        var data = new List<DataSpec>();
        foreach (DataRequest request in declaration.Data)
        {
            (DataSpec read, Finding? finding) = request.Load(graph.Files, cancellation);
            model = model.Refused(finding);
            data.Add(read);
        }

        model = Inherit(model, parents);
        ModelSpec spec = declaration.Spec with
        {
            Data = data.ToArray(),
            Inputs = declaration.Spec.Inputs.Select(input => input is ParentSpec parent ? Complete(parent, declaration.Spec.Inputs, parents) : input).ToArray(),
        };

        // Of a model that has already failed only the types are wanted. An impossible tolerance stops the compiler at those.
        CompiledModel compiled = ModelCache.Shared.Compile(model.Failure is null ? spec : spec with { Tolerance = double.NaN }, cancellation);
        if (model.Failure is null)
        {
            model = model.Refused(compiled.Findings.FirstOrDefault(finding => finding.IsError)) with { Findings = compiled.Findings };
        }

        IEnumerable<Component> components = compiled.Components.DefaultIfEmpty(new("", new(ValueKind.Double, default), null));
        model = model with { Spec = spec, Compiled = compiled, Variables = [.. components.Select((component, index) => VariableOf(declaration, index, component.Name, component.Support))] };
        return WithInputs(model, parents, compiled.Accepted);
    }
}
