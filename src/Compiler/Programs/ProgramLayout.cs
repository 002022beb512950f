using static System.FormattableString;

namespace Variates.Compiler.Programs;

/// <summary>
/// A program as the one table that the run time reads. A header, the instructions of the block machine and the entries of the
/// <see cref="Recipe"/>s come first, each of eight 32-bit integers. Then come the constants, each operation's data, and last
/// what the recipes unpack, which is not stored. An instruction is its operation, the slot it writes, four operands, where
/// its data start and a size. A routine has its eight operands in a second instruction. A slot is a block of doubles.
/// </summary>
/// <remarks>Compiled libraries hold these tables. Every layout that was ever released must go on running.</remarks>
internal sealed class ProgramLayout
{
    /// <summary>Layout 1 added recipes, and the operations from <see cref="Operation.Routine"/> on.</summary>
    public const int CurrentVersion = 1;

    public const int Stride = 8;

    // In the header. Layout 0 has zeros after the first three.
    public const int Instructions = 0;
    public const int Inputs = 1;
    public const int Slots = 2;
    public const int Version = 3;
    public const int Recipes = 4;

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
    private readonly Dictionary<Node, Recipe> recipes = [];
    private readonly Dictionary<(double[] Data, Recipe Recipe), int> unpackedStarts = [];
    private readonly Lazy<double[]> table;

    public ProgramLayout(SamplerProgram program)
    {
        Node[] nodes = program.Nodes;
        Node[] inputs = [.. nodes.Where(node => node.Operation == Operation.Input).OrderBy(node => node.Size)];
        Node[] constants = [.. nodes.Where(node => node.IsConstant)];
        ReadInputs = [.. inputs.Select(node => node.Size)];
        List<Node> steps = [.. nodes.Where(node => node.Operation is not (Operation.Input or Operation.Constant))];
        if (steps.Count == 0)
        {
            steps.Add(new(nodes[0].Builder, -1, Operation.Copy, [nodes[0]]));
        }

        (double[] Data, Recipe Recipe)[] unpacked = ChooseRecipes(steps, program.Inputs);
        int instructions = steps.Count + steps.Count(step => step.Operation == Operation.Routine);
        int[] code = new int[Stride * (1 + instructions + unpacked.Length)];
        Length = code.Length / 2;
        Dictionary<Node, int> places = Enumerable.Range(0, inputs.Length).ToDictionary(i => inputs[i], i => FirstInputSlot + i);
        foreach (Node constant in constants)
        {
            places[constant] = ConstantFlag + Length++;
        }

        foreach (double[] data in nodes.Select(node => node.Data).OfType<double[]>().Distinct())
        {
            dataStarts[data] = Reserve(data.Length);
        }

        Stored = new double[Length];
        for (int i = 0; i < unpacked.Length; i++)
        {
            (double[] data, Recipe recipe) = unpacked[i];
            unpackedStarts[unpacked[i]] = Reserve(recipe.Length);
            recipe.Entry(dataStarts[data], unpackedStarts[unpacked[i]]).CopyTo(code, Stride * (1 + instructions + i));
        }

        (code[Instructions], code[Inputs], code[Version], code[Recipes]) = (instructions, inputs.Length, CurrentVersion, unpacked.Length);
        code[Slots] = Encode(steps, places, FirstInputSlot + inputs.Length, code);
        Buffer.BlockCopy(code, 0, Stored, 0, code.Length * sizeof(int));
        foreach (Node constant in constants)
        {
            Stored[places[constant] - ConstantFlag] = constant.Value;
        }

        foreach (KeyValuePair<double[], int> data in dataStarts)
        {
            data.Key.CopyTo(Stored, data.Value);
        }

        table = new(Unpack);
    }

    /// <summary>The start of the table, without what the recipes unpack.</summary>
    public double[] Stored { get; }

    /// <summary>The doubles in the whole table.</summary>
    public int Length { get; private set; }

    public double[] Table => table.Value;

    /// <summary>The inputs that the program reads, in the order in which the block machine takes them.</summary>
    public IReadOnlyList<int> ReadInputs { get; }

    /// <summary>Refuses a table that a later release wrote, whose numbers this one would misread.</summary>
    public static void RequireKnown(int version)
    {
        if ((uint)version > CurrentVersion)
        {
            throw Unknown("program layout", version);
        }
    }

    public static NotSupportedException Unknown(string what, int number) => new(
        Invariant($"This model was compiled by a later release of Variates: it has {what} {number}, ")
        + Invariant($"and this release reads layouts 0 to {CurrentVersion}. ")
        + "Update the Variates package of the application.");

    /// <summary>Writes the whole table over <see cref="Length"/> zeros.</summary>
    public unsafe void UnpackTo(double* target)
    {
        System.Runtime.InteropServices.Marshal.Copy(Stored, 0, (IntPtr)target, Stored.Length);
        Recipe.UnpackAll(target);
    }

    /// <summary>Where the data that a node's operation reads start in the table.</summary>
    public int Start(Node node) =>
        node.Data is null ? 0 : node.Recipe is null ? dataStarts[node.Data] : unpackedStarts[(node.Data, node.Recipe)];

    /// <summary>Returns the guide by which a search can start from a source's word, and where it is in the table; or null.</summary>
    public (WordGuide Guide, int Start)? WordGuideOf(Node node) =>
        recipes.TryGetValue(node, out Recipe? recipe) && recipe is WordGuide guide ? (guide, unpackedStarts[(node.Data!, guide)]) : null;

    private (double[] Data, Recipe Recipe)[] ChooseRecipes(List<Node> steps, int inputs)
    {
        foreach (Node step in steps)
        {
            bool searchesWord = inputs == 1
                && step is { Operation: Operation.Search, Guide.IsUniform: true, Operands: [{ Operation: Operation.Input }] };
            if ((searchesWord ? WordGuide.For(step.Guide!.Thresholds(0)) : (Recipe?)step.Recipe) is { } recipe)
            {
                recipes[step] = recipe;
            }
        }

        return [.. steps.Where(recipes.ContainsKey).Select(step => (step.Data!, recipes[step])).Distinct()];
    }

    /// <summary>Lengthens the table by a part that starts a cache line, and returns that start.</summary>
    private int Reserve(int doubles)
    {
        int start = (Length + CacheLineDoubles - 1) & -CacheLineDoubles;
        Length = start + doubles;
        return start;
    }

    private unsafe double[] Unpack()
    {
        if (Length == Stored.Length)
        {
            return Stored;
        }

        double[] whole = new double[Length];
        fixed (double* start = whole)
        {
            UnpackTo(start);
        }

        return whole;
    }

    /// <summary>Writes the instructions, reusing a slot after the last read of its value, and returns the number of slots.</summary>
    private int Encode(List<Node> steps, Dictionary<Node, int> places, int slots, int[] code)
    {
        var lastReader = new Dictionary<Node, Node>();
        foreach (Node step in steps)
        {
            Array.ForEach(step.Operands, operand => lastReader[operand] = step);
        }

        var free = new Stack<int>();
        for (int i = 0, at = Stride; i < steps.Count; i++, at += Stride)
        {
            Node step = steps[i];
            code[at] = (int)step.Operation;
            code[at + Target] = places[step] = i == steps.Count - 1 ? OutputSlot : free.Count > 0 ? free.Pop() : slots++;
            code[at + Data] = Start(step);
            code[at + Size] = step.Size;
            int operandsAt = at + Operands;
            if (step.Operation == Operation.Routine)
            {
                at += Stride;
                operandsAt = at;
            }

            for (int j = 0; j < step.Operands.Length; j++)
            {
                code[operandsAt + j] = places[step.Operands[j]];
            }

            // Freed only now, because a search writes its target before it has done with its operands.
            IEnumerable<Node> computed = step.Operands.Distinct()
                .Where(operand => operand.Operation is not (Operation.Input or Operation.Constant));
            foreach (Node operand in computed.Where(operand => lastReader[operand] == step))
            {
                free.Push(places[operand]);
            }
        }

        return slots;
    }
}
