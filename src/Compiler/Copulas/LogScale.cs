using Variates.Compiler.Programs;

namespace Variates.Compiler.Copulas;

/// <summary>Arithmetic on positive numbers that are given by their logarithms, so that nothing overflows.</summary>
internal static class LogScale
{
    /// <summary>log(1 + e^y).</summary>
    public static Node OnePlus(Node y)
    {
        ProgramBuilder b = y.Builder;
        return b.Max(y, b.Constant(0)) + b.Log1p(b.Exp(-b.Abs(y)));
    }

    /// <summary>log(1 − e^−y), for a positive y.</summary>
    public static Node OneMinusInverse(Node y) => y.Builder.Log(-y.Builder.Expm1(-y));

    /// <summary>log(e^a + e^b).</summary>
    public static Node Sum(Node a, Node b) => a.Builder.Max(a, b) + a.Builder.Log1p(a.Builder.Exp(-a.Builder.Abs(a - b)));

    /// <summary>The logarithm of c[0] x + c[1] x² + … at x = e^y, and its derivative in y. No coefficient may be negative.</summary>
    public static (Node Value, Node Slope) Polynomial(double[] coefficients, Node y)
    {
        // Above x = 1 the highest power is taken out, which leaves a polynomial in 1 / x with its coefficients reversed.
        ProgramBuilder b = y.Builder;
        int degree = coefficients.Length;
        Node isSmall = b.Less(y, b.Constant(0));
        Node Coefficient(int power) => b.Select(isSmall, b.Constant(coefficients[power]), b.Constant(coefficients[degree - 1 - power]));

        Node variable = b.Exp(-b.Abs(y));
        Node sum = Coefficient(degree - 1);
        Node derivative = b.Constant(0);
        for (int power = degree - 2; power >= 0; power--)
        {
            derivative = power == degree - 2 ? sum : (derivative * variable) + sum;
            sum = (sum * variable) + Coefficient(power);
        }

        Node meanPower = degree == 1 ? derivative : variable * derivative / sum;
        Node takenOut = b.Select(isSmall, y, degree * y);
        return (takenOut + b.Log(sum), b.Select(isSmall, 1 + meanPower, degree - meanPower));
    }
}
