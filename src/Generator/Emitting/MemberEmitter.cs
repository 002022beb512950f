using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>Writes the static members of a model. Those of an invalid model throw.</summary>
internal sealed class MemberEmitter(Model model, SourceWriter writer)
{
    public const string Functions = MemberPlan.QueriesType + ".Functions.Instance";
    private const string Chain = MemberPlan.QueriesType + ".Chain.Instance";

    public ArgumentChecks Checks { get; } = new(model, writer);

    /// <summary>A member cannot be more visible than an enum in its signature.</summary>
    public static string Access(Model model, Member member)
    {
        IEnumerable<DrawType> types =
        [
            .. model.Variables.Select(variable => variable.Type),
            .. model.Inputs.Select(input => input.Type),
            .. member.Recursion.Givens.Select(given => given.Type),
        ];
        return types.All(type => type.IsExported) ? "public" : "internal";
    }

    public static string Throw(Model model) => $"throw new global::System.InvalidOperationException({Code.Literal(model.Failure ?? "")})";

    /// <summary>The constants of an invalid model stay constants, so that their users still compile, and are NaN.</summary>
    public static double Constant(Model model, Role role) => model switch
    {
        { Failure: null, Compiled.Summary: { } summary } => role switch
        {
            Role.Mean => summary.Mean,
            Role.Variance => summary.Variance,
            Role.Minimum => summary.Minimum,
            _ => summary.Maximum,
        },
        _ => double.NaN,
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
        string header = $"{Access(model, member)} static {member.Type} {member.Name}"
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
        Role.Samples =>
            $"{Code.Services}.Sequences.Endless<{MemberPlan.LawType}, {member.Shape.Type}>({LawOf(member)}, {member.Source!.Name})",
        Role.States => $"{MemberPlan.QueriesType}.States",
        Role.TransitionMatrix or Role.StationaryDistribution => $"{Chain}.{member.Name}()",
        _ => null,
    };

    private static string Number(Parameter parameter) => $"{Code.Arguments}.Number({parameter.Name}, {Code.NameOf(parameter)})";

    /// <summary>Returns the call of <c>Law</c>, which checks the parameters.</summary>
    private static string LawOf(Member member) =>
        member.Givens.Count == 0 ? "Law" : $"Law({Code.List(member.Givens.Select(given => given.Name))})";

    private void WriteBody(Member member)
    {
        if (member.Role is Role.SampleRandom or Role.FillRandom)
        {
            WriteAdapter(member);
            return;
        }

        if (member.Role == Role.FillGiven)
        {
            new BlockLoop(member, writer).WriteWithGivenSpans(Checks);
            return;
        }

        Checks.WriteAll(member);
        writer.Gap();
        switch (member.Role)
        {
            case Role.Sample or Role.SampleGiven or Role.Transform:
                new ScalarDraw(member, writer).Write();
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
                writer.Line($"return new {MemberPlan.LawType}({Code.List(member.Givens.Select(given => given.Name))});");
                break;
            default:
                Checks.WriteConditions(member.Recursion.Steps.OfType<CheckStep>(), Code.Givens(member));
                writer.Line($"return {Query(member)};");
                break;
        }
    }

    /// <summary>Wraps a <c>System.Random</c>, and calls the overload that takes a source.</summary>
    private void WriteAdapter(Member member)
    {
        string source = member.Scope.Take("source");
        string arguments = Code.List(member.Parameters.Skip(1).Select(parameter => parameter.Name).Prepend($"ref {source}"));
        writer.Line($"var {source} = new global::Variates.SystemRandomSource({member.Source!.Name});");
        writer.Line($"{(member.Type == "void" ? "" : "return ")}{member.Name}({arguments});");
    }

    private void WriteWalk(Member member)
    {
        InversionStep step = member.Recursion.Steps.OfType<InversionStep>().Single();
        DrawType type = model.Variables[0].Type;
        int slot = member.Givens.ToList().IndexOf(member.Reads[0]);
        string[] givens = Code.Givens(member);
        Parameter path = member.Writes[0];
        string state = member.Scope.Take("state");
        string index = member.Scope.Take("i");
        writer.Line($"double {state} = {givens[slot]};");
        givens[slot] = state;
        using (writer.Block($"for (int {index} = 0; {index} < {path.Name}.Length; {index}++)"))
        {
            // A finite chain is closed. Any other might wander past the states for which its sampler was verified.
            if (model.Compiled!.Chain is null)
            {
                Checks.WriteRanges(member.Recursion.Givens[slot], state, path);
            }

            Checks.WriteConditions(member.Recursion.Steps.OfType<CheckStep>(), givens);
            string next = $"{Code.Sampler(step)}({Code.List(givens.Prepend(Code.NextUniform(member.Source!)))})";
            writer.Gap().Line($"{state} = {Code.AsDrawn(type, ArgumentChecks.Representable(member, step, next) ?? next)};");
            writer.Line($"{path.Name}[{index}] = {Code.FromDouble(type, state)};");
        }
    }

    private void WritePathProbability(Member member)
    {
        DrawType type = model.Variables[0].Type;
        string probability = member.Scope.Take("probability");
        string index = member.Scope.Take("i");
        string start = member.Reads[0].Name;
        string next = $"{member.Reads[1].Name}[{index}]";

        // The matrix has no row for a start outside the listed states, so such a chain asks its law. A step that cannot happen
        // may lead to a number that is no state, so nothing is asked after one.
        string step = model.Compiled!.Chain!.HasOtherStarts
            ? $"{probability} == 0 ? 0 : Probability({Code.ToDouble(type, next)}, {start})"
            : $"{Chain}.Step({Code.ToDouble(type, start)}, {Code.ToDouble(type, next)})";
        writer.Line($"double {probability} = 1;");

        // On .NET 10, foreach over a span needs C# 13.
        using (writer.Block($"for (int {index} = 0; {index} < {member.Reads[1].Name}.Length; {index}++)"))
        {
            writer.Line($"{probability} *= {step};");
            writer.Line($"{start} = {next};");
        }

        writer.Gap().Line($"return {probability};");
    }

    private string Query(Member member)
    {
        DrawType type = model.Variables[0].Type;
        string givens = Code.SpanOf(Code.Givens(member));
        string point = Code.SpanOf([.. member.Reads.Select(Number)]);
        return member.Role switch
        {
            Role.JointDensity => $"{Functions}.JointDensity({point}, {givens})",
            Role.NormalDensity or Role.NormalLogDensity => $"{NormalCoupling.Density}.{member.Name}({point})",
            Role.Compile => $"{Functions}.Compile<{type.Name}>({givens})",
            Role.Quantile => Quantile(member.Reads[0], givens),
            _ when type.IsNumeric => $"{Functions}.{member.Name}({Number(member.Reads[0])}, {givens})",
            _ => $"{Functions}.{member.Name}({Code.ToDouble(type, member.Reads[0].Name)}, {givens})",
        };
    }

    /// <summary>The end of a count's support may be infinite, and a far quantile past what its type holds.</summary>
    private string Quantile(Parameter probability, string givens)
    {
        DrawType type = model.Variables[0].Type;
        string quantile = $"{Functions}.Quantile({Code.Arguments}.Probability({probability.Name}, {Code.NameOf(probability)}), {givens})";
        return type.Kind switch
        {
            ValueKind.Int => $"{Code.Services}.LawFunctions.SaturateToInt32({quantile})",
            ValueKind.Long => $"{Code.Services}.LawFunctions.SaturateToInt64({quantile})",
            _ => Code.FromDouble(type, quantile),
        };
    }
}
