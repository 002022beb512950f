namespace Variates.Compiler.Programs;

/// <summary>What a node computes from its operands a, b, c and d. An index is an integer known to lie inside a table.</summary>
internal enum Operation
{
    Input,
    Constant,
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Floor,

    /// <summary>a &lt; b ? a : b.</summary>
    Min,

    /// <summary>a &gt; b ? a : b.</summary>
    Max,
    Clamp,

    /// <summary>a &lt; b ? c : d.</summary>
    IfLess,
    IfLessOrEqual,
    IfEqual,
    Exp,
    Expm1,
    Log,
    Log1p,
    Sin,
    Cos,
    Atan,

    /// <summary>The index floor(a), clamped to [0, b].</summary>
    ToIndex,
    FromIndex,

    /// <summary>The index that counts how many of up to eight thresholds are at most a. The operations from here on read the table.</summary>
    Count,

    /// <summary>The same for any number of thresholds, by a guide table.</summary>
    Search,

    /// <summary>The same among the thresholds of case b, counted from the start of the first case.</summary>
    SearchCase,
    Load,

    /// <summary>Line a, kept as origin, value and slope, at b.</summary>
    Line,

    /// <summary>A quantile function at a, in cells indexed by the octave and top mantissa bits of the nearer tail.</summary>
    Curve,
    OddCurve,

    /// <summary>The same in single precision, with cubics.</summary>
    SingleCurve,

    /// <summary>The polynomial in the cell that the octave and top mantissa bits of a pick, counted from 1 up.</summary>
    Octaves,
    Polynomial1,
    Polynomial2,
    Polynomial3,

    /// <summary>The <see cref="Routines.Routine"/> whose number is the node's size. It reads no table.</summary>
    Routine,
}
