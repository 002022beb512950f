using Variates.Compiler.Numerics;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>Carries a density from x to y = log x and back. A place keeps its anchor, so a pole keeps its digits on the way.</summary>
internal static class LogScale
{
    private const int MappingCost = 60;

    /// <summary>The measure of log x over the x above 0, or null if there are none. Its error is that of this step alone.</summary>
    public static FittedMeasure? OfPositiveSide(FittedMeasure measure, Effort effort)
    {
        AtomList atoms = AtomList.Of(measure.Atoms.All.Where(atom => atom.X.Sign > 0).Select(atom => (WideMath.Log(atom.X), atom.Mass)));
        (FittedDensity? density, double error) = measure.Density is { } whole ? Logarithm(whole, effort) : (null, 0);
        return atoms.Count == 0 && density is null ? null
            : new(atoms, density, Wide.NegativeInfinity, Wide.PositiveInfinity) { Error = error };
    }

    /// <summary>The density of x, from those of log(-x) and log x.</summary>
    public static (FittedDensity? Density, double Error) Restored(FittedDensity? negative, FittedDensity? positive, Effort effort)
    {
        if (negative is null && positive is null)
        {
            return (null, 0);
        }

        Side? below = negative is null ? null : new(negative), above = positive is null ? null : new(positive);
        double negativeMass = negative?.Mass ?? 0, mass = negativeMass + (positive?.Mass ?? 0);
        double Log(Place x)
        {
            effort.Spend(MappingCost);
            return (x.Value.Sign > 0 ? above?.LogDensity(x) : below?.LogDensity(-x)) ?? double.NegativeInfinity;
        }

        double Below(Place x) => negativeMass + (x.Value.Sign switch { > 0 => above?.Below(x), < 0 => -below?.Below(-x), _ => 0 } ?? 0);
        Wide low = negative is null ? WideMath.Exp(positive!.Low) : -WideMath.Exp(negative.High);
        Wide high = positive is null ? -WideMath.Exp(negative!.Low) : WideMath.Exp(positive.High);
        Landmark[] landmarks = [Landmark.Break(0), .. above?.Landmarks ?? [], .. below?.Landmarks.Select(each => each.Mirrored()) ?? []];
        FittedDensity? density = DensityFitter.Fit(new(Log, low, high, landmarks), effort);
        return (density, density?.DistanceFrom(Below, mass) ?? mass);
    }

    /// <summary>Where the support of a density starts above 0: at a break if there is a gap around 0, and else at 0 itself.</summary>
    public static Wide LeastPositive(FittedDensity density)
    {
        if (density.Low.Sign >= 0)
        {
            return density.Low;
        }

        Wide start = Array.Find(density.Patches, patch => patch.Tract.High > 0)?.Tract.Start.Value ?? 0;
        return density.Landmarks.Where(each => each.IsBreak && each.X.Sign > 0 && each.X <= start).Select(each => each.X).LastOrDefault();
    }

    private static (FittedDensity? Density, double Error) Logarithm(FittedDensity density, Effort effort)
    {
        DensityPatch[] positive = [.. density.Patches.Where(patch => patch.Tract.High > 0)];
        if (positive.Length == 0)
        {
            return (null, 0);
        }

        Dictionary<Wide, Wide> anchors = [];
        Wide LogOf(Wide x)
        {
            Wide y = WideMath.Log(x);
            anchors[y] = x;
            return y;
        }

        Place Exp(Place y)
        {
            effort.Spend(MappingCost);
            bool isNear = Math.Abs((double)y.Offset) < 1;
            return isNear && anchors.TryGetValue(y.Anchor, out Wide x)
                ? new(x, x * WideMath.Expm1(y.Offset))
                : new(0, WideMath.Exp(y.Value));
        }

        // A feature that reaches 0 lies, on this scale, about where its width ends. The heaviest patch stands for the whole side.
        Tract heaviest = positive.OrderByDescending(patch => patch.LogMass).First().Tract;
        List<Landmark> landmarks = [Landmark.Feature(LogOf((Wide.Max(0, heaviest.Start.Value) + heaviest.End.Value) / 2), 1)];
        foreach (Landmark each in density.Landmarks.Where(each => each.X + (3 * each.Width) > 0))
        {
            Wide x = Wide.Max(each.X, each.Width);
            landmarks.Add(each.IsBreak ? each with { X = LogOf(x) } : Landmark.Feature(LogOf(x), (double)(each.Width / x)));
        }

        Wide least = LeastPositive(density), low = least.IsZero ? Wide.NegativeInfinity : LogOf(least);
        Wide high = density.High.IsFinite ? LogOf(density.High) : density.High;
        FittedDensity? fitted = DensityFitter.Fit(new(y => density.LogAt(Exp(y)) + (double)y.Value, low, high, landmarks), effort);
        double negativeMass = density.Cumulative.Below(new(0, 0)), mass = density.Mass - negativeMass;
        return (fitted, fitted?.DistanceFrom(y => density.Cumulative.Below(Exp(y)) - negativeMass, mass) ?? Math.Abs(mass));
    }

    /// <summary>A density of log x, seen from x.</summary>
    private sealed class Side
    {
        private readonly FittedDensity logarithm;
        private readonly Dictionary<Wide, Wide> anchors = [];

        public Side(FittedDensity logarithm)
        {
            this.logarithm = logarithm;
            IEnumerable<Landmark> ends = new[] { logarithm.Low, logarithm.High }.Select(end => Landmark.Break(end, Landmark.HighestOrder));
            foreach (Landmark each in logarithm.Landmarks.Concat(ends))
            {
                Wide x = WideMath.Exp(each.X);
                if (x > DensityFitter.LeastDistance && x < DensityFitter.GreatestDistance)
                {
                    anchors[x] = each.X;
                    Landmarks.Add(each.IsBreak ? each with { X = x } : Landmark.Feature(x, (double)x * Math.Min(0.5, each.Width)));
                }
            }
        }

        public List<Landmark> Landmarks { get; } = [];

        public double LogDensity(Place x)
        {
            Place y = Log(x);
            return logarithm.LogAt(y) - (double)y.Value;
        }

        public double Below(Place x) => logarithm.Cumulative.Below(Log(x));

        private Place Log(Place x) => Wide.Abs(x.Offset) < x.Anchor / 2 && anchors.TryGetValue(x.Anchor, out Wide y)
            ? new(y, WideMath.Log1p(x.Offset / x.Anchor))
            : new(0, WideMath.Log(x.Value));
    }
}
