using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Sums.Densities;

/// <summary>The integral of a fitted density from the left, to the rounding of its total.</summary>
internal sealed class Cumulative
{
    /// <summary>The last terms of a series may be this share of the total. Its integral is then right to rounding.</summary>
    private const double Misfit = 1e-14;

    private const int FitCost = 150;

    private readonly List<Patch> patches = [];
    private readonly List<(Place End, double Below)> levels = [];
    private readonly double allowed;
    private readonly Effort effort;
    private Wide total;

    public Cumulative(DensityPatch[] density, Effort effort)
    {
        this.effort = effort;
        allowed = Misfit * density.Sum(patch => DoubleMath.Exp(patch.LogMass));
        for (int i = 0; i < density.Length; i++)
        {
            Tract tract = density[i].Tract;
            if (density[i] is PowerPatch)
            {
                double mass = DoubleMath.Exp(density[i].LogMass), rate = density[i].Rate;
                Append(tract, mass, coordinate => mass * DoubleMath.Exp(rate * coordinate));
            }
            else
            {
                Integrate(density[i], tract);
            }

            Place next = i + 1 < density.Length ? density[i + 1].Tract.Start : tract.End.Plus(4 * DensityFitter.GreatestDistance);
            if (next.From(tract.End).Sign > 0)
            {
                patches.Add(new LevelPatch(Tract.Linear(tract.End, next), Total, 0, _ => 0));
            }
        }

        Patches = [.. patches];
    }

    public Patch[] Patches { get; }

    public double Total => (double)total;

    /// <summary>Places in increasing order that follow the shape of the density, each with the mass below it.</summary>
    public IReadOnlyList<(Place End, double Below)> Levels => levels;

    /// <summary>The mass below <paramref name="place"/> less a shift.</summary>
    public double Below(Place place, Wide shift = default) =>
        (double)(place.Value - shift) > DensityFitter.GreatestDistance ? Total : DoubleMath.Exp(Patch.LogAt(Patches, place, shift));

    /// <summary>Roughly the place that has a share of the total below it.</summary>
    public Place Quantile(double share)
    {
        const int Halvings = 12;
        double target = share * Total, logTarget = DoubleMath.Log(target);
        Patch patch = Patches.First(each => each.LogPeak >= logTarget);
        Tract tract = patch.Tract;
        if (tract.Grading == Grading.Stub)
        {
            return tract.Origin;
        }

        double low = 0, high = 1;
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = patch.LogAt(middle) < logTarget == tract.Sign > 0 ? (middle, high) : (low, middle);
        }

        return tract.At((low + high) / 2);
    }

    /// <summary>Integrates a patch over a part of its tract, halving that until one series holds the density itself.</summary>
    private void Integrate(DensityPatch patch, Tract part)
    {
        effort.Spend(FitCost);
        Tract whole = patch.Tract;
        double origin = (double)part.Origin.From(whole.Origin);
        double[] values = new double[Chebyshev.Degree + 1];
        for (int i = 0; i < values.Length; i++)
        {
            double node = Chebyshev.Nodes[i], distance = whole.Sign * (origin + (part.Sign * part.Distance(node)));
            values[i] = DoubleMath.Exp(patch.LogAt(whole.Coordinate(distance)) + part.LogStretch(node));
        }

        double[] series = Chebyshev.Fit(values, 1);
        if (Chebyshev.Error(series) > allowed)
        {
            (Tract left, Tract right) = part.Halves();
            Integrate(patch, left);
            Integrate(patch, right);
            return;
        }

        double[] mean = Chebyshev.RunningMean(Chebyshev.Trim(series, allowed / 100));
        Append(part, Math.Max(0, Chebyshev.Integral(series)), coordinate => coordinate * Chebyshev.Evaluate(mean, coordinate));
    }

    private void Append(Tract tract, double mass, Func<double, double> inner)
    {
        patches.Add(new LevelPatch(tract, Total, mass, inner));
        total += mass;
        levels.Add((tract.End, Total));
    }

    /// <summary>A part of the integral. It is given the mass between the tract's inner end and a coordinate.</summary>
    private sealed class LevelPatch : Patch
    {
        private readonly double atInnerEnd;
        private readonly Func<double, double> inner;

        public LevelPatch(Tract tract, double below, double mass, Func<double, double> inner)
            : base(tract)
        {
            (atInnerEnd, this.inner) = (tract.Sign > 0 ? below : below + mass, inner);
            (LogPeak, LogMass) = (DoubleMath.Log(below + mass), double.PositiveInfinity);
        }

        public override double LogAt(double coordinate) => DoubleMath.Log(Math.Max(0, atInnerEnd + (Tract.Sign * inner(coordinate))));
    }
}
