using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines.Laws;

/// <summary>A beta law with the shapes a and b, stretched over an interval.</summary>
internal readonly record struct BetaForm(double A, double B, double Lower = 0, double Upper = 1)
{
    public double Width => Upper - Lower;

    /// <summary>pert(lower, upper, mode, weight).</summary>
    public static BetaForm Pert(in FamilyArguments args)
    {
        double width = args.B - args.A;
        return new(1 + (args.D * ((args.C - args.A) / width)), 1 + (args.D * ((args.B - args.C) / width)), args.A, args.B);
    }

    public Proportion Place(double x) => new(Magnitude.Of(x - Lower).Over(Width), Magnitude.Of(Upper - x).Over(Width));
}

/// <summary>The beta family and those that are made from it.</summary>
internal sealed class BetaLaw(FormOf<BetaForm> formOf) : FamilyLaw
{
    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        return (form.Lower, form.Upper);
    }

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        if (x <= form.Lower || x >= form.Upper)
        {
            (double near, double far) = x <= form.Lower ? (form.A, form.B) : (form.B, form.A);
            return new(near == 1 ? far / form.Width : near < 1 ? double.PositiveInfinity : 0, 0);
        }

        return StandardOdds.DensityOfLogOdds(form.Place(x), form.A, form.B).Times(form.Width).Over(x - form.Lower).Over(form.Upper - x);
    }

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        return StandardOdds.BetaTail(form.Place(x), form.A, form.B);
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        if (double.IsInfinity(form.Width))
        {
            return double.NaN;
        }

        var place = Proportion.OfOdds(StandardOdds.Law.Invert(target, form.A, form.B));
        return place.X.Value < 0.5 ? form.Lower + place.X.Times(form.Width).Value : form.Upper - place.Y.Times(form.Width).Value;
    }

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        (double left, double right) = (from - form.Lower, form.Upper - from);
        if (!IsShort(offset, Math.Min(left, right)))
        {
            return base.LogRatio(from, logAtFrom, offset, args);
        }

        double slope = form.Place(from).Shortfall(form.A - 1, form.B - 1);
        double linear = slope * ((offset / left) + (offset / right));
        double leftCurvature = (form.A - 1) * GammaFunction.Log1pMinus(offset / left);
        double rightCurvature = (form.B - 1) * GammaFunction.Log1pMinus(-offset / right);
        return linear + leftCurvature + rightCurvature;
    }

    /// <summary>The mode, or the lowest point of a law with a pole at both ends.</summary>
    public override double Turn(in FamilyArguments args)
    {
        BetaForm form = formOf(args);
        return form.Lower + (form.Width * ((form.A - 1) / (form.A + form.B - 2)));
    }
}

/// <summary>uniform(lower, upper).</summary>
internal sealed class UniformLaw : FamilyLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => (args.A, args.B);

    public override Scaled DensityInside(double x, in FamilyArguments args) => new Scaled(0.5, 0).Over(Half(args.A, args.B));

    public override Tail TailInside(double x, in FamilyArguments args) =>
        Tail.OfBoth(Half(args.A, x) / Half(args.A, args.B), Half(x, args.B) / Half(args.A, args.B));

    public override double Invert(Tail target, in FamilyArguments args)
    {
        Tail nearer = target.Nearer();
        double distance = 2 * nearer.Size.Value * Half(args.A, args.B);
        return nearer.IsUpper ? args.B - distance : args.A + distance;
    }

    /// <summary>Half the width, which does not overflow.</summary>
    private static double Half(double from, double to) => (0.5 * to) - (0.5 * from);
}

/// <summary>triangular(lower, upper, mode).</summary>
internal sealed class TriangularLaw : FamilyLaw
{
    public override (double From, double To) Support(in FamilyArguments args) => (args.A, args.B);

    public override double Turn(in FamilyArguments args) => args.C;

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        (double lower, double upper, double mode) = (args.A, args.B, args.C);
        double height = x == mode ? 1 : x < mode ? (x - lower) / (mode - lower) : (upper - x) / (upper - mode);
        return new Scaled(2 * height, 0).Over(upper - lower);
    }

    public override Tail TailInside(double x, in FamilyArguments args) =>
        x <= args.C ? Rising(x, args.A, args.B, args.C) : Rising(-x, -args.B, -args.A, -args.C).Mirrored;

    public override double Invert(Tail target, in FamilyArguments args)
    {
        Tail nearer = target.Nearer();
        return nearer.IsUpper ? -FromBelow(nearer.Size, -args.B, -args.A, -args.C) : FromBelow(nearer.Size, args.A, args.B, args.C);
    }

    private static Tail Rising(double x, double lower, double upper, double mode)
    {
        double height = (x - lower) / (mode - lower);
        Scaled below = new Scaled(height, 0).Times((x - lower) / (upper - lower));
        double above = ((upper - mode) + ((mode - x) * (1 + height))) / (upper - lower);
        return above < 0.5 ? Tail.Above(above) : new(below, IsUpper: false);
    }

    private static double FromBelow(Scaled tail, double lower, double upper, double mode)
    {
        double width = upper - lower;
        double rising = (mode - lower) / width;
        double p = tail.Value;
        if (p < rising)
        {
            return lower + (width * Math.Sqrt(rising) * (p > Magnitude.Least ? Math.Sqrt(p) : Exp(0.5 * tail.Logarithm)));
        }

        // This is 1 - sqrt((1 - p) (1 - rising)), without its cancellation.
        double falling = (upper - mode) / width;
        return lower + (width * (rising + (p * falling)) / (1 + Math.Sqrt((1 - p) * falling)));
    }
}

/// <summary>
/// A density in proportion to x^(-1 - shape) from a positive lower end to an upper end, which may be infinite. The log-uniform
/// law has shape 0.
/// </summary>
internal readonly record struct ParetoForm(double Lower, double Upper, double Shape)
{
    /// <summary>The integral of exp(-shape t) over the logarithms t of x / lower.</summary>
    public double Total => Weight(LogOfRatio(Upper, Lower));

    public static double LogOfRatio(double high, double low) =>
        high < 2 * low ? Log1p((high - low) / low) : Magnitude.Of(high).Over(low).Logarithm;

    /// <summary>The integral of exp(-shape t) from 0 to a length.</summary>
    public double Weight(double length) => Shape * length < Magnitude.Least ? length : -Expm1(-Shape * length) / Shape;

    /// <summary>The length at which the integral of exp(-rate t) has a given value.</summary>
    public static double Length(double weight, double rate) =>
        Math.Abs(rate * weight) < Magnitude.Least ? weight : -Log1p(-rate * weight) / rate;
}

/// <summary>The Pareto family, whole or cut, and the log-uniform one.</summary>
internal sealed class ParetoLaw(FormOf<ParetoForm> formOf) : FamilyLaw
{
    public override bool HasExactRatio => true;

    public override (double From, double To) Support(in FamilyArguments args)
    {
        ParetoForm form = formOf(args);
        return (form.Lower, form.Upper);
    }

    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        ParetoForm form = formOf(args);
        return new Scaled(1 / form.Total, -form.Shape * ParetoForm.LogOfRatio(x, form.Lower)).Over(x);
    }

    public override double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args) =>
        IsShort(offset, from) ? -(1 + formOf(args).Shape) * Log1p(offset / from) : base.LogRatio(from, logAtFrom, offset, args);

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        ParetoForm form = formOf(args);
        double length = ParetoForm.LogOfRatio(x, form.Lower);
        double total = form.Total;
        double lower = form.Weight(length) / total;
        return lower < 0.5
            ? Tail.Below(lower)
            : Tail.Above(form.Weight(ParetoForm.LogOfRatio(form.Upper, x)) / total, -form.Shape * length);
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        ParetoForm form = formOf(args);
        Tail nearer = target.Nearer();
        if (!nearer.IsUpper)
        {
            return Magnitude.FromLog(ParetoForm.Length(nearer.Size.Value * form.Total, form.Shape)).Times(form.Lower).Value;
        }

        // The weight above x is measured from the upper end while x is close to it, and otherwise x is found from the lower end.
        double logAtEnd = -form.Shape * ParetoForm.LogOfRatio(form.Upper, form.Lower);
        double logWeight = nearer.Size.Times(form.Total).Logarithm;
        double fromEnd = -ParetoForm.Length(Exp(logWeight - logAtEnd), -form.Shape);
        if (form.Shape * fromEnd > -1)
        {
            return Magnitude.FromLog(fromEnd).Times(form.Upper).Value;
        }

        double logAtX = Accumulation.LogSum(logAtEnd, nearer.Size.Times(form.Total * form.Shape).Logarithm);
        return Magnitude.FromLog(-logAtX / form.Shape).Times(form.Lower).Value;
    }
}
