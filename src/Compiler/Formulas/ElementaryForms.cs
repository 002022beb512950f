using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

/// <summary>The elementary functions that a sampler lacks, by identities that do not cancel.</summary>
internal static class ElementaryForms
{
    // Past this, 1 + x^2 is x^2 in a double.
    private const double Large = 1L << 28;

    public static Node IsNegative(this ProgramBuilder b, Node x) => b.Less(x, b.Constant(0));

    public static Node Truth(this ProgramBuilder b, Node x) => b.Select(x, b.Constant(1), b.Constant(0));

    /// <summary>The value of an odd function at x, from its value at |x|.</summary>
    public static Node Odd(this ProgramBuilder b, Node x, Node atSize) => b.Select(b.IsNegative(x), -atSize, atSize);

    public static Node Power(this ProgramBuilder b, Node x, Node exponent)
    {
        // Up to here, repeated multiplication is faster and more exact than exp and log.
        const double LargestBySquaring = 64;
        if (exponent.IsConstant && Math.Abs(exponent.Value) is <= LargestBySquaring and var size && Math.Floor(4 * size) == 4 * size)
        {
            int quarters = (int)(4 * size);
            Node power = b.WholePower(x, quarters / 4);
            power = (quarters & 2) == 0 ? power : Times(power, b.Sqrt(x));
            power = (quarters & 1) == 0 ? power : Times(power, b.Sqrt(b.Sqrt(x)));
            return exponent.Value < 0 ? 1 / power : power;
        }

        if ((x.IsConstant && x.Value > 0) || (exponent.IsConstant && Math.Floor(exponent.Value) != exponent.Value))
        {
            return b.Exp(exponent * b.Log(x));
        }

        // A negative base has powers at whole exponents, and 0^0 is 1.
        Node half = exponent * 0.5;
        Node magnitude = b.Select(exponent, b.Exp(exponent * b.Log(b.Abs(x))), b.Constant(1));
        return b.Select(b.IsNegative(x), b.Select(b.Equal(half, b.Floor(half)), magnitude, -magnitude), magnitude);
    }

    public static Node Cbrt(this ProgramBuilder b, Node x)
    {
        // One Newton step takes out the error that exp and log make on large exponents.
        Node size = b.Abs(x), guess = b.Exp(b.Log(size) * (1.0 / 3));
        return b.Odd(x, b.Select(size, guess + (((size / (guess * guess)) - guess) * (1.0 / 3)), size));
    }

    public static Node Asin(this ProgramBuilder b, Node x) => b.Atan(x / b.Sqrt((1 - x) * (1 + x)));

    public static Node Acos(this ProgramBuilder b, Node x) => 2 * b.Atan(b.Sqrt((1 - x) / (1 + x)));

    public static Node Sinh(this ProgramBuilder b, Node x)
    {
        Node grown = b.Expm1(b.Abs(x));
        return b.Odd(x, 0.5 * grown * (1 + (1 / (1 + grown))));
    }

    public static Node Cosh(this ProgramBuilder b, Node x)
    {
        Node grown = b.Exp(b.Abs(x));
        return (0.5 * grown) + (0.5 / grown);
    }

    public static Node Tanh(this ProgramBuilder b, Node x)
    {
        Node shrunk = b.Expm1(-2 * b.Abs(x));
        return b.Odd(x, -shrunk / (2 + shrunk));
    }

    public static Node Asinh(this ProgramBuilder b, Node x)
    {
        Node size = b.Abs(x), square = size * size;
        return b.Odd(x, b.LogOfDouble(size, size + (square / (1 + b.Sqrt(1 + square)))));
    }

    public static Node Acosh(this ProgramBuilder b, Node x) => b.LogOfDouble(x, x - 1 + (b.Sqrt(x - 1) * b.Sqrt(x + 1)));

    public static Node Atanh(this ProgramBuilder b, Node x) => b.Odd(x, 0.5 * b.Log1p(2 * b.Abs(x) / (1 - b.Abs(x))));

    /// <summary>log(1 + excess), where the excess tends to 2x and may overflow.</summary>
    private static Node LogOfDouble(this ProgramBuilder b, Node x, Node excess)
    {
        Node moderate = b.Less(x, b.Constant(Large));
        return b.Log1p(b.Select(moderate, excess, x - 1)) + b.Select(moderate, b.Constant(0), b.Constant((double)WideMath.Ln2));
    }

    private static Node Times(Node a, Node b) => a is { IsConstant: true, Value: 1 } ? b : a * b;

    private static Node WholePower(this ProgramBuilder b, Node x, int n)
    {
        if (n <= 1)
        {
            return n == 0 ? b.Constant(1) : x;
        }

        Node half = b.WholePower(x, n / 2);
        return n % 2 == 0 ? half * half : half * half * x;
    }
}
