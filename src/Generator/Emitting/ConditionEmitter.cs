using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the methods that throw for arguments that fail a <c>[Requires]</c>, or what a family asks of them.</summary>
internal sealed class ConditionEmitter(Model model, SourceWriter code)
{
    private readonly IReadOnlyList<ArgumentCheck> checks = model.Compiled!.Checks;
    private readonly IReadOnlyList<Given> givens = Recursion.Conditional(model).Givens;

    public void Write(ProgramEmitter programs)
    {
        foreach (CheckKinds kind in new[] { CheckKinds.Parameters, CheckKinds.Inputs }.Where(kind => model.Checks.HasFlag(kind)))
        {
            WriteMethods(kind);
        }

        for (int index = 0; index < checks.Count; index++)
        {
            string summary = $"Gives 0 where this fails: {checks[index].Words}";
            programs.Write(ClassOf(index), summary, checks[index].Holds, givens.Select(given => given.Name).Prepend("ignored"));
        }
    }

    private static string ClassOf(int index) => "Condition" + Code.Literal(index + 1);

    private void WriteMethods(CheckKinds kind)
    {
        var scope = new NameScope();
        string[] names = scope.TakeAll(givens);
        string scratch = scope.Take("scratch");
        string failed = scope.Take("failed");
        bool IsTaken(int input) => kind == CheckKinds.Inputs || model.Inputs[input].Spec is ParameterSpec;
        int[] taken = [.. Enumerable.Range(0, names.Length).Where(IsTaken)];
        int[] made = [.. Enumerable.Range(0, checks.Count).Where(index => model.KindOf(checks[index]) == kind)];
        IEnumerable<string> Operands(int index) => ProgramEmitter.Read(checks[index].Holds, ["", .. names]);

        void ThrowIf(string condition, ArgumentCheck check, string subscript)
        {
            int[] blamed = [.. taken.Where(input => givens[input].Name == check.Parameter)];
            (string name, string value) = blamed is [var input]
                ? (Code.Bare(names[input]), names[input] + subscript)
                : (check.Parameter, "null");
            using (code.Block($"if ({condition})"))
            {
                code.Line($"throw {Code.Arguments}.Unmet({Code.Literal(name)}, {value}, {Code.Literal(check.Words)});");
            }
        }

        code.Summary("Throws unless the arguments meet the law's conditions.").Line(Code.Inline);
        using (code.Block($"public static void {Code.CheckMethod(kind)}({Code.List(taken.Select(input => "double " + names[input]))})"))
        {
            foreach (int index in made)
            {
                code.Gap();
                ThrowIf($"{ClassOf(index)}.Of({Code.List(Operands(index))}) == 0", checks[index], "");
            }
        }

        IEnumerable<string> spans = taken.Select(input => $"{Code.ReadOnlyDoubles} {names[input]}").Append($"{Code.Doubles} {scratch}");
        using (code.Summary("Does the same over spans.").Block($"public static void {Code.CheckMethod(kind)}({Code.List(spans)})"))
        {
            code.Line($"int {failed};");
            foreach (int index in made)
            {
                code.Gap().Line($"{ClassOf(index)}.Of({Code.List(Operands(index).Append(scratch))});");
                code.Line($"{failed} = {Code.Arguments}.FirstZero({scratch});");
                ThrowIf($"{failed} >= 0", checks[index], $"[{failed}]");
            }
        }
    }
}
