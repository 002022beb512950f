using Variates.Kernels.Bits64;
using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>A standard law of a positive variable with up to two shapes. Most continuous families are a power of one.</summary>
internal abstract class PositiveLaw
{
    /// <summary>Where the first correction to the leading power of a tail has this logarithm, it is lost in rounding.</summary>
    protected const double LogOfNegligible = -39;

    /// <summary>From this shape on, the logarithm of the variable is normal to the last digit of a double.</summary>
    protected const double NormalShape = 1e21;

    public abstract Tail TailAt(Magnitude r, double a, double b);

    /// <summary>The density of log r, which is r times the density of r.</summary>
    public abstract Scaled LogScaleDensity(Magnitude r, double a, double b);

    public abstract Magnitude Invert(Tail target, double a, double b);

    /// <summary>How much the logarithm of <see cref="LogScaleDensity"/> changes when that of r grows by a given amount.</summary>
    public virtual double LogDensityChange(Magnitude r, double growth, double a, double b) =>
        LogScaleDensity(r.Times(Exp(growth)), a, b).Logarithm - LogScaleDensity(r, a, b).Logarithm;

    /// <summary>Whether <see cref="LogDensityChange"/> has a form without cancellation.</summary>
    public virtual bool HasExactChange => true;

    /// <summary>The derivatives of the log density at r, set up for a step toward a quantile.</summary>
    protected virtual InverseSeries SeriesAt(double newton, double r, double a, double b) => default;

    /// <summary>
    /// Newton's method on the logarithm of the nearer tail as a function of log r. That function is concave, so the method
    /// converges from any start. Steps are limited only to keep a first overshoot from costing many more.
    /// </summary>
    protected double Refine(Tail target, double r, double a, double b, double spread)
    {
        // A last step of the inverse series with this squared ratio misses by less than 1e-16.
        const double Settled = 5e-6;
        const double Rounding = 4e-16;
        const int MostSteps = 200;
        double limit = Math.Max(spread, 4 * Rounding);
        double logTarget = target.Size.Logarithm;
        double direction = target.IsUpper ? -1 : 1;
        for (int count = 0; count < MostSteps; count++)
        {
            Tail tail = TailAt(Magnitude.Of(r), a, b);
            double logTail = target.IsUpper ? tail.LogUpper : tail.LogLower;
            double missing = logTarget - logTail;
            double reach = direction * Exp(logTail - LogScaleDensity(Magnitude.Of(r), a, b).Logarithm);
            InverseSeries series = SeriesAt(Expm1(missing) * reach, r, a, b);
            if (series.SquaredRatio < Settled)
            {
                return r + (r * Expm1(series.Sum()));
            }

            double step = Math.Abs(missing) < 1 ? series.Step() : missing * reach;
            step = Math.Abs(step) < 1 ? step : missing * reach;
            if (Math.Abs(step) < Rounding || Math.Abs(missing) < Rounding * (2 - logTarget))
            {
                return r;
            }

            if (!(Math.Abs(step) <= limit))
            {
                step = missing * direction > 0 ? limit : -limit;
                limit *= 2;
            }

            r = step < -0.5 ? r * Exp(step) : r + (r * Expm1(step));
            r = Math.Max(double.Epsilon, Math.Min(r, double.MaxValue));
        }

        return double.NaN;
    }
}

/// <summary>The exponential law of rate 1.</summary>
internal sealed class StandardExponential : PositiveLaw
{
    public static readonly StandardExponential Law = new();

    public override Tail TailAt(Magnitude r, double a, double b) => Tail.OfHazard(r);

    public override Scaled LogScaleDensity(Magnitude r, double a, double b) =>
        Magnitude.IsPlain(r.Value) ? new(r.Value, -r.Value) : Scaled.FromLog(r.Value > 1 ? -r.Value : r.Logarithm);

    public override Magnitude Invert(Tail target, double a, double b) => target.Hazard;

    public override double LogDensityChange(Magnitude r, double growth, double a, double b) =>
        StandardGamma.Law.LogDensityChange(r, growth, 1, 0);
}

/// <summary>The law whose upper tail is (1 + r)^-b.</summary>
internal sealed class StandardLomax : PositiveLaw
{
    public static readonly StandardLomax Law = new();

    public override Tail TailAt(Magnitude r, double a, double b) =>
        Tail.OfHazard((r.Value < Magnitude.Least ? r : Magnitude.Of(r.LogOfOneMore)).Times(b));

    public override Scaled LogScaleDensity(Magnitude r, double a, double b) =>
        r.Value < Magnitude.Least ? new(b, r.Logarithm - (b * r.Value)) : new Scaled(r.Share, -b * r.LogOfOneMore).Times(b);

    public override double LogDensityChange(Magnitude r, double growth, double a, double b) =>
        StandardOdds.Law.LogDensityChange(r, growth, 1, b);

    public override Magnitude Invert(Tail target, double a, double b)
    {
        Magnitude growth = target.Hazard.Over(b);
        return growth.Value switch
        {
            < Magnitude.Least => growth,
            > -LogOfNegligible => Magnitude.FromLog(growth.Value),
            _ => Magnitude.Of(Expm1(growth.Value)),
        };
    }
}
