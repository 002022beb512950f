using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>
/// Lays out the steps of one <see cref="Recursion"/>. It also works on an invalid model, whose members still need signatures.
/// </summary>
internal sealed class RecursionBuilder
{
    private readonly List<Given> givens = [];
    private readonly List<CheckStep> parameterChecks = [];
    private readonly List<Step> steps = [];
    private readonly List<Variable> values = [];
    private int dimension;
    private Finding? conflict;

    /// <summary>The part or parent, among the model's own attributes, that a conflict is reported on.</summary>
    private Site site = Site.Model;

    public Recursion Marginal(Model model)
    {
        var scope = new DrawScope();
        DrawJointAncestors(model, scope);
        return Finish(Draw(model, null, scope, null));
    }

    public Recursion Conditional(Model model) =>
        Finish(DrawGiven(model, null, [.. model.Inputs.Select(Give)], null)) with { IsConditional = true };

    private static void FindJointAncestors(Model model, HashSet<string> seen, List<Link> found)
    {
        foreach (Link parent in model.Inputs.Select(input => input.Parent).OfType<Link>())
        {
            if (parent.Model is not { } above || !seen.Add(parent.Reference.Name))
            {
                continue;
            }

            if (above.Parts.Count > 0)
            {
                found.Add(parent);
            }

            FindJointAncestors(above, seen, found);
        }
    }

    private static string Short(string typeName) => typeName.Replace("global::", "");

    private Recursion Finish(int[] outputs) => new()
    {
        Givens = givens,
        ParameterChecks = parameterChecks,
        Steps = steps,
        Values = values,
        Outputs = outputs,
        Dimension = dimension,
        Conflict = conflict,
    };

    /// <summary>
    /// A <c>[Joint]</c> is drawn first, and the larger before the smaller, so that other ancestors use the draws of its parts.
    /// </summary>
    private void DrawJointAncestors(Model model, DrawScope scope)
    {
        List<Link> joints = [];
        FindJointAncestors(model, [], joints);
        site = model.Inputs.Select(input => input.Parent).LastOrDefault(parent => parent is not null)?.Reference.Site ?? Site.Model;
        foreach (Link joint in joints.OrderByDescending(joint => joint.Variables.Count).Where(joint => scope.Latest(joint) is null))
        {
            var own = new DrawScope();
            Draw(joint, own);
            if (own.Classes.Intersect(scope.Classes).FirstOrDefault() is { } shared)
            {
                Refuse($"'{model.Name}' descends from two vectors that each draw '{Short(shared)}', but an ancestor is drawn once. "
                    + "Depend on their parts instead.");
            }

            scope.AddAll(own);
        }
    }

    /// <summary>Adds a new draw of a class.</summary>
    private int[] Draw(Link link, DrawScope scope, Operand? uniform = null)
    {
        int[] drawn = link.Model is null ? [AddValue(Variable.Unknown)] : Draw(link.Model, link.Reference.Name, scope, uniform);

        // The missing model of a cycle still counts as one uniform in signatures.
        dimension += link.Model is null && uniform is null ? 1 : 0;
        scope.Add(link, drawn);
        return drawn;
    }

    private int[] Draw(Model model, string? owner, DrawScope scope, Operand? uniform) =>
        model.Parts.Count > 0 ? DrawParts(model, owner, scope) : DrawGiven(model, owner, Resolve(model, owner, scope), uniform);

    private int[] DrawParts(Model joint, string? owner, DrawScope outer)
    {
        bool tied = joint.Declaration.Copula is not null && !joint.Parts.Any(part => part.Link.IsVector);
        IEnumerable<Variable> tiedUniforms = joint.Parts.Select(part => Variable.Unknown with { Name = "u" + part.Name });
        int[]? uniforms = tied ? Couple(owner, tiedUniforms, isNormal: false) : null;
        var scope = new DrawScope();
        List<int> drawn = [];
        for (int index = 0; index < joint.Parts.Count; index++)
        {
            Link part = joint.Parts[index].Link;
            site = owner is null ? part.Reference.Site : site;
            drawn.AddRange(Draw(part, scope, uniforms is null ? null : new(OperandKind.Value, uniforms[index])));
        }

        for (int index = 0; index < drawn.Count; index++)
        {
            values[drawn[index]] = values[drawn[index]] with { Name = joint.Variables[index].Name };
        }

        outer.AddAll(scope);
        return [.. drawn];
    }

    /// <summary>Draws the parents first, so that the parameters come in drawing order: an ancestor's before the model's own.</summary>
    private Operand[] Resolve(Model model, string? owner, DrawScope scope)
    {
        int[]? DrawOf(Link? parent) => parent is null ? null : scope.Latest(parent) ?? Draw(parent, scope);

        int[]?[] parents = [.. model.Inputs.Select(input => DrawOf(input.Parent))];
        Refuse(scope.Ambiguity(model, owner));
        Operand OperandOf(Input input, int index) =>
            parents[index] is { } drawn ? new(OperandKind.Value, drawn[input.Component]) : Share(input);

        return [.. model.Inputs.Select(OperandOf)];
    }

    /// <summary>Adds the steps of a model that is no <c>[Joint]</c>. A copula gives its part a <paramref name="tiedUniform"/>.</summary>
    private int[] DrawGiven(Model model, string? owner, Operand[] inputs, Operand? tiedUniform)
    {
        if (model.Declaration.Form == ModelForm.Normal)
        {
            return Couple(owner, model.Variables, isNormal: true);
        }

        AddChecks(model, owner, inputs);
        bool shared = model.Declaration.Form == ModelForm.AtomList;
        List<int> drawn = [];
        Operand uniform = default;
        foreach (Variable variable in model.Variables)
        {
            int component = drawn.Count;
            uniform = shared && component > 0 ? uniform : tiedUniform ?? new(OperandKind.Uniform, dimension++);
            Operand[] operands = shared ? inputs : [.. inputs, .. drawn.Select(earlier => new Operand(OperandKind.Value, earlier))];
            drawn.Add(AddValue(variable.Name.Length > 0 ? variable : variable with { Name = model.Name }));
            steps.Add(new InversionStep(owner, uniform, operands, drawn[component])
            {
                Component = model.Variables.Count > 1 ? component : null,
                SharesUniform = shared,
                Program = model.Compiled?.Components.ElementAtOrDefault(component)?.Sampler,
            });
        }

        return [.. drawn];
    }

    private void AddChecks(Model model, string? owner, Operand[] inputs)
    {
        if (model.Checks.HasFlag(CheckKinds.Parameters) && parameterChecks.All(check => check.Owner != owner))
        {
            Operand[] parameters = [.. inputs.Where((_, index) => model.Inputs[index].Spec is ParameterSpec)];
            parameterChecks.Add(new(owner, CheckKinds.Parameters, parameters));
        }

        if (model.Checks.HasFlag(CheckKinds.Inputs))
        {
            steps.Add(new CheckStep(owner, CheckKinds.Inputs, inputs));
        }
    }

    private int[] Couple(string? owner, IEnumerable<Variable> variables, bool isNormal)
    {
        int[] results = [.. variables.Select(AddValue)];
        steps.Add(new CouplingStep(owner, dimension, results, isNormal));
        dimension += results.Length;
        return results;
    }

    private int AddValue(Variable variable)
    {
        values.Add(variable);
        return values.Count - 1;
    }

    private Operand Share(Input input)
    {
        int index = givens.FindIndex(given => given.Name == input.Spec.Name);
        if (index < 0)
        {
            return Give(input);
        }

        Given earlier = givens[index];
        if (earlier.Type.Name != input.Type.Name)
        {
            Refuse($"The parameter '{earlier.Name}' is of type '{Short(earlier.Type.Name)}' in one model "
                + $"and '{Short(input.Type.Name)}' in another, but models that use one name share one argument. "
                + "Give both the same Type, or rename one.");
        }

        if (input.Accepted is { } range && !earlier.Ranges.Contains(range))
        {
            earlier.Ranges.Add(range);
        }

        return new(OperandKind.Given, index);
    }

    private Operand Give(Input input)
    {
        givens.Add(new(input.Spec.Name, input.Type, input.Accepted is { } range ? [range] : [], input.Spec is PreviousSpec));
        return new(OperandKind.Given, givens.Count - 1);
    }

    private void Refuse(string? message) => conflict ??= message is null ? null : new(Fault.Dependency, site, message);
}
