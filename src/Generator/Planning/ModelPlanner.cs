using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Compiles a model after those it depends on, and checks that they fit together.</summary>
internal sealed class ModelPlanner(ModelGraph graph, CancellationToken cancellation)
{
    private readonly Dictionary<string, Model> planned = [];

    public static Model Plan(ModelGraph graph, CancellationToken cancellation) => new ModelPlanner(graph, cancellation).Plan();

    private static Variable VariableOf(Declaration declaration, int index, string name, Support support, double? overflowsAt)
    {
        DrawType type = declaration.Categories.ElementAtOrDefault(index) ?? DrawType.Of(support.Kind);
        return new(name, type, support) { OverflowsAt = overflowsAt };
    }

    private static Model Start(Declaration declaration)
    {
        Model model = new Model(declaration).Refused(declaration.Shape.Obstacle);
        return declaration.HasCompilerError
            ? model with { Failure = model.Failure ?? $"An attribute of the model '{model.Name}' does not compile." }
            : model.Refused(declaration.Finding);
    }

    private static Model Import(Model model, Link[] parents)
    {
        Declaration declaration = model.Declaration;
        Export export = Export.Read(declaration.Export) ?? new([new("", Variable.Unknown.Support, null)], [], null, CheckKinds.None);
        model = model with
        {
            Spec = export.Spec ?? new(),
            Variables =
                [.. export.Components.Select((each, index) => VariableOf(declaration, index, each.Name, each.Support, each.OverflowsAt))],
            Checks = export.Checks,
            Failure = export.IsValid ? null : $"The model '{model.Name}' of another assembly is invalid.",
        };
        return new InputPlanner(declaration, parents).Attach(model.Inheriting(parents), export.Accepted);
    }

    private Model Plan()
    {
        foreach (Declaration declaration in graph.Declarations)
        {
            cancellation.ThrowIfCancellationRequested();
            Model model = Plan(Start(declaration));
            if (model is { Failure: null, NeedsState: false })
            {
                model = model.Refused(Recursion.Marginal(model).Conflict);
            }

            planned[declaration.Shape.Key] = model.Refused(MemberPlan.Clash(model));
        }

        return planned[graph.Subject.Shape.Key];
    }

    private Model Plan(Model model) => model.Declaration switch
    {
        { Form: ModelForm.Joint, IsExternal: true } joint => JointPlanner.Plan(Import(model, []), Resolve(joint.Parts), cancellation),
        { Form: ModelForm.Joint } joint => JointPlanner.Plan(model, Resolve(joint.Parts), cancellation),
        { IsExternal: true } external => Import(model, Resolve(external.Parents)),
        { Normal: { } normal } => NormalPlanner.Plan(model, normal, cancellation),
        var declaration => Compile(model, Resolve(declaration.Parents)),
    };

    private Link[] Resolve(IEnumerable<ModelReference> references) =>
        [.. references.Select(reference => new Link(reference, planned.TryGetValue(reference.Key, out Model? model) ? model : null))];

    private Model Compile(Model model, Link[] parents)
    {
        Declaration declaration = model.Declaration;
        if (declaration.IsVector && declaration.Spec.Inputs.OfType<PreviousSpec>().FirstOrDefault() is { } previous)
        {
            const string Message = "The state of a chain must be one variable, and this model is a vector. Number its states instead.";
            model = model.Refused(new(Fault.Dependency, new(previous.Attribute), Message));
        }

        model = parents.Aggregate(model, (sofar, parent) => sofar.Refused(parent.Obstacle()));
        var data = new List<DataSpec>();
        foreach (DataRequest request in declaration.Data)
        {
            (DataSpec read, Finding? finding) = request.Load(graph.Files, cancellation);
            model = model.Refused(finding);
            data.Add(read);
        }

        var inputs = new InputPlanner(declaration, parents);
        model = model.Inheriting(parents).Refused(inputs.NameClash());
        ModelSpec spec = declaration.Spec with { Data = data.ToArray(), Inputs = inputs.Specs() };
        CompiledModel compiled = model.Failure is null ? ModelCache.Shared.Compile(spec, cancellation) : ModelCompiler.TypesOnly(spec);
        if (model.Failure is null)
        {
            model = model.Refused(compiled.Findings.FirstOrDefault(finding => finding.IsError)) with { Findings = compiled.Findings };
        }

        IEnumerable<Variable> variables = compiled.Components
            .Select((component, index) => VariableOf(declaration, index, component.Name, component.Support, component.OverflowsAt))
            .DefaultIfEmpty(Variable.Unknown);
        model = inputs.Attach(model with { Spec = spec, Compiled = compiled, Variables = [.. variables] }, compiled.Accepted);
        return model with { Checks = compiled.Checks.Select(model.KindOf).Aggregate(CheckKinds.None, (all, kind) => all | kind) };
    }
}
