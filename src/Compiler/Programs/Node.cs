namespace Variates.Compiler.Programs;

/// <summary>A value in a program. Nodes of one builder that compute the same thing are the same object.</summary>
internal sealed class Node(ProgramBuilder builder, int id, Operation operation, Node[] operands)
{
    private double[]? unpacked;

    public ProgramBuilder Builder { get; } = builder;

    /// <summary>The order of creation, in which operands come before their uses.</summary>
    public int Id { get; } = id;

    public Operation Operation { get; } = operation;

    public Node[] Operands { get; } = operands;

    /// <summary>The value of a constant.</summary>
    public double Value { get; init; }

    /// <summary>
    /// The number of an input, the greatest value of an index, the length of a list, or the mantissa bits that pick a curve's cell.
    /// </summary>
    public int Size { get; init; }

    /// <summary>The operation's part of the table.</summary>
    public double[]? Data { get; init; }

    public GuideTable? Guide { get; init; }

    /// <summary>For a curve in short cells, how <see cref="Data"/> is unpacked into them.</summary>
    public CurveRecipe? Recipe { get; init; }

    /// <summary>What <see cref="Recipe"/> gives. Most programs are never evaluated at build time, so it is made on first use.</summary>
    public double[] Unpacked => unpacked ??= Recipe!.Unpack(Data!);

    /// <summary>True if the value is already a float inside the law's support.</summary>
    public bool IsSingle => Operation == Operation.FloatCurve;

    public bool IsConstant => Operation == Operation.Constant;

    public bool IsChoice => ProgramBuilder.IsChoice(Operation);

    public bool IsIndex => Operation is Operation.ToIndex or Operation.Count or Operation.Search or Operation.SearchCase
        or Operation.EvenZone or Operation.GradedZone or Operation.JoinIndices;

    public static Node operator -(Node a) => a.Builder.Apply(Operation.Negate, a);

    public static Node operator +(Node a, Node b) => a.Builder.Apply(Operation.Add, a, b);

    public static Node operator +(Node a, double b) => a + a.Builder.Constant(b);

    public static Node operator +(double a, Node b) => b.Builder.Constant(a) + b;

    public static Node operator -(Node a, Node b) => a.Builder.Apply(Operation.Subtract, a, b);

    public static Node operator -(Node a, double b) => a - a.Builder.Constant(b);

    public static Node operator -(double a, Node b) => b.Builder.Constant(a) - b;

    public static Node operator *(Node a, Node b) => a.Builder.Apply(Operation.Multiply, a, b);

    public static Node operator *(Node a, double b) => a * a.Builder.Constant(b);

    public static Node operator *(double a, Node b) => b.Builder.Constant(a) * b;

    public static Node operator /(Node a, Node b) => a.Builder.Apply(Operation.Divide, a, b);

    public static Node operator /(Node a, double b) => a / a.Builder.Constant(b);

    public static Node operator /(double a, Node b) => b.Builder.Constant(a) / b;
}
