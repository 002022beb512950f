using System.Globalization;
using Variates.Compiler.Routines;
using static System.FormattableString;

namespace Variates.Compiler.Programs;

/// <summary>Prints the statements of one draw. Short arithmetic that is used once stays inside the expression that uses it.</summary>
internal sealed class ScalarText
{
    private const string Kernel = ProgramText.Services + "Kernel.";
    private const int LongestInline = 60;

    // A body from a word is not cut into stages, so it must be short enough for the JIT to inline whole.
    private const int MostWordOperations = 8;

    private readonly SamplerProgram program;
    private readonly IReadOnlyList<string> arguments;
    private readonly string tableClass;
    private readonly string table;
    private readonly string prefix;
    private readonly bool fromWord;
    private readonly Dictionary<Node, string> names = [];
    private readonly List<string> lines = [];
    private int locals;

    /// <summary>With <paramref name="fromWord"/> the only argument is a source's word, and not its uniform.</summary>
    public ScalarText(SamplerProgram program, IReadOnlyList<string> arguments, string tableClass, bool fromWord = false)
    {
        this.fromWord = fromWord;
        this.program = program;
        this.arguments = arguments;
        this.tableClass = tableClass;
        table = Unused("table", [.. arguments, tableClass]);
        prefix = Unused("v", [.. arguments, tableClass]);
    }

    /// <summary>True for a short program of u alone in which some operation reads the word itself.</summary>
    public bool GainsFromWord => program.Inputs == 1 && program.Operations <= MostWordOperations && program.Nodes.Any(ReadsWord);

    public string ResultType => WholeResult() is not null ? "int" : fromWord && Result.IsSingle ? "float" : "double";

    private Node Result => program.Nodes[program.Nodes.Length - 1];

    /// <summary>Returns a name with which none of the taken names starts.</summary>
    public static string Unused(string name, IReadOnlyList<string> taken)
    {
        while (taken.Any(other => other.TrimStart('@').StartsWith(name, StringComparison.Ordinal)))
        {
            name += "_";
        }

        return name;
    }

    public List<string> Lines()
    {
        Node result = Result;
        (Node Index, int Offset)? whole = WholeResult();
        ILookup<Node, Node> uses = program.Nodes.SelectMany(node => node.Operands).ToLookup(operand => operand);
        if (program.Nodes.Any(node => node.Data is not null))
        {
            lines.Add($"ref double {table} = ref {Kernel}Table({tableClass}.Bytes);");
        }

        int blockStart = lines.Count;
        foreach (Node node in program.Nodes)
        {
            string text = Expression(node);
            bool leaf = node.Operation is Operation.Input or Operation.Constant;
            bool described = program.Descriptions.TryGetValue(node, out string? description) && (!leaf || node == result);
            bool isUsedOnce = uses[node].Count() == 1;
            if (node == result)
            {
                lines.Add($"return {(whole is var (index, offset) ? Shifted(index, offset) : text)};");
            }
            else if (leaf || (whole is not null && node.Operation == Operation.FromIndex && result.Operands.Contains(node) && isUsedOnce))
            {
                names[node] = text;
            }
            else if (!described && node.Operation is >= Operation.Add and <= Operation.Negate && text.Length <= LongestInline && isUsedOnce)
            {
                names[node] = $"({text})";
            }
            else
            {
                names[node] = Declare(node.IsIndex ? "nint" : "double", text);
            }

            if (described)
            {
                lines.InsertRange(blockStart, blockStart == 0 ? [Comment(description!)] : [string.Empty, Comment(description!)]);
                blockStart = lines.Count;
            }
        }

        return lines;
    }

    // A description may quote the user, and any line break in it would end the comment.
    private static string Comment(string text) =>
        "// " + string.Concat(text.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c));

    private static bool IsCurve(Node node) => node.Operation is Operation.Curve or Operation.OddCurve || node.Recipe is not null;

    private bool ReadsWord(Node node) =>
        fromWord && node.Operands is [{ Operation: Operation.Input }] && (IsCurve(node) || program.Layout.WordGuideOf(node) is not null);

    /// <summary>Returns the parts of a result that is an index plus a whole number, and so never needs to be a double.</summary>
    private (Node Index, int Offset)? WholeResult() => !fromWord ? null : Result switch
    {
        { Operation: Operation.FromIndex } => (Result.Operands[0], 0),
        { Operation: Operation.Add, Operands: [{ Operation: Operation.FromIndex } rank, { IsConstant: true, Value: var offset }] }
            when offset == Math.Floor(offset) && Math.Abs(offset) + rank.Operands[0].Size <= int.MaxValue =>
            (rank.Operands[0], (int)offset),
        _ => null,
    };

    private string Shifted(Node index, int offset) =>
        $"(int){names[index]}" + (offset == 0 ? string.Empty : Invariant($" {(offset < 0 ? '-' : '+')} {Math.Abs(offset)}"));

    private string Declare(string type, string value)
    {
        string name = prefix + (++locals).ToString(CultureInfo.InvariantCulture);
        lines.Add($"{type} {name} = {value};");
        return name;
    }

    private string Expression(Node node)
    {
        string[] x = ReadsWord(node) ? [arguments[0]] : [.. node.Operands.Select(operand => names[operand])];
        string all = string.Join(", ", x);
        string data = Invariant($"ref {table}, {program.Layout.Start(node)}");
        string Curve(string tail) => Invariant($"{Kernel}{node.Operation}({data}, {node.Size}, {Kernel}{tail}({all}))");
        return node.Operation switch
        {
            Operation.Input => fromWord ? $"global::Variates.Uniform.FromBits({arguments[0]})" : arguments[node.Size],
            Operation.Constant => ProgramText.Literal(node.Value),
            Operation.Copy => x[0],
            Operation.Add => $"{x[0]} + {x[1]}",
            Operation.Subtract => $"{x[0]} - {x[1]}",
            Operation.Multiply => $"{x[0]} * {x[1]}",
            Operation.Divide => $"{x[0]} / {x[1]}",
            Operation.Negate => $"-{x[0]}",
            Operation.Abs => $"global::System.Math.Abs({all})",
            Operation.FromIndex => $"(double){x[0]}",
            Operation.JoinIndices => Invariant($"({x[0]} * {(int)node.Operands[2].Value}) + {x[1]}"),
            Operation.Count => $"{Kernel}Count({data}, 0, {all})",
            Operation.Search when ReadsWord(node) => WordSearch(node, x[0]),
            Operation.Search or Operation.SearchCase => Search(node, x[0], x.Length > 1 ? x[1] : "0"),
            Operation.Load or Operation.Line => $"{Kernel}{node.Operation}({data}, {all})",
            Operation.Curve or Operation.OddCurve => Curve("Tail"),
            >= Operation.LinearCurve and <= Operation.QuarticCurve => Curve("ScaledTail"),
            Operation.FloatCurve => Curve("FloatTail"),
            Operation.Octaves => Invariant($"{Kernel}Octaves({data}, {node.Size}, {all})"),
            Operation.Routine => $"{ProgramText.Services}Routines.Call({RoutineNumber(node.Size)}, {all})",
            >= Operation.Polynomial1 and <= Operation.Polynomial3 => $"{Kernel}Polynomial({data}, {all})",
            >= Operation.ZonedPolynomial1 and <= Operation.ZonedPolynomial3 =>
                Invariant($"{Kernel}ZonedPolynomial({data}, {node.Size}, {all})"),
            _ => $"{Kernel}{node.Operation}({all})",
        };
    }

    private string WordSearch(Node node, string word)
    {
        (WordGuide guide, int start) = program.Layout.WordGuideOf(node)!.Value;
        string bucket = Declare("nint", Invariant($"{Kernel}{(guide.ByOctave ? "OctaveBucket" : "EvenBucket")}({word}, {guide.Bits})"));
        return guide.Splits
            ? Invariant($"{Kernel}SplitRank(ref {table}, {start}, {bucket}, {word})")
            : Invariant($"{Kernel}WindowRank(ref {table}, {start}, {start + guide.StartsAt}, {bucket}, {word})");
    }

    private string Search(Node node, string x, string row)
    {
        GuideTable guide = node.Guide!;
        BucketScale scale = guide.Scale;
        int start = program.Layout.Start(node);
        x = x.StartsWith("(", StringComparison.Ordinal) ? Declare("double", x) : x;
        (string low, string high) = (ProgramText.Literal(guide.Low), ProgramText.Literal(guide.High));
        (string left, string right) = (ProgramText.Literal(scale.Left), ProgramText.Literal(scale.Right));
        string bounded = guide.IsUniform ? x : Declare("double", $"{Kernel}Clamp({x}, {low}, {high})");
        string key = Invariant($"{bounded}, {left}, {right}, {scale.FirstKey}L, {scale.Shift}");
        string lookup = Invariant($"{Kernel}Guide(ref {table}, {start + SearchLayout.Guide}, {row}, {scale.Buckets}, {key})");
        string index = Declare("nint", lookup);
        for (int stride = guide.Window / 2; stride >= SearchLayout.LastWindow; stride /= 2)
        {
            lines.Add(Invariant($"{index} = {Kernel}Skip(ref {table}, {start + guide.ThresholdsAt}, {index}, {stride}, {x});"));
        }

        return Invariant($"{Kernel}Count(ref {table}, {start + guide.ThresholdsAt}, {index}, {x})");
    }

    /// <summary>The number of a routine, with its name in a comment if it has one.</summary>
    private static string RoutineNumber(int number) =>
        Enum.GetName(typeof(Routine), number) is { } name ? Invariant($"{number} /* {name} */") : Invariant($"{number}");
}
