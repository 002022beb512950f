using Variates.Compiler.Numerics;
using static Variates.Compiler.Numerics.DoubleMath;
using static Variates.Compiler.Routines.GammaFunction;

namespace Variates.Compiler.Routines.Laws;

/// <summary>
/// The forms of the skewed families, with the arguments location, scale, skew, p and q. The location is the mean and the scale
/// is the standard deviation, so the centre and the width follow from the first two moments of the distance from the centre.
/// </summary>
internal static class SkewedForms
{
    /// <summary>Below this p the peak is so sharp that the centre must be right to the last digit, which takes wide numbers.</summary>
    private const double SharpPower = 0.2;

    public static TwoSidedForm GeneralizedError(in FamilyArguments args) => Standardized(args, new(1 / args.D, Power: args.D));

    public static TwoSidedForm GeneralizedT(in FamilyArguments args) => Standardized(args, new(1 / args.D, args.E, Power: args.D));

    private static TwoSidedForm Standardized(in FamilyArguments args, PowerForm distance)
    {
        (double location, double scale, double skew) = (args.A, args.B, args.C);
        double logSecond = LogMoment(distance, 2);
        double mean = 2 * skew * Exp(LogMoment(distance, 1) - (0.5 * logSecond));
        double unit = scale / Math.Sqrt(1 + (3 * skew * skew) - (mean * mean));

        // For a small power the root of the second moment overflows, so it goes into the factor, where it is raised to that power.
        PowerForm scaled = distance.Power < 1
            ? distance with { Scale = unit, Factor = Exp(0.5 * logSecond * distance.Power) }
            : distance with { Scale = unit * Exp(-0.5 * logSecond) };
        bool sharp = distance.Power < SharpPower && skew != 0;
        return new(sharp ? ExactCentre(args, distance) : location - (mean * unit), scaled, skew);
    }

    /// <summary>The second shape is 0 for the error family, whose distance is a power of a gamma variable.</summary>
    private static double LogMoment(PowerForm distance, int order)
    {
        double step = order * distance.A;
        return LogRise(distance.A, step) - (distance.B == 0 ? 0 : LogRise(distance.B - step, step));
    }

    private static double ExactCentre(in FamilyArguments args, PowerForm distance)
    {
        Wide a = Wide.One / distance.Power;
        Wide q = distance.B;
        Wide LogGammas(int order) => WideMath.LogGamma((order + 1) * a) + (q.IsZero ? Wide.Zero : WideMath.LogGamma(q - (order * a)));

        Wide skew = args.C;
        Wide mean = 2 * skew * WideMath.Exp(LogGammas(1) - (0.5 * (LogGammas(0) + LogGammas(2))));
        return (double)(args.A - (args.B * mean / WideMath.Sqrt(1 + (3 * skew * skew) - (mean * mean))));
    }
}
