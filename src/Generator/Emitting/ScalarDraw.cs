using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the body of a member that returns one draw: a statement for each step of its recursion.</summary>
internal sealed class ScalarDraw(Member member, SourceWriter writer)
{
    private readonly Recursion recursion = member.Recursion;
    private readonly string[] givens = Code.Givens(member);
    private readonly string[] values = new string[member.Recursion.Values.Count];
    private readonly Dictionary<int, string> sharedUniforms = [];

    public void Write()
    {
        foreach (Step step in recursion.Steps)
        {
            switch (step)
            {
                case InversionStep inversion:
                    string draw = Invert(inversion);
                    values[inversion.Result] = recursion.Steps.Count == 1 ? draw : Declare(inversion.Result, draw);
                    break;
                case CouplingStep coupling:
                    WriteCoupling(coupling);
                    break;
                case CheckStep check:
                    writer.Line($"{Code.Check(check)}({Code.List(check.Operands.Select(Read))});");
                    break;
            }
        }

        WriteReturn([.. recursion.Outputs.Select(output => Code.FromDouble(recursion.Values[output].Type, values[output]))]);
    }

    /// <summary>The expression takes a word from the source, if there is one, so it must be written once and in its turn.</summary>
    private string Uniform(int index) => member.Source is { } source
        ? Code.NextUniform(source)
        : $"{Code.Kernel}.CheckUniform({member.Reads[index].Name}, {Code.NameOf(member.Reads[index])})";

    private string Read(Operand operand) => operand.Kind switch
    {
        OperandKind.Given => givens[operand.Index],
        OperandKind.Uniform => sharedUniforms.TryGetValue(operand.Index, out string? shared) ? shared : Uniform(operand.Index),
        _ => Code.AsDrawn(recursion.Values[operand.Index].Type, values[operand.Index]),
    };

    private string Declare(int value, string expression)
    {
        string name = member.Scope.Take(NameScope.CamelCase(recursion.Values[value].Name));
        writer.Line($"double {name} = {expression};");
        return name;
    }

    private string Invert(InversionStep step)
    {
        if (step.SharesUniform && !sharedUniforms.ContainsKey(step.Uniform.Index))
        {
            sharedUniforms[step.Uniform.Index] = member.Scope.Take("shared");
            writer.Line($"double {Read(step.Uniform)} = {Uniform(step.Uniform.Index)};");
        }

        bool ownsWord = step is { SharesUniform: false, Uniform.Kind: OperandKind.Uniform };
        string call = member.Source is { } source && ownsWord && SamplerEmitter.DrawsFromWord(step.Program)
            ? $"{Code.Sampler(step, "Draw")}({source.Name}.NextUInt64())"
            : $"{Code.Sampler(step)}({Code.List(step.Operands.Prepend(step.Uniform).Select(Read))})";
        return ArgumentChecks.Representable(member, step, call) ?? call;
    }

    private void WriteCoupling(CouplingStep step)
    {
        for (int index = 0; index < step.Results.Count; index++)
        {
            values[step.Results[index]] = Declare(step.Results[index], Uniform(step.FirstUniform + index));
        }

        writer.Line($"{Code.Helper(step, "Couple")}({Code.List(step.Results.Select(result => "ref " + values[result]))});");
    }

    private void WriteReturn(string[] components)
    {
        if (components.Length == 1)
        {
            writer.Line($"return {components[0]};");
            return;
        }

        // After several long samplers the JIT has no budget left to inline a tuple's constructor.
        string tuple = member.Scope.Take("draw");
        writer.Line($"{member.Type} {tuple} = default;");
        writer.Line(string.Join("\n", member.Shape.Paths().Zip(components, (path, component) => $"{tuple}{path} = {component};")));
        writer.Line($"return {tuple};");
    }
}
