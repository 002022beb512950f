using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>The tails of the standard normal law, and their inverse.</summary>
internal static class NormalFunctions
{
    public const double PeakDensity = 0.3989422804014327;

    private const double Knee = 4;

    // The Chebyshev interpolant of (z + Knee) ScaledTail(z) in (z - Knee) / (z + Knee), good to 1e-16 for all z >= 0.
    // It comes from tests/Compiler.Tests/Routines/coefficients.py.
    private static readonly double[] Mills =
    [
        0.7552851304157514, -0.6078966419718921, 0.3871374007422269, -0.18652185795965176,
        0.06039657489034808, -0.007540188966996623, -0.0034796923564507777, 0.0016308184627789688,
        0.00013334420755153713, -0.00023109498674854845, -1.90766851332022e-06, 3.5144988131603425e-05,
        7.145802592193266e-07, -5.921289422114989e-06, -6.249141680900982e-07, 1.024236898856469e-06,
        2.646845612647445e-07, -1.5916439391786473e-07, -7.874694430474036e-08, 1.7419125179396525e-08,
        1.6051942514296626e-08, -4.1774838521709533e-10, -1.6858481937305675e-09, -1.4936479510433955e-10,
    ];

    /// <summary>P(Z &gt; z) exp(z^2 / 2). A negative z must be moderate.</summary>
    public static double ScaledTail(double z)
    {
        if (z < 0)
        {
            return Exp(0.5 * z * z) - ScaledTail(-z);
        }

        double inverse = 1 / (z + Knee);
        return inverse * GammaFunction.Polynomial(Mills, 1 - (2 * Knee * inverse));
    }

    public static Tail TailAt(double z) => z == 0 ? Tail.Below(0.5) : new(new(ScaledTail(Math.Abs(z)), -0.5 * z * z), IsUpper: z > 0);

    /// <summary>The quantile to 4.5e-4, as a start for other laws' searches.</summary>
    public static double RoughScore(Tail target)
    {
        Tail nearer = target.Nearer();
        double size = Asymptotics.RoughScore(nearer.Size.Logarithm);
        return nearer.IsUpper ? size : -size;
    }

    public static double Score(Tail target)
    {
        // A last step of the inverse series with this squared ratio misses by less than 1e-16.
        const double Settled = 5e-6;
        const int MostSteps = 8;
        Tail nearer = target.Nearer();
        double logTail = nearer.Size.Logarithm;
        if (nearer.Size == new Scaled(0.5, 0))
        {
            return 0;
        }

        double z = Asymptotics.RoughScore(logTail);
        for (int step = 0; step < MostSteps; step++)
        {
            double scaled = ScaledTail(z);
            double excess = Log(scaled) - (0.5 * z * z) - logTail;
            double mills = scaled / PeakDensity;
            var series = new InverseSeries(-Expm1(-excess) * mills, z, 1, 0, 0);
            if (series.SquaredRatio < Settled)
            {
                z += series.Sum();
                break;
            }

            z += excess * mills;
        }

        return nearer.IsUpper ? z : -z;
    }
}
