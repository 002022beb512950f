namespace Variates.Compiler.Programs;

/// <summary>
/// A program as the one table that the run time reads: a header and the instructions of the block machine, each of eight
/// 32-bit integers, then the constants and each operation's data. An instruction is its operation, the slot it writes,
/// four operands, where its data start and a size. A slot is a block of doubles.
/// </summary>
internal sealed class ProgramLayout
{
    public const int Stride = 8;

    // In the header.
    public const int Instructions = 0;
    public const int Inputs = 1;
    public const int Slots = 2;

    // In an instruction.
    public const int Target = 1;
    public const int Operands = 2;
    public const int Data = 6;
    public const int Size = 7;

    /// <summary>An operand is a slot, or this plus the place of a constant in the table.</summary>
    public const int ConstantFlag = 1 << 28;

    public const int OutputSlot = 0;
    public const int SpareSlot = 1;
    public const int FirstInputSlot = 2;

    private const int CacheLineDoubles = 8;

    private readonly Dictionary<double[], int> dataStarts = [];

    public ProgramLayout(SamplerProgram program)
    {
        Node[] nodes = program.Nodes;
        Node[] inputs = [.. nodes.Where(node => node.Operation == Operation.Input).OrderBy(node => node.Size)];
        ReadInputs = [.. inputs.Select(node => node.Size)];
        List<Node> steps = [.. nodes.Where(node => node.Operation is not (Operation.Input or Operation.Constant))];
        if (steps.Count == 0)
        {
            steps.Add(new(nodes[0].Builder, -1, Operation.Copy, [nodes[0]]));
        }

        int[] code = new int[Stride * (steps.Count + 1)];
        int length = code.Length / 2;
        Dictionary<Node, int> places = Enumerable.Range(0, inputs.Length).ToDictionary(i => inputs[i], i => FirstInputSlot + i);
        foreach (Node constant in nodes.Where(node => node.IsConstant))
        {
            places[constant] = ConstantFlag + length++;
        }

        foreach (double[] data in nodes.Select(node => node.Data).OfType<double[]>().Distinct())
        {
            dataStarts[data] = length = (length + CacheLineDoubles - 1) & -CacheLineDoubles;
            length += data.Length;
        }

        (code[Instructions], code[Inputs]) = (steps.Count, inputs.Length);
        code[Slots] = Encode(steps, places, FirstInputSlot + inputs.Length, code);
        Table = new double[length];
        Buffer.BlockCopy(code, 0, Table, 0, code.Length * sizeof(int));
        foreach (Node constant in nodes.Where(node => node.IsConstant))
        {
            Table[places[constant] - ConstantFlag] = constant.Value;
        }

        foreach (KeyValuePair<double[], int> data in dataStarts)
        {
            data.Key.CopyTo(Table, data.Value);
        }
    }

    public double[] Table { get; }

    /// <summary>The inputs that the program reads, in the order in which the block machine takes them.</summary>
    public IReadOnlyList<int> ReadInputs { get; }

    /// <summary>Where a node's data start in the table.</summary>
    public int Start(Node node) => node.Data is null ? 0 : dataStarts[node.Data];

    /// <summary>Writes the instructions, reusing a slot after the last read of its value, and returns the number of slots.</summary>
    private int Encode(List<Node> steps, Dictionary<Node, int> places, int slots, int[] code)
    {
        var lastReader = new Dictionary<Node, Node>();
        foreach (Node step in steps)
        {
            Array.ForEach(step.Operands, operand => lastReader[operand] = step);
        }

        var free = new Stack<int>();
        for (int i = 0; i < steps.Count; i++)
        {
            Node step = steps[i];
            int at = Stride * (i + 1);
            code[at] = (int)step.Operation;
            code[at + Target] = places[step] = i == steps.Count - 1 ? OutputSlot : free.Count > 0 ? free.Pop() : slots++;
            code[at + Data] = Start(step);
            code[at + Size] = step.Size;
            for (int j = 0; j < step.Operands.Length; j++)
            {
                code[at + Operands + j] = places[step.Operands[j]];
            }

            // Freed only now, because a search writes its target before it has done with its operands.
            foreach (Node operand in step.Operands.Distinct().Where(operand => lastReader[operand] == step && operand.Operation is not (Operation.Input or Operation.Constant)))
            {
                free.Push(places[operand]);
            }
        }

        return slots;
    }
}
