using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Variates.Compiler.Programs;

/// <summary>
/// Cuts a long body into local functions, each of which ends by calling the next. The JIT will not inline a method with
/// more than 32 locals, nor a long one into a short caller, but it inlines a chain of short ones whole.
/// </summary>
internal static class Stages
{
    private const int MostLocals = 24;

    // What the shortest caller can take in on .NET 8.
    private const int MostBytes = 330;

    // The JIT inlines 20 calls deep, and the caller and the kernels need some of those.
    private const int MostStages = 12;

    private const string Services = "global::System.Runtime.CompilerServices.";
    private const string Inline = $"[{Services}MethodImpl({Services}MethodImplOptions.AggressiveInlining)]";

    private static readonly Regex Declaration = new(@"^(ref double|double|nint) (\S+) = ");
    private static readonly Regex Token = new(@"global::[\w.]+|\d[\w.]*(?:[+-]\d+)?|[^\s(),;+*/=-]+");

    /// <summary>Returns the statements, which end in a return, as they are if they are few.</summary>
    public static List<string> Split(List<string> lines, IReadOnlyList<string> arguments)
    {
        List<int> starts = Starts(lines);
        string name = ScalarText.Unused("Stage", arguments);
        List<(string Type, string Name)> declared = [.. arguments.Distinct().Select(argument => ("double", argument))];
        List<string> text = [];
        string header = string.Empty;
        for (int stage = 0; stage < starts.Count; stage++)
        {
            int end = stage + 1 < starts.Count ? starts[stage + 1] : lines.Count;
            List<string> body = [.. lines.GetRange(starts[stage], end - starts[stage]).SkipWhile(line => line.Length == 0)];
            IEnumerable<Match> declarations = body.Select(line => Declaration.Match(line)).Where(match => match.Success);
            declared.AddRange(declarations.Select(match => (match.Groups[1].Value, match.Groups[2].Value)));
            HashSet<string> read = [.. lines.Skip(end).SelectMany(Tokens)];
            (string Type, string Name)[] live = [.. declared.Where(local => read.Contains(local.Name))];
            string next = Invariant($"{name}{stage + 2}");
            if (end < lines.Count)
            {
                IEnumerable<string> passed = live.Select(local => (local.Type == "ref double" ? "ref " : string.Empty) + local.Name);
                body.Add($"return {next}({string.Join(", ", passed)});");
            }

            IEnumerable<string> indented = body.Select(line => line.Length == 0 ? line : "    " + line);
            text.AddRange(stage == 0 ? body : [string.Empty, Inline, header, "{", .. indented, "}"]);
            header = $"static double {next}({string.Join(", ", live.Select(local => $"{local.Type} {local.Name}"))})";
        }

        return text;
    }

    private static List<int> Starts(List<string> lines)
    {
        int mostBytes = Math.Max(MostBytes, lines.Sum(Bytes) / (MostStages - 2));
        List<int> starts = [0];
        for (int i = 0, bytes = 0, locals = 0, lastStatement = -1; i < lines.Count; i++)
        {
            if (!IsStatement(lines[i]))
            {
                continue;
            }

            if (locals > 0 && (bytes + Bytes(lines[i]) > mostBytes || locals == MostLocals) && starts.Count < MostStages)
            {
                // A comment stays with the statement after it.
                starts.Add(lastStatement + 1);
                (bytes, locals) = (0, 0);
            }

            (bytes, locals, lastStatement) = (bytes + Bytes(lines[i]), locals + 1, i);
        }

        return starts;
    }

    private static bool IsStatement(string line) => line.Length > 0 && !line.StartsWith("//", StringComparison.Ordinal);

    private static IEnumerable<string> Tokens(string line) =>
        IsStatement(line) ? Token.Matches(line).Cast<Match>().Select(match => match.Value) : [];

    /// <summary>Estimates the IL: a number is up to 9 bytes and a call 5; a variable 2; and each feeds an operator.</summary>
    private static int Bytes(string line) => Tokens(line).Sum(token =>
        char.IsDigit(token[0]) ? 10
        : token.Contains(':') ? 5
        : token is "double" or "nint" or "ref" ? 0
        : 3);
}
