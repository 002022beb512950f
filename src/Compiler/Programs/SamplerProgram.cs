using Variates.Compiler.Routines;

namespace Variates.Compiler.Programs;

/// <summary>A sampler as straight-line arithmetic on doubles over one table of constants.</summary>
internal sealed class SamplerProgram
{
    // A routine takes this many. Other operations take up to four.
    private const int OperandCount = 8;

    // For each node, the places of its operands in Nodes.
    private readonly int[] operands;
    private readonly Lazy<ProgramLayout> layout;

    public SamplerProgram(Node[] nodes, int inputs, IReadOnlyDictionary<Node, string> descriptions)
    {
        Nodes = nodes;
        Inputs = inputs;
        Descriptions = descriptions;
        Dictionary<Node, int> places = Enumerable.Range(0, nodes.Length).ToDictionary(i => nodes[i]);
        operands = new int[OperandCount * nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            for (int j = 0; j < nodes[i].Operands.Length; j++)
            {
                operands[(OperandCount * i) + j] = places[nodes[i].Operands[j]];
            }
        }

        layout = new(() => new ProgramLayout(this));
    }

    /// <summary>Each after its operands; the last is the result.</summary>
    public Node[] Nodes { get; }

    public int Inputs { get; }

    public IReadOnlyDictionary<Node, string> Descriptions { get; }

    public ProgramLayout Layout => layout.Value;

    /// <summary>The size of the operations' data as they are stored, before any is unpacked.</summary>
    public int TableBytes => sizeof(double) * Nodes.Select(node => node.Data).Distinct().Sum(data => data?.Length ?? 0);

    public int Operations => Nodes.Count(node => node.Operation is not (Operation.Input or Operation.Constant));

    /// <summary>Returns the bits that the sampler returns at run time.</summary>
    public double Evaluate(params double[] inputs) => Trace(inputs)[Nodes.Length - 1];

    /// <summary>The place in <see cref="Nodes"/> of an operand of the node at a place.</summary>
    public int Operand(int node, int index) => operands[(OperandCount * node) + index];

    /// <summary>Returns the value of every node.</summary>
    public unsafe double[] Trace(double[] inputs)
    {
        double[] values = new double[Nodes.Length];
        fixed (double* given = inputs, results = values)
        {
            Trace(given, inputs.Length, results);
        }

        return values;
    }

    /// <summary>Writes the value of every node, and allocates nothing.</summary>
    public unsafe void Trace(double* inputs, int inputCount, double* values)
    {
        Node[] nodes = Nodes;
        for (int i = 0, at = 0; i < nodes.Length; i++, at += OperandCount)
        {
            Node node = nodes[i];
            double a = values[operands[at]], b = values[operands[at + 1]], c = values[operands[at + 2]], d = values[operands[at + 3]];
            values[i] = node.Operation switch
            {
                Operation.Input => node.Size < inputCount ? inputs[node.Size] : throw TooFewInputs(),
                Operation.Constant => node.Value,
                Operation.Routine => RoutineTable.Evaluate(
                    (Routine)node.Size, a, b, c, d,
                    values[operands[at + 4]], values[operands[at + 5]], values[operands[at + 6]], values[operands[at + 7]]),
                < Operation.Count => Evaluation.Arithmetic(node.Operation, a, b, c, d),
                _ => Evaluation.Lookup(node, a, b, c, d),
            };
        }
    }

    private static ArgumentException TooFewInputs() => new("The program reads an input that it is not given.");
}
