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

    /// <summary>The integral by Kronrod's rule. The <paramref name="error"/> is that of Gauss's rule, which is far greater.</summary>
    public static double Integrate<T>(T function, double from, double to, out double error) where T : struct, IRealFunction
    {
        double radius = 0.5 * (to - from);
        double centre = from + radius;
        double kronrod = 0;
        double gauss = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double offset = radius * Nodes[i];
            double values = i == 0 ? function.At(centre) : function.At(centre - offset) + function.At(centre + offset);
            kronrod += KronrodWeights[i] * values;
            gauss += GaussWeights[i] * values;
        }

        error = radius * Math.Abs(kronrod - gauss);
        return radius * kronrod;
    }
}
