using Variates.Compiler.Routines;

namespace Variates.Compiler.Programs;

/// <summary>
/// Builds a <see cref="SamplerProgram"/>. It folds constants and shares common subexpressions, and never rearranges
/// arithmetic: what was verified at build time is what runs.
/// </summary>
internal sealed partial class ProgramBuilder
{
    private readonly Dictionary<Key, Node> known = [];
    private readonly Dictionary<Node, string> descriptions = [];

    public Node Input(int index) => Intern(Operation.Input, [], size: index);

    public Node Constant(double value) => Intern(Operation.Constant, [], value: double.IsNaN(value) ? GuideTable.Padding : value);

    public Node Abs(Node x) => Apply(Operation.Abs, x);

    public Node Sqrt(Node x) => Apply(Operation.Sqrt, x);

    public Node Floor(Node x) => Apply(Operation.Floor, x);

    /// <summary>The lesser of two values; b if either is NaN.</summary>
    public Node Min(Node a, Node b) => Apply(Operation.Min, a, b);

    /// <summary>The greater of two values; b if either is NaN.</summary>
    public Node Max(Node a, Node b) => Apply(Operation.Max, a, b);

    /// <summary>The nearest value from low to high; low for a NaN x.</summary>
    public Node Clamp(Node x, Node low, Node high) => Apply(Operation.Clamp, x, low, high);

    public Node Clamp(Node x, double low, double high) => Clamp(x, Constant(low), Constant(high));

    public Node Less(Node a, Node b) => Apply(Operation.IfLess, a, b, Constant(1), Constant(0));

    public Node LessOrEqual(Node a, Node b) => Apply(Operation.IfLessOrEqual, a, b, Constant(1), Constant(0));

    public Node Equal(Node a, Node b) => Apply(Operation.IfEqual, a, b, Constant(1), Constant(0));

    /// <summary>Picks <paramref name="whenFalse"/> if the condition is 0. Both sides are computed.</summary>
    public Node Select(Node condition, Node whenTrue, Node whenFalse) =>
        IsChoice(condition.Operation) && Is(condition.Operands[2], 1) && Is(condition.Operands[3], 0)
            ? Apply(condition.Operation, condition.Operands[0], condition.Operands[1], whenTrue, whenFalse)
            : Apply(Operation.IfEqual, condition, Constant(0), whenFalse, whenTrue);

    public Node Exp(Node x) => Apply(Operation.Exp, x);

    public Node Expm1(Node x) => Apply(Operation.Expm1, x);

    public Node Log(Node x) => Apply(Operation.Log, x);

    public Node Log1p(Node x) => Apply(Operation.Log1p, x);

    public Node Sin(Node x) => Apply(Operation.Sin, x);

    public Node Cos(Node x) => Apply(Operation.Cos, x);

    public Node Atan(Node x) => Apply(Operation.Atan, x);

    /// <summary>Calls a routine of the library with one to eight operands.</summary>
    public Node Call(Routine routine, params Node[] operands) => Intern(Operation.Routine, [.. operands.Select(Block)], size: (int)routine);

    /// <summary>Gives a comment to the block of printed code that ends with the node, and returns the node.</summary>
    public Node Describe(Node node, string text)
    {
        descriptions[node] = text;
        return node;
    }

    /// <summary>Returns the program for one node, without what that does not need. The builder can go on being used.</summary>
    public SamplerProgram Build(Node result, int inputs)
    {
        RequireOwn(result);
        var live = new HashSet<Node> { result };
        var pending = new Stack<Node>(live);
        while (pending.Count > 0)
        {
            foreach (Node operand in pending.Pop().Operands.Where(live.Add))
            {
                pending.Push(operand);
            }
        }

        if (live.Any(node => node.Operation == Operation.Input && node.Size >= inputs))
        {
            throw new ArgumentException("The program reads an input that it is not given.", nameof(inputs));
        }

        var liveDescriptions = live.Where(descriptions.ContainsKey).ToDictionary(node => node, node => descriptions[node]);
        return new([.. live.OrderBy(node => node.Id)], inputs, liveDescriptions);
    }

    /// <summary>Applies an operation that reads no table.</summary>
    public Node Apply(Operation operation, params Node[] operands)
    {
        if (operands.All(operand => operand.IsConstant))
        {
            double At(int i) => i < operands.Length ? operands[i].Value : 0;
            return Constant(Evaluation.Arithmetic(operation, At(0), At(1), At(2), At(3)));
        }

        bool AsksAgain(Node side) => side.Operation == operation && side.Operands[0] == operands[0] && side.Operands[1] == operands[1];
        return operation switch
        {
            Operation.Multiply or Operation.Divide when Is(operands[1], 1) => operands[0],
            Operation.Multiply when Is(operands[0], 1) => operands[1],
            Operation.Subtract when Is(operands[1], 0) => operands[0],
            Operation.Add when Is(operands[0], 0) && operands[1].Operation == Operation.FromIndex => operands[1],
            Operation.Negate when operands[0].Operation == Operation.Negate => operands[0].Operands[0],
            _ when IsChoice(operation) && operands[2] == operands[3] => operands[2],
            _ when IsChoice(operation) && operands[0].IsConstant && operands[1].IsConstant =>
                operands[(int)Evaluation.Arithmetic(operation, operands[0].Value, operands[1].Value, 2, 3)],
            _ when IsChoice(operation) && AsksAgain(operands[2]) =>
                Apply(operation, operands[0], operands[1], operands[2].Operands[2], operands[3]),
            _ when IsChoice(operation) && AsksAgain(operands[3]) =>
                Apply(operation, operands[0], operands[1], operands[2], operands[3].Operands[3]),
            _ => Intern(operation, operands),
        };
    }

    public static bool IsChoice(Operation operation) => operation is Operation.IfLess or Operation.IfLessOrEqual or Operation.IfEqual;

    private static bool Is(Node node, double value) =>
        node.IsConstant && BitConverter.DoubleToInt64Bits(node.Value) == BitConverter.DoubleToInt64Bits(value);

    private void RequireOwn(Node node)
    {
        if (node.Builder != this)
        {
            throw new ArgumentException("The node belongs to another builder.", nameof(node));
        }
    }

    private Node Intern(
        Operation operation,
        Node[] operands,
        double value = 0,
        int size = 0,
        double[]? data = null,
        GuideTable? guide = null,
        CurveRecipe? recipe = null)
    {
        Array.ForEach(operands, RequireOwn);
        int Id(int i) => i < operands.Length ? operands[i].Id : -1;
        long valueBits = BitConverter.DoubleToInt64Bits(value);
        var key = new Key(operation, (Id(0), Id(1), Id(2), Id(3)), (Id(4), Id(5), Id(6), Id(7)), valueBits, size, data, recipe);
        if (!known.TryGetValue(key, out Node? node))
        {
            known[key] = node = new(this, known.Count, operation, operands)
            {
                Value = value,
                Size = size,
                Data = data,
                Guide = guide,
                Recipe = recipe,
            };
        }

        return node;
    }

    private readonly record struct Key(
        Operation Operation, (int, int, int, int) First, (int, int, int, int) Last, long Bits, int Size, double[]? Data, Recipe? Recipe);
}
