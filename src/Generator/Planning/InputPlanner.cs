using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Turns a model's <c>[ConditionalOn]</c> attributes into the inputs of its law, now that its parents are known.</summary>
internal sealed class InputPlanner
{
    private readonly Declaration declaration;
    private readonly List<Input> inputs = [];

    public InputPlanner(Declaration declaration, Link[] parents)
    {
        this.declaration = declaration;
        for (int index = 0; index < declaration.Spec.Inputs.Count; index++)
        {
            InputSpec spec = declaration.Spec.Inputs[index];
            if (spec is ParentSpec written)
            {
                AddParent(written, parents.First(link => link.Reference.Site.Attribute == spec.Attribute));
            }
            else
            {
                // The state of a chain gets its type in Attach.
                inputs.Add(new(spec, declaration.ParameterTypes[index] ?? DrawType.Double, null, null));
            }
        }
    }

    /// <summary>Returns the inputs as the compiler takes them.</summary>
    public InputSpec[] Specs() =>
        [.. inputs.Select(input => input.Spec is ParentSpec parent ? parent with { Link = LinkOf(input) } : input.Spec)];

    /// <summary>Finds a name that two inputs, or an input and a lookup, have in common.</summary>
    public Finding? NameClash()
    {
        var taken = new HashSet<string>(declaration.Spec.Lookups.Select(lookup => lookup.Name));
        if (inputs.FirstOrDefault(input => !taken.Add(input.Spec.Name)) is not { Spec: var second })
        {
            return null;
        }

        string remedy = inputs.Any(input => input.Spec.Name == second.Name && input.Parent is { IsVector: true })
            ? "Rename one with As, which on a vector goes before each component's name: As = \"v\" turns X into v_X."
            : "Rename one with As.";
        string subject = declaration.Spec.Lookups.Any(lookup => lookup.Name == second.Name)
            ? "An input and a lookup are"
            : "Two inputs are";
        return new(Fault.Dependency, new(second.Attribute), $"{subject} called '{second.Name}'. {remedy}");
    }

    /// <summary>Returns the model with its inputs, and the values that its sampler accepts for each.</summary>
    public Model Attach(Model model, IReadOnlyList<Support> accepted)
    {
        Input Complete(Input input, int index) => input with
        {
            Type = input.Spec is PreviousSpec ? model.Variables[0].Type : input.Type,
            Accepted = accepted.ElementAtOrDefault(index),
        };

        bool needsState = inputs.Any(input => input.Spec is PreviousSpec || input.Parent?.Model?.NeedsState == true);
        return model with { Inputs = [.. inputs.Select(Complete)], NeedsState = needsState };
    }

    /// <summary>Returns the model of one variable that a parent is, or is the only draw of within its vector.</summary>
    private static Link? OriginOf(Input input) =>
        input.Parent is { IsVector: true } vector ? vector.Variables[input.Component].Origin : input.Parent;

    /// <summary>True when two models' inputs get the same value in any one draw.</summary>
    private static bool IsSame(Input theirs, Input ours)
    {
        if (theirs.Parent is null || ours.Parent is null)
        {
            return theirs.Spec is ParameterSpec && ours.Spec is ParameterSpec && theirs.Spec.Name == ours.Spec.Name;
        }

        bool sameComponent = theirs.Parent.Reference.Name == ours.Parent.Reference.Name && theirs.Component == ours.Component;
        return sameComponent || (OriginOf(theirs) is { } origin && origin.Reference.Name == OriginOf(ours)?.Reference.Name);
    }

    private void AddParent(ParentSpec written, Link parent)
    {
        string prefix = parent.Reference.Alias is { } alias ? alias + "_" : "";
        for (int component = 0; component < parent.Variables.Count; component++)
        {
            Variable variable = parent.Variables[component];
            string name = parent.Variables.Count > 1 ? prefix + variable.Name : written.Name;
            ParentSpec spec = written with { Name = name, Support = variable.Support };
            inputs.Add(new(spec, variable.Type, null, parent) { Component = component });
        }
    }

    /// <summary>Returns a parent's law if it has an input in common with its child, so that not every pair of values can occur.</summary>
    private ParentLink? LinkOf(Input input)
    {
        if (OriginOf(input)?.Model is not { } parent)
        {
            return null;
        }

        int[] shared = [.. parent.Inputs.Select(theirs => inputs.FindIndex(ours => IsSame(theirs, ours)))];
        if (shared.All(index => index < 0) || parent.Spec.Inputs.Count != shared.Length)
        {
            return null;
        }

        // The child links to each of its parents itself. Links within links would double in size with every generation.
        InputSpec[] unlinked = [.. parent.Spec.Inputs.Select(each => each is ParentSpec above ? above with { Link = null } : each)];
        return new(parent.Spec with { Inputs = unlinked }, shared);
    }
}
