using static Variates.Compiler.Numerics.DoubleMath;

namespace Variates.Compiler.Routines;

/// <summary>A function of g whose integral over the angles gives a tail or the density of a stable law.</summary>
internal enum StablePart
{
    /// <summary>exp(-g).</summary>
    Falling,

    /// <summary>1 - exp(-g).</summary>
    Rising,

    /// <summary>g exp(-g).</summary>
    Peaked,
}

/// <summary>
/// One of Zolotarev's integrals in doubles, where g is V times a factor. The angle is a logistic function of a variable s, whose range is
/// halved into panels. Since g is monotone, its values at the ends of a panel bound the integrand, and most panels need nothing more.
/// </summary>
internal struct StableIntegral : IRealFunction
{
    /// <summary>The range of s. It comes within e^-256 of both ends, past where the leading terms of the law's series take over.</summary>
    private const double Reach = 256;

    /// <summary>A panel over which the integrand varies by less than this share of the sum counts as flat.</summary>
    private const double Negligible = 2e-17;

    /// <summary>Within these limits on s and on log g, no feature can hide between the nodes of a panel.</summary>
    private const double WidestPanel = 8, MostLogChange = 16;

    /// <summary>The error allowed in a panel, as a share of the sum.</summary>
    private const double Tolerance = 2e-16;

    /// <summary>The relative rounding of g, which a large g turns into noise in exp(-g).</summary>
    private const double Rounding = 1e-14;

    /// <summary>If log g still changes too much over a panel this narrow, its rounding would cost a peak more than 1e-12.</summary>
    private const double SteepPanel = 1.0 / 64;

    /// <summary>From this least g on, Laplace's approximation is as good as the rounding of g allows.</summary>
    private const double LaplaceStart = 1e7;

    /// <summary>Beyond this log g every part has reached its limit.</summary>
    private const double GreatestLog = 700;

    /// <summary>No law needs a tenth as many. The bound ends the work for arguments that are invalid.</summary>
    private const int MostPanels = 5000;

    private readonly StableSide side;
    private readonly double logFactor;
    private readonly StablePart part;

    /// <summary>The least g. The parts that fall with exp(-g) are divided by exp of minus this, so that they do not underflow.</summary>
    private double floor;
    private double sum;
    private int panels;

    /// <summary>A lower bound on the integral from the panels that have been seen, whether or not they are in the sum yet.</summary>
    private double atLeast;

    private StableIntegral(in StableSide side, double logFactor, StablePart part) =>
        (this.side, this.logFactor, this.part) = (side, logFactor, part);

    /// <summary>The integral over pi. It is NaN for a peak that is too steep.</summary>
    public static Scaled Of(in StableSide side, double logFactor, StablePart part)
    {
        var integral = new StableIntegral(side, logFactor, part);
        Place first = integral.PlaceAt(-Reach);
        Place last = integral.PlaceAt(Reach);
        double floor = integral.floor = part == StablePart.Rising ? 0 : Math.Min(first.G, last.G);
        if (floor > LaplaceStart)
        {
            // At the end where it is least, V grows by the share alpha * angle^2 / 2.
            double width = 1 / Math.Sqrt(2 * Math.PI * side.Alpha * floor);
            bool vanishes = Math.Min(first.LogG, last.LogG) >= GreatestLog;
            return vanishes ? default : new(part == StablePart.Peaked ? width * floor : width, -floor);
        }

        integral.Add(first, last);
        return new(integral.sum / Math.PI, -floor);
    }

    /// <summary>The integrand in s.</summary>
    public readonly double At(double x)
    {
        Place place = PlaceAt(x);
        return ValueOf(place.G) * (place.Angle * place.Remainder / side.Length);
    }

    private void Add(in Place from, in Place to)
    {
        if (double.IsNaN(sum) || ++panels > MostPanels)
        {
            sum = double.NaN;
            return;
        }

        (double least, double greatest) = AreaBounds(from, to);
        double width = to.S - from.S;
        double middle = from.S + (0.5 * width);
        bool isFlat = greatest - least <= Negligible * Math.Max(sum, atLeast);
        if (isFlat || middle == from.S || middle == to.S)
        {
            sum += 0.5 * (least + greatest);
            return;
        }

        bool isGentle = Math.Abs(to.LogG - from.LogG) <= MostLogChange;
        if (isGentle && width <= WidestPanel && TryAddPanel(from.S, to.S, greatest - least))
        {
            return;
        }

        if (!isGentle && width <= SteepPanel && part == StablePart.Peaked && (from.G < 1) != (to.G < 1))
        {
            sum = double.NaN;
            return;
        }

        // The heavier half goes first, so that the sum is soon large enough to call the rest flat.
        Place between = PlaceAt(middle);
        (double leastBelow, double mostBelow) = AreaBounds(from, between);
        (double leastAbove, double mostAbove) = AreaBounds(between, to);
        atLeast = Math.Max(atLeast, leastBelow + leastAbove);
        bool upperFirst = mostAbove > mostBelow;
        Add(upperFirst ? between : from, upperFirst ? to : between);
        Add(upperFirst ? from : between, upperFirst ? between : to);
    }

    private bool TryAddPanel(double from, double to, double variation)
    {
        double area = KronrodRule.Integrate(this, from, to, out double error);

        // As a share of the variation, Kronrod's error is about Gauss's to the power 3/2. With an area of 0 all nodes missed the rise.
        double likelyError = error * Math.Sqrt(error / variation);
        double total = Math.Max(sum + area, atLeast);
        bool isSettled = area > 0 && (likelyError <= Tolerance * total || error <= Rounding * floor * total);
        sum += isSettled ? area : 0;
        return isSettled;
    }

    /// <summary>Bounds on the integral over a panel.</summary>
    private readonly (double Least, double Greatest) AreaBounds(in Place from, in Place to)
    {
        (double atFrom, double atTo) = (ValueOf(from.G), ValueOf(to.G));
        bool holdsPeak = part == StablePart.Peaked && (from.G < 1) != (to.G < 1);
        double angles = to.S <= 0 ? to.Angle - from.Angle : from.Remainder - to.Remainder;
        return (angles * Math.Min(atFrom, atTo), angles * (holdsPeak ? ValueOf(1) : Math.Max(atFrom, atTo)));
    }

    private readonly double ValueOf(double g) => part switch
    {
        StablePart.Falling => Exp(floor - g),
        StablePart.Rising => -Expm1(-g),
        _ => g * Exp(floor - g),
    };

    private readonly Place PlaceAt(double s)
    {
        double odds = Exp(s);
        double rest = side.Length / (1 + odds);
        double angle = odds * rest;
        double logG = logFactor + side.LogV(angle, rest);
        return new(s, angle, rest, logG, Exp(Math.Min(logG, GreatestLog)));
    }

    /// <summary>A value of s, with its angle, the rest of the range of angles, and g there.</summary>
    private readonly record struct Place(double S, double Angle, double Remainder, double LogG, double G);
}
