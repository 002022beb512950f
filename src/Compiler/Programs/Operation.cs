namespace Variates.Compiler.Programs;

/// <summary>What a node computes from its operands a, b, c and d. An index is an integer known to lie inside a table.</summary>
/// <remarks>
/// Compiled libraries store these numbers, so a member keeps its number and its meaning for good. Layout 0 has those up to 37.
/// A new member takes the next number, and needs a new <see cref="ProgramLayout.CurrentVersion"/>.
/// </remarks>
internal enum Operation
{
    Input = 0,
    Constant = 1,
    Copy = 2,
    Add = 3,
    Subtract = 4,
    Multiply = 5,
    Divide = 6,
    Negate = 7,
    Abs = 8,
    Sqrt = 9,
    Floor = 10,

    /// <summary>a &lt; b ? a : b.</summary>
    Min = 11,

    /// <summary>a &gt; b ? a : b.</summary>
    Max = 12,
    Clamp = 13,

    /// <summary>a &lt; b ? c : d.</summary>
    IfLess = 14,
    IfLessOrEqual = 15,
    IfEqual = 16,
    Exp = 17,
    Expm1 = 18,
    Log = 19,
    Log1p = 20,
    Sin = 21,
    Cos = 22,
    Atan = 23,

    /// <summary>The index floor(a), clamped to [0, b].</summary>
    ToIndex = 24,
    FromIndex = 25,

    /// <summary>
    /// The index that counts how many of up to eight thresholds are at most a. The operations from here on read the table.
    /// </summary>
    Count = 26,

    /// <summary>The same for any number of thresholds, by a guide table.</summary>
    Search = 27,

    /// <summary>The same among the thresholds of case b, counted from the start of the first case.</summary>
    SearchCase = 28,
    Load = 29,

    /// <summary>Line a, kept as origin, value and slope, at b.</summary>
    Line = 30,

    /// <summary>A quantile function at a, in cells indexed by the octave and top mantissa bits of the nearer tail.</summary>
    Curve = 31,
    OddCurve = 32,

    /// <summary>The same in single precision, with cubics. Only programs of layout 0 have it.</summary>
    SingleCurve = 33,

    /// <summary>The polynomial in the cell that the octave and top mantissa bits of a pick, counted from 1 up.</summary>
    Octaves = 34,
    Polynomial1 = 35,
    Polynomial2 = 36,
    Polynomial3 = 37,

    /// <summary>The <see cref="Routines.Routine"/> whose number is the node's size. It reads no table.</summary>
    Routine = 38,

    /// <summary>A quantile function at a, in the short cells that <see cref="CurveRecipe"/> unpacks. Each holds a line.</summary>
    LinearCurve = 39,
    QuadraticCurve = 40,
    CubicCurve = 41,
    QuarticCurve = 42,

    /// <summary>The same with cubics in single precision, of a tail that is first rounded to a float.</summary>
    FloatCurve = 43,

    /// <summary>The index of the zone of position b in row a of a guide, as <see cref="Kernels.Bits64.Zones"/> describes it.</summary>
    EvenZone = 44,
    GradedZone = 45,

    /// <summary>
    /// The polynomial in the cell of position b in zone a. Its variables are the further operands, then the place in the cell.
    /// </summary>
    ZonedPolynomial1 = 46,
    ZonedPolynomial2 = 47,
    ZonedPolynomial3 = 48,

    /// <summary>The index a * c + b, of two indices and a whole constant.</summary>
    JoinIndices = 49,
}
