namespace Variates.Compiler.Routines;

/// <summary>The arguments of a family, in the order of its parameters.</summary>
internal readonly record struct FamilyArguments(double A, double B = 0, double C = 0, double D = 0, double E = 0)
{
    public static FamilyArguments Of(double[] x) =>
        new(x[0], x.ElementAtOrDefault(1), x.ElementAtOrDefault(2), x.ElementAtOrDefault(3), x.ElementAtOrDefault(4));
}

/// <summary>
/// A named family in plain doubles, for any valid arguments. It has no state and allocates nothing, and it gives the same bits
/// on every system. A family supplies the members that take a point inside its support; the others add the edges and the cuts.
/// </summary>
internal abstract class FamilyLaw
{
    public virtual bool IsDiscrete => false;

    /// <summary>Whether <see cref="LogRatio"/> keeps its digits however far out its two points lie.</summary>
    public virtual bool HasExactRatio => false;

    /// <summary>The least and the greatest value. They are equal when the spread is 0.</summary>
    public abstract (double From, double To) Support(in FamilyArguments args);

    /// <summary>The density, or the mass of a count. It is 0 for a continuous family of spread 0.</summary>
    public virtual double Density(double x, in FamilyArguments args) => ScaledDensity(x, args).Value;

    public double LogDensity(double x, in FamilyArguments args) => ScaledDensity(x, args).Logarithm;

    public Tail TailAt(double x, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        if (x >= to)
        {
            return Tail.All;
        }

        if (IsDiscrete ? x < from : x <= from)
        {
            return Tail.None;
        }

        return double.IsNaN(x) ? Tail.Below(x) : TailInside(IsDiscrete ? Math.Floor(x) : x, args);
    }

    /// <summary>The least x whose CDF exceeds u, for u inside (0, 1). It is infinite where a double overflows.</summary>
    public double Quantile(double u, in FamilyArguments args) => Quantile(Tail.OfUniform(u), args);

    /// <inheritdoc cref="Quantile(double, in FamilyArguments)"/>
    public double Quantile(Tail target, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        return from == to ? from : Math.Max(from, Math.Min(Invert(target, args), to));
    }

    /// <summary>The quantile of the law cut to an interval. It is NaN if that holds no probability, or doubles cannot resolve it.</summary>
    public double QuantileBetween(double u, double from, double to, in FamilyArguments args) => new Cut(this, args, from, to).Quantile(u);

    /// <summary>The logarithm of P(from &lt;= X &lt;= to).</summary>
    public double LogProbabilityBetween(double from, double to, in FamilyArguments args) => new Cut(this, args, from, to).LogProbability();

    /// <summary>The density or mass at a point of the support, which is more than one point.</summary>
    public abstract Scaled DensityInside(double x, in FamilyArguments args);

    /// <summary>The CDF at a point of the support that is below its upper end, and for a density also above its lower end.</summary>
    public abstract Tail TailInside(double x, in FamilyArguments args);

    /// <summary>The quantile, when the support is more than one point. It may round to just outside the support.</summary>
    public abstract double Invert(Tail target, in FamilyArguments args);

    /// <summary>The log density up to a constant. For a count it is a smooth function, between the integers too.</summary>
    public virtual double LogKernel(double x, in FamilyArguments args) => DensityInside(x, args).Logarithm;

    /// <summary>
    /// The log density at from + offset less that at from, where <see cref="LogKernel"/> is <paramref name="logAtFrom"/>.
    /// </summary>
    public virtual double LogRatio(double from, double logAtFrom, double offset, in FamilyArguments args) =>
        LogKernel(from + offset, args) - logAtFrom;

    /// <summary>For a count: the mass at k + 1 over that at k.</summary>
    public virtual double MassRatio(double k, in FamilyArguments args) => 1;

    /// <summary>
    /// Where the density turns or has a kink, so that it is monotone and smooth to either side. It may be left NaN by a smooth
    /// law with a CDF of its own, which is only ever integrated over an interval that is narrow or far out.
    /// </summary>
    public virtual double Turn(in FamilyArguments args) => double.NaN;

    /// <summary>Where a steep step that starts at the <see cref="Turn"/> has ended; or NaN. A wider panel could miss the step.</summary>
    public virtual double Shoulder(in FamilyArguments args) => double.NaN;

    /// <summary>
    /// Whether an offset is short beside the distance to an end of the support, so that a ratio of densities can be taken from it.
    /// Where logarithms are large enough to cancel, the density has all but vanished at any longer offset.
    /// </summary>
    protected static bool IsShort(double offset, double distance) => Math.Abs(offset) < 0.4 * distance;

    private Scaled ScaledDensity(double x, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        if (!(x >= from && x <= to) || double.IsInfinity(x) || (IsDiscrete && Math.Floor(x) != x))
        {
            return new(double.IsNaN(x) ? x : 0, 0);
        }

        return from == to ? new(IsDiscrete ? 1 : 0, 0) : DensityInside(x, args);
    }
}

/// <summary>A family with no formula for its CDF, whose masses are summed or whose density is integrated.</summary>
internal abstract class AccumulatedLaw : FamilyLaw
{
    /// <summary>Normalizes the kernel. A family that knows its constant overrides this.</summary>
    public override Scaled DensityInside(double x, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        var accumulation = Accumulation.Over(this, args, from, to);
        return Scaled.FromLog(accumulation.LogDensity(x) - accumulation.LogWeight(from, to));
    }

    public override Tail TailInside(double x, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        var accumulation = Accumulation.Over(this, args, from, to);
        double lower = accumulation.LogWeight(from, x);
        double upper = accumulation.LogWeight(IsDiscrete ? x + 1 : x, to);
        double total = Accumulation.LogSum(lower, upper);
        return Tail.OfLogs(lower - total, upper - total);
    }

    public override double Invert(Tail target, in FamilyArguments args)
    {
        (double from, double to) = Support(args);
        return Accumulation.Over(this, args, from, to).Quantile(target.Nearer(), from, to);
    }

    public abstract override double LogKernel(double x, in FamilyArguments args);

    public abstract override double Turn(in FamilyArguments args);
}
