using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>Writes the static members of a model. Those of an invalid model throw.</summary>
internal sealed class MemberEmitter(Model model, SourceWriter writer)
{
    private const string Functions = MemberPlan.QueriesType + ".Functions.Instance";
    private const string Chain = MemberPlan.QueriesType + ".Chain.Instance";

    public ArgumentChecks Checks { get; } = new(writer);

    /// <summary>A member cannot be more visible than an enum in its signature.</summary>
    public static string Access(Model model) =>
        model.Variables.Select(variable => variable.Type).Concat(model.Inputs.Select(input => input.Type)).All(type => type.IsExported) ? "public" : "internal";

    public static string Throw(Model model) => $"throw new global::System.InvalidOperationException({Code.Literal(model.Failure ?? "")})";

    /// <summary>The constants of an invalid model stay constants, so that their users still compile, and are NaN.</summary>
    public static double Constant(Model model, Role role) => (model.Failure is null ? model.Compiled?.Summary : null) is not { } summary ? double.NaN : role switch
    {
        Role.Mean => summary.Mean,
        Role.Variance => summary.Variance,
        Role.Minimum => summary.Minimum,
        _ => summary.Maximum,
    };

    public void Write(Member member)
    {
        MemberComment.Write(writer, member);
        if (member.Role is Role.Mean or Role.Variance or Role.Minimum or Role.Maximum)
        {
            writer.Line($"public const double {member.Name} = {Code.Literal(Constant(model, member.Role))};");
            return;
        }

        string parameters = Code.List(member.Parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"));
        string header = $"{Access(model)} static {member.Type} {member.Name}"
            + (member.IsValue ? "" : member.IsGeneric ? $"<TRng>({parameters}){Code.SourceConstraint}" : $"({parameters})");
        if (model.Failure is not null)
        {
            writer.Line($"{header} => {Throw(model)};");
        }
        else if (Expression(member) is { } expression)
        {
            writer.Line($"{header} => {expression};");
        }
        else
        {
            using (writer.Block(member.Role is Role.Sample or Role.SampleGiven or Role.Transform ? $"{Code.Inline}\n{header}" : header))
            {
                WriteBody(member);
            }
        }
    }

    private static string? Expression(Member member) => member.Role switch
    {
        Role.Law when member.IsValue => "default",
        Role.States => $"{MemberPlan.QueriesType}.States",
        Role.TransitionMatrix or Role.StationaryDistribution => $"{Chain}.{member.Name}()",
        _ => null,
    };

    private static string SpanOf(string[] values) => values.Length == 0 ? "default" : $"stackalloc double[] {{ {Code.List(values)} }}";

    private static string NextUniform(Member member) => $"global::Variates.Uniform.FromBits({member.Source!.Name}.NextUInt64())";

    private static string Number(Parameter parameter) => $"{Code.Arguments}.Number({parameter.Name}, {Code.Literal(Code.Bare(parameter.Name))})";

    private void WriteBody(Member member)
    {
        IEnumerable<string> givens = member.Givens.Select(given => given.Name);
        if (member.Role == Role.SampleRandom)
        {
            string source = member.Scope.Take("source");
            writer.Line($"var {source} = new global::Variates.SystemRandomSource({member.Source!.Name});");
            writer.Line($"return Sample({Code.List(givens.Prepend($"ref {source}"))});");
            return;
        }

        Checks.WriteAll(member);
        if (member.Recursion.IsConditional && model.Compiled?.Feasible is not null)
        {
            Checks.WriteTogether(member);
        }

        writer.Gap();
        switch (member.Role)
        {
            case Role.Sample or Role.SampleGiven:
                WriteDraw(member, _ => NextUniform(member));
                break;
            case Role.Transform:
                WriteDraw(member, index => $"{Code.Kernel}.CheckUniform({member.Reads[index].Name}, {Code.Literal(Code.Bare(member.Reads[index].Name))})");
                break;
            case Role.Fill or Role.TransformSpans:
                new BlockLoop(member, writer).Write();
                break;
            case Role.Walk:
                WriteWalk(member);
                break;
            case Role.PathProbability:
                WritePathProbability(member);
                break;
            case Role.Law:
                writer.Line($"return new {MemberPlan.LawType}({Code.List(givens)});");
                break;
            default:
                writer.Line($"return {Query(member)};");
                break;
        }
    }

    private void WriteDraw(Member member, Func<int, string> uniform)
    {
        Recursion recursion = member.Recursion;
        string[] givens = Code.Givens(member);
        var uniforms = new List<string>();
        var results = new List<string>();
        foreach (Step step in recursion.Steps)
        {
            bool shared = recursion.Steps.Count(other => other.Uniform == step.Uniform) > 1;
            if (step.Uniform == uniforms.Count)
            {
                uniforms.Add(shared ? member.Scope.Take("shared") : uniform(step.Uniform));
                if (shared)
                {
                    writer.Line($"double {uniforms[step.Uniform]} = {uniform(step.Uniform)};");
                }
            }

            IEnumerable<string> operands = step.Operands.Select(operand =>
                operand.IsGiven ? givens[operand.Index] : Code.AsDrawn(recursion.Steps[operand.Index].Variable.Type, results[operand.Index]));
            string call = member.Source is { } source && !shared && SamplerEmitter.DrawsFromWord(step.Program)
                ? $"{Code.Sampler(step, "Draw")}({source.Name}.NextUInt64())"
                : $"{Code.Sampler(step)}({Code.List(operands.Prepend(uniforms[step.Uniform]))})";
            results.Add(recursion.Steps.Count == 1 ? call : member.Scope.Take(NameScope.CamelCase(step.Variable.Name)));
            if (recursion.Steps.Count > 1)
            {
                writer.Line($"double {results[results.Count - 1]} = {call};");
            }
        }

        string[] values = [.. recursion.Outputs.Select(step => Code.FromDouble(recursion.Steps[step].Variable.Type, results[step]))];
        if (values.Length == 1)
        {
            writer.Line($"return {values[0]};");
            return;
        }

        // After several long samplers the JIT has no budget left to inline a tuple's constructor.
        string tuple = member.Scope.Take("draw");
        writer.Line($"{member.Type} {tuple} = default;");
        for (int i = 0; i < values.Length; i++)
        {
            writer.Line($"{tuple}.Item{Code.Literal(i + 1)} = {values[i]};");
        }

        writer.Line($"return {tuple};");
    }

    private void WriteWalk(Member member)
    {
        Step step = member.Recursion.Steps[0];
        DrawType type = step.Variable.Type;
        int slot = member.Givens.ToList().IndexOf(member.Reads[0]);
        string[] givens = Code.Givens(member);
        string path = member.Writes[0].Name;
        string state = member.Scope.Take("state");
        string index = member.Scope.Take("i");
        writer.Line($"double {state} = {givens[slot]};");
        givens[slot] = state;
        using (writer.Block($"for (int {index} = 0; {index} < {path}.Length; {index}++)"))
        {
            // A finite chain is closed. Any other might wander past the states for which its sampler was verified.
            if (model.Compiled!.Chain is null)
            {
                Checks.Write(member.Recursion.Givens[slot], state, path);
            }

            writer.Gap().Line($"{state} = {Code.AsDrawn(type, $"{Code.Sampler(step)}({Code.List(givens.Prepend(NextUniform(member)))})")};");
            writer.Line($"{path}[{index}] = {Code.FromDouble(type, state)};");
        }
    }

    private void WritePathProbability(Member member)
    {
        DrawType type = model.Variables[0].Type;
        string probability = member.Scope.Take("probability");
        string index = member.Scope.Take("i");
        string start = member.Reads[0].Name;
        string next = $"{member.Reads[1].Name}[{index}]";
        writer.Line($"double {probability} = 1;");

        // On .NET 10, foreach over a span needs C# 13.
        using (writer.Block($"for (int {index} = 0; {index} < {member.Reads[1].Name}.Length; {index}++)"))
        {
            writer.Line($"{probability} *= {Chain}.Step({Code.ToDouble(type, start)}, {Code.ToDouble(type, next)});").Line($"{start} = {next};");
        }

        writer.Gap().Line($"return {probability};");
    }

    private string Query(Member member)
    {
        DrawType type = model.Variables[0].Type;
        string givens = SpanOf(Code.Givens(member));
        Parameter first = member.Reads[0];
        if (member.Role == Role.JointDensity)
        {
            return $"{Functions}.JointDensity({SpanOf([.. member.Reads.Select(Number)])}, {givens})";
        }

        if (member.Role != Role.Quantile)
        {
            return $"{Functions}.{member.Name}({(type.IsNumeric ? Number(first) : Code.ToDouble(type, first.Name))}, {givens})";
        }

        // The end of a count's support may be infinite, and a far quantile past what its type holds.
        string quantile = $"{Functions}.Quantile({Code.Arguments}.Probability({first.Name}, {Code.Literal(Code.Bare(first.Name))}), {givens})";
        return type.Kind switch
        {
            ValueKind.Int => $"{Code.Services}.LawFunctions.SaturateToInt32({quantile})",
            ValueKind.Long => $"{Code.Services}.LawFunctions.SaturateToInt64({quantile})",
            _ => Code.FromDouble(type, quantile),
        };
    }
}
