using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>A value that the caller supplies. A parameter that several ancestors share must lie in each of <paramref name="Ranges"/>.</summary>
internal sealed record Given(string Name, DrawType Type, List<Support> Ranges, bool IsState = false);

/// <summary>An input of a step: one of the givens, or the result of an earlier step.</summary>
internal readonly record struct Operand(bool IsGiven, int Index);

/// <summary>Draws one variable.</summary>
/// <param name="Variable">What is drawn.</param>
/// <param name="Owner">The class whose sampler draws it, or null for the model itself.</param>
/// <param name="Component">Which of the owner's samplers, or null if it has just one.</param>
/// <param name="Uniform">Which of a draw's uniforms it inverts.</param>
/// <param name="Operands">What the sampler takes after the uniform.</param>
internal sealed record Step(Variable Variable, string? Owner, int? Component, int Uniform, IReadOnlyList<Operand> Operands)
{
    /// <summary>Null for a model of another assembly, and for an invalid one.</summary>
    public SamplerProgram? Program { get; init; }
}

/// <summary>Bogdan's recursion x1 = H1(u1), x2 = H2(x1, u2), ...: the order in which variables are drawn, and from what.</summary>
internal sealed class Recursion
{
    private readonly List<Given> givens = [];
    private readonly List<Step> steps = [];
    private readonly List<int> outputs = [];
    private readonly Dictionary<string, int> drawn = [];

    private Recursion()
    {
    }

    public IReadOnlyList<Given> Givens => givens;

    public IReadOnlyList<Step> Steps => steps;

    /// <summary>The steps whose results make up a draw.</summary>
    public IReadOnlyList<int> Outputs => outputs;

    /// <summary>The number of uniforms in a draw.</summary>
    public int Dimension { get; private set; }

    /// <summary>True when the givens are the model's own inputs.</summary>
    public bool IsConditional { get; private init; }

    /// <summary>Draws each ancestor once, then the model. The givens are the run-time parameters.</summary>
    public static Recursion Marginal(Model model)
    {
        var recursion = new Recursion();
        if (model.Parts.Count > 0)
        {
            recursion.outputs.AddRange([.. model.Parts.Select(recursion.Draw)]);
        }
        else
        {
            recursion.AddOwn(model, recursion.Resolve(model));
        }

        return recursion;
    }

    /// <summary>Draws the model alone. The givens are its inputs.</summary>
    public static Recursion Conditional(Model model)
    {
        if (model.Parts.Count > 0)
        {
            return Marginal(model);
        }

        var recursion = new Recursion { IsConditional = true };
        recursion.AddOwn(model, [.. model.Inputs.Select(recursion.Give)]);
        return recursion;
    }

    /// <summary>Draws the parents, so that the parameters come in drawing order: an ancestor's before the model's own.</summary>
    private Operand[] Resolve(Model model)
    {
        int?[] parents = [.. model.Inputs.Select(input => input.Parent is null ? (int?)null : Draw(input.Parent))];
        return [.. model.Inputs.Select((input, index) => parents[index] is { } step ? new Operand(false, step) : Share(input))];
    }

    private int Draw(Link link)
    {
        if (!drawn.TryGetValue(link.Reference.Name, out int step))
        {
            Operand[] operands = link.Model is null ? [] : Resolve(link.Model);
            drawn[link.Reference.Name] = step = steps.Count;
            steps.Add(new(link.Variable with { Name = link.Model?.Name ?? "" }, link.Reference.Name, null, Dimension++, operands) { Program = link.Model?.Compiled?.Components is [var only] ? only.Sampler : null });
        }

        return step;
    }

    private void AddOwn(Model model, Operand[] inputs)
    {
        bool shared = model.Compiled?.SharesUniform == true || model.Spec.Regions.Count == 0;
        for (int index = 0; index < model.Variables.Count; index++)
        {
            Operand[] operands = shared ? inputs : [.. inputs, .. outputs.Select(step => new Operand(false, step))];
            int uniform = shared && index > 0 ? Dimension - 1 : Dimension++;
            Variable variable = model.Variables[index];
            outputs.Add(steps.Count);
            steps.Add(new(variable.Name.Length > 0 ? variable : variable with { Name = model.Name }, null, model.Variables.Count > 1 ? index : null, uniform, operands)
            {
                Program = model.Compiled?.Components.ElementAtOrDefault(index)?.Sampler,
            });
        }
    }

    private Operand Share(Input input)
    {
        int index = givens.FindIndex(given => given.Name == input.Spec.Name);
        if (index < 0)
        {
            return Give(input);
        }

        if (input.Accepted is { } range && !givens[index].Ranges.Contains(range))
        {
            givens[index].Ranges.Add(range);
        }

        return new(true, index);
    }

    private Operand Give(Input input)
    {
        givens.Add(new(input.Spec.Name, input.Type, input.Accepted is { } range ? [range] : [], input.Spec is PreviousSpec));
        return new(true, givens.Count - 1);
    }
}
