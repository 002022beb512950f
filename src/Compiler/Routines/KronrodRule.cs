namespace Variates.Compiler.Routines;

/// <summary>A function to integrate. It is a struct, so that passing it allocates nothing.</summary>
internal interface IRealFunction
{
    double At(double x);
}

/// <summary>Gauss-Kronrod quadrature on one panel.</summary>
internal static class KronrodRule
{
    // The 15-point Kronrod rule on [-1, 1], from the centre out, and the weights of the 7-point Gauss rule inside it.
    private static readonly double[] Nodes =
    [
        0, 0.20778495500789847, 0.40584515137739717, 0.58608723546769113,
        0.74153118559939444, 0.86486442335976907, 0.94910791234275853, 0.99145537112081264,
    ];

    private static readonly double[] KronrodWeights =
    [
        0.20948214108472783, 0.20443294007529889, 0.19035057806478541, 0.16900472663926790,
        0.14065325971552592, 0.10479001032225018, 0.063092092629978553, 0.022935322010529225,
    ];

    private static readonly double[] GaussWeights =
        [0.41795918367346939, 0, 0.38183005050511894, 0, 0.27970539148927667, 0, 0.12948496616886969, 0];

    /// <summary>Weights for the odd part of a function, which give 0 for every polynomial up to degree 12.</summary>
    private static readonly double[] OddWeights = OddNullRule();

    /// <summary>
    /// The integral by Kronrod's rule. The <paramref name="error"/> is about that of Gauss's rule, which is far greater. The two rules
    /// agree by chance on about one rough panel in ten thousand, so the odd part of the function must look smooth too.
    /// </summary>
    public static double Integrate<T>(T function, double from, double to, out double error) where T : struct, IRealFunction
    {
        double radius = 0.5 * (to - from);
        double centre = from + radius;
        double kronrod = 0;
        double gauss = 0;
        double odd = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double offset = radius * Nodes[i];
            double right = function.At(centre + offset);
            double left = i == 0 ? 0 : function.At(centre - offset);
            kronrod += KronrodWeights[i] * (left + right);
            gauss += GaussWeights[i] * (left + right);
            odd += OddWeights[i] * (right - left);
        }

        error = radius * Math.Max(Math.Abs(kronrod - gauss), Math.Abs(odd));
        return radius * kronrod;
    }

    /// <summary>The weights of a divided difference, scaled so that it seldom exceeds the difference of the two rules.</summary>
    private static double[] OddNullRule()
    {
        const double GreatestWeight = 0.02;
        double WeightAt(double x) => 1 / Nodes.Skip(1).Where(y => y != x).Aggregate(x, (product, y) => product * ((x * x) - (y * y)));
        double[] weights = [0, .. Nodes.Skip(1).Select(WeightAt)];
        double scale = GreatestWeight / weights.Max(Math.Abs);
        return [.. weights.Select(weight => scale * weight)];
    }
}
