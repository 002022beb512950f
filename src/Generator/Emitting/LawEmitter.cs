using Variates.Compiler.Programs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the struct behind <c>Law</c>. It holds nothing but the run-time parameters, if there are any.</summary>
internal sealed class LawEmitter(Model model, MemberPlan plan, Member law, SourceWriter writer)
{
    private readonly string owner = model.Declaration.Shape.Key;
    private readonly string[] fields = [.. law.Givens.Select((_, index) => "parameter" + Code.Literal(index + 1))];

    public void Write()
    {
        string contract = plan.IsUnivariate ? "IUnivariateDistribution" : "IDistribution";
        writer.Summary("The type of <c>Law</c>.").Line(Code.Hidden);
        string access = MemberEmitter.Access(model, law);
        using (writer.Block($"{access} readonly struct {MemberPlan.LawType} : global::Variates.{contract}<{plan.Draw}>"))
        {
            WriteParameters();
            Forward("int Dimension", Code.Literal(law.Recursion.Dimension));

            // These methods name the model in full, so their type parameter must not hide one of its own.
            string source = ScalarText.Unused("TRng", owner.Split('<', ' '));
            string constraint = Code.SourceConstraint.Replace("TRng", source);
            Forward($"{plan.Draw} Sample<{source}>(ref {source} rng){constraint}", Call("Sample", "ref rng"), inline: true);
            Forward(
                $"void Fill<{source}>(ref {source} rng, global::System.Span<{plan.Draw}> into){constraint}", Call("Fill", "ref rng, into"));
            WriteTransform();
            if (plan.IsUnivariate)
            {
                WriteQueries();
            }
        }
    }

    private string Call(string method, string arguments) => $"{owner}.{method}({Code.List(fields.Prepend(arguments))})";

    private void Forward(string header, string expression, bool inline = false)
    {
        string attribute = inline ? Code.Inline + "\n" : "";
        string body = model.Failure is null ? expression : MemberEmitter.Throw(model);
        writer.Gap().Line("/// <inheritdoc/>").Line($"{attribute}public {header} => {body};");
    }

    private void WriteParameters()
    {
        if (fields.Length == 0)
        {
            return;
        }

        string[] typed = [.. fields.Zip(law.Givens, (field, given) => $"{given.Type} {field}")];
        writer.Line(string.Join("\n", typed.Select(field => $"private readonly {field};"))).Gap();
        using (writer.Block($"internal {MemberPlan.LawType}({Code.List(typed)})"))
        {
            writer.Line(string.Join("\n", fields.Select(field => $"this.{field} = {field};")));
        }
    }

    /// <summary>
    /// The model's own <c>Transform</c> takes its parents as given, so a child's law has a loop of its own that draws them.
    /// </summary>
    private void WriteTransform()
    {
        string header = $"void Transform(global::System.ReadOnlySpan<double> points, global::System.Span<{plan.Draw}> into)";
        if (model.Failure is not null || model.Inputs.All(input => input.Parent is null))
        {
            Forward(header, Call("Transform", "points, into"));
            return;
        }

        var scope = new NameScope();
        Member member = law with
        {
            Scope = scope,
            Reads = [new("", scope.Take("points"), "")],
            Writes = [new("", scope.Take("into"), "")],
            Givens = [.. fields.Select(field => new Parameter("double", scope.Take(field), ""))],
        };
        using (writer.Gap().Line("/// <inheritdoc/>").Block("public " + header))
        {
            if (fields.Length > 0)
            {
                // A default struct has parameters that nothing has checked.
                writer.Line($"_ = {owner}.Law({Code.List(fields)});");
            }

            new BlockLoop(member, writer).Write();
        }
    }

    private void WriteQueries()
    {
        bool numeric = model.Variables[0].Type.IsNumeric;
        foreach (Role role in new[] { Role.Mean, Role.Variance, Role.Minimum, Role.Maximum })
        {
            string constant = numeric ? $"{owner}.{role}" : Code.Literal(MemberEmitter.Constant(model, role));
            Forward($"double {role}", fields.Length == 0 ? constant : Ask(role));
        }

        Forward($"{plan.Draw} Quantile(double p)", Call("Quantile", "p"));
        foreach (Role role in new[] { Role.Cdf, Role.Survival, Role.Density, Role.Probability })
        {
            Forward($"double {role}(double x)", numeric ? Call(role.ToString(), "x") : Ask(role, $"{Code.Arguments}.Number(x, \"x\")"));
        }
    }

    /// <summary>
    /// Returns a query for which the model has no static member. Going through <c>Law</c> checks a default struct's parameters.
    /// </summary>
    private string Ask(Role role, params string[] arguments)
    {
        IEnumerable<string> read = fields.Select((field, index) => index == 0 ? $"{owner}.Law({Code.List(fields)}).{field}" : field);
        string[] givens = [.. read.Zip(law.Recursion.Givens, (field, given) => Code.ToDouble(given.Type, field))];
        return $"{MemberEmitter.Functions}.{role}({Code.List(arguments.Append(Code.SpanOf(givens)))})";
    }
}
