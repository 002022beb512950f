using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines.Laws;

/// <summary>
/// Relates a positive variable x to the variable r = factor * (x / scale)^power of a <see cref="PositiveLaw"/> with the shapes a
/// and b. Next to 0 the CDF of r must be a multiple of r^a.
/// </summary>
internal readonly record struct PowerForm(double A, double B = 0, double Scale = 1, double Power = 1, double Factor = 1)
{
    public Magnitude ToStandard(double x) => Magnitude.Of(x).Over(Scale).Power(Power).Times(Factor);

    public double FromStandard(Magnitude r) => r.Over(Factor).Power(1 / Power).Times(Scale).Value;

    /// <summary>The log density at x + offset less that at x.</summary>
    public double LogRatio(PositiveLaw standard, double x, double offset)
    {
        double growth = Log1p(offset / x);
        return standard.LogDensityChange(ToStandard(x), Power * growth, A, B) - growth;
    }

    public Scaled Density(PositiveLaw standard, double x)
    {
        if (x > 0)
        {
            return standard.LogScaleDensity(ToStandard(x), A, B).Times(Math.Abs(Power)).Over(x);
        }

        // The density goes as x^(order - 1). If that is constant, it is read off where r is too small for a second term to show.
        const double Rounding = 4e-16, LogOfSmall = -40;
        double order = A * Power;
        if (Math.Abs(order - 1) > Rounding)
        {
            return new(order is > 0 and < 1 ? double.PositiveInfinity : 0, 0);
        }

        double logR = LogOfSmall - Log1p(B);
        double logX = Log(Scale) + ((logR - Log(Factor)) / Power);
        Scaled density = standard.LogScaleDensity(Magnitude.FromLog(logR), A, B).Times(Power);
        return density with { Exponent = density.Exponent - logX };
    }
}

/// <summary>Gives the form of a family for its arguments.</summary>
internal delegate T FormOf<out T>(in FamilyArguments args);

/// <summary>A family on the positive numbers that is a power of a standard law: gamma, Weibull, F and many more.</summary>
internal class PowerLaw(PositiveLaw standard, FormOf<PowerForm> formOf) : FamilyLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => (0, formOf(args).Scale == 0 ? 0 : double.PositiveInfinity);

    public override bool HasExactRatio => standard.HasExactChange;

    public override Scaled DensityInside(double x, in FamilyArguments args) => formOf(args).Density(standard, x);

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args) =>
        HasExactRatio && IsShort(offset, from)
            ? formOf(args).LogRatio(standard, from, offset)
            : base.LogRatio(from, logAtFrom, offset, args);

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        PowerForm form = formOf(args);
        Tail tail = standard.TailAt(form.ToStandard(x), form.A, form.B);
        return form.Power > 0 ? tail : tail.Mirrored;
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        PowerForm form = formOf(args);
        return form.FromStandard(standard.Invert(form.Power > 0 ? target : target.Mirrored, form.A, form.B));
    }
}

/// <summary>weibull(shape, scale), whose density is cheap enough to be worth a plain formula where nothing underflows.</summary>
internal sealed class WeibullLaw() : PowerLaw(StandardExponential.Law, (in x) => new(1, Scale: x.B, Power: x.A))
{
    public override double Density(double x, in FamilyArguments args)
    {
        double ratio = x / args.B;
        double logHazard = args.A * Log(ratio);
        double exponent = Math.Abs(logHazard) < QuickExp.Reach ? logHazard - QuickExp.Of(logHazard) : double.NaN;
        double rate = args.A / x;
        bool isPlain = exponent > -QuickExp.Reach && Magnitude.IsPlain(ratio) && Magnitude.IsPlain(rate);
        return isPlain ? rate * QuickExp.Of(exponent) : base.Density(x, args);
    }
}

/// <summary>
/// A variable that lies above its centre with probability (1 + skew) / 2, at 1 + skew times a distance of the given form, and
/// otherwise below it, at 1 - skew times that distance.
/// </summary>
internal readonly record struct TwoSidedForm(double Centre, PowerForm Distance, double Skew = 0)
{
    public double Stretch(bool above) => above ? 1 + Skew : 1 - Skew;

    public Scaled Density(PositiveLaw standard, double fromCentre) =>
        Distance.Density(standard, Math.Abs(fromCentre) / Stretch(fromCentre > 0)).Times(0.5);
}

/// <summary>A family on the whole line whose distance from its centre is a power of a standard law: Student's t and its kin.</summary>
internal sealed class TwoSidedLaw(PositiveLaw standard, FormOf<TwoSidedForm> formOf) : FamilyLaw
{
    // Every such family has its location first and its scale second.
    public override (double From, double To) Support(in FamilyArguments args) => LocationScale.Line(args);

    public override bool HasExactRatio => true;

    public override double Turn(in FamilyArguments args) => formOf(args).Centre;

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args)
    {
        TwoSidedForm form = formOf(args);
        double distance = from - form.Centre;
        double stretch = distance > 0 ? form.Stretch(above: true) : -form.Stretch(above: false);
        return IsShort(offset, Math.Abs(distance))
            ? form.Distance.LogRatio(standard, distance / stretch, offset / stretch)
            : form.Density(standard, distance + offset).Logarithm - logAtFrom;
    }

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        TwoSidedForm form = formOf(args);
        return form.Density(standard, x - form.Centre);
    }

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        TwoSidedForm form = formOf(args);
        bool above = x > form.Centre;
        double stretch = form.Stretch(above);
        Tail distance = standard.TailAt(form.Distance.ToStandard(Math.Abs(x - form.Centre) / stretch), form.Distance.A, form.Distance.B);
        Scaled beyond = distance.IsUpper ? distance.Size : new(distance.Upper, 0);
        if (stretch > 1 && stretch * beyond.Value > 1)
        {
            return new(new(0.5 * (form.Stretch(!above) + (stretch * distance.Lower)), 0), !above);
        }

        return new(beyond.Times(0.5 * stretch), above);
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        TwoSidedForm form = formOf(args);
        target = target.Nearer();
        double ownShare = 0.5 * form.Stretch(target.IsUpper);
        double pastCentre = target.Size.Value - ownShare;
        if (pastCentre == 0)
        {
            return form.Centre;
        }

        bool above = target.IsUpper == (pastCentre < 0);
        double stretch = form.Stretch(above);
        bool central = pastCentre > -0.5 * ownShare;
        Tail distance = central ? Tail.Below(Math.Abs(pastCentre) / (0.5 * stretch)) : new(target.Size.Over(ownShare), IsUpper: true);
        double offset = stretch * form.Distance.FromStandard(standard.Invert(distance, form.Distance.A, form.Distance.B));
        return above ? form.Centre + offset : form.Centre - offset;
    }
}

/// <summary>exponential(rate).</summary>
internal sealed class ExponentialLaw : FamilyLaw
{
    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args) => (0, double.PositiveInfinity);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new(args.A, -args.A * x);

    public override Tail TailInside(double x, in FamilyArguments args) => Tail.OfHazard(Magnitude.Of(x).Times(args.A));

    public override double Invert(Tail target, in FamilyArguments args) => target.Hazard.Over(args.A).Value;

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args) => -args.A * offset;
}
