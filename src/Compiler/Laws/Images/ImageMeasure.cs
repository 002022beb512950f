using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// The law of a formula of one draw. Atoms move. A density is cut into the formula's branches: a flat one gives an atom, and a
/// monotone one a density by the change of variable, which is integrated anew and checked against the mass that it came from.
/// </summary>
internal sealed class ImageMeasure
{
    /// <summary>The source is built this much further out than its image, in whose tail its end would otherwise be a step.</summary>
    private const double ExtraDepth = 1e-6;

    /// <summary>The two integrals of one branch agree to about 1e-13, unless one of them has missed something.</summary>
    private const double MassSlack = 2e-11;

    /// <summary>The rounding in the mass of a branch in the middle of a law, which is a difference of two tails.</summary>
    private const double DifferenceError = 1e-15;

    /// <summary>Well within the number of points that a search for marks lists in full.</summary>
    private const int MostWaves = 1000;

    /// <summary>A section with no more turns than this is mapped whole.</summary>
    private const int FewWaves = 16;

    /// <summary>The mass that may be left out beyond the last wave: the least u times the finest tolerance, with room to spare.</summary>
    private const double WaveDepth = 1e-31;

    /// <summary>A list this short is still a list, and not a spread count, when it is followed twice as far.</summary>
    private const int FewAtoms = 1500;

    /// <summary>Each branch is integrated like a piece of its own, so each after the first adds this to the limit of work.</summary>
    private const long WorkPerBranch = 4_000_000;

    private readonly Image image;
    private readonly Law source;
    private readonly Precision precision;
    private readonly Budget budget;
    private readonly Measure measure = new();
    private readonly AtomImages atoms;

    private ImageMeasure(Image image, Law source, Precision precision, Budget budget)
    {
        (this.image, this.source, this.precision, this.budget) = (image, source, precision, budget);
        atoms = new(image, budget);
    }

    private Wide Negligible => precision.Depth;

    public static Measure Of(Image image, Precision precision, Budget budget)
    {
        Precision deep = precision.IsAbsolute ? precision : precision with { Depth = precision.Depth * ExtraDepth };
        var mapper = new ImageMeasure(image, LawBuilder.Build(image.Operand, deep, budget), precision, budget);
        mapper.MapAtoms();

        // A formula that grows fast, as exp(poisson(3)) does, takes its variance from values that are never drawn. That of
        // exp(poisson(100)) comes from probabilities below the least double.
        foreach (Wide depth in new[] { Precision.Queries.Depth, Precision.Queries.Depth * Precision.Queries.Depth })
        {
            bool isAffordable = depth == Precision.Queries.Depth || mapper.source.Atoms.Count <= FewAtoms;
            bool hasEndlessAtoms = mapper.source.Unbounded != default && !image.CombinesLaws;
            if (precision.Moments && hasEndlessAtoms && isAffordable && !mapper.atoms.HoldsMoments)
            {
                mapper = new(image, LawBuilder.Build(image.Operand, deep with { Depth = depth }, budget), precision, budget);
                mapper.MapAtoms();
            }
        }

        return mapper.Finish();
    }

    private void MapAtoms()
    {
        for (int i = 0; i < source.Atoms.Count; i++)
        {
            atoms.Add(source.Atoms.Positions[i], source.Atoms.Masses[i]);
        }
    }

    private Measure Finish()
    {
        for (int index = 0; index < source.Continuum.Sections.Length; index++)
        {
            MapSection(index);
        }

        atoms.CopyTo(measure);
        if (source.Unbounded.Below)
        {
            NoteEndless(Wide.NegativeInfinity, source.Atoms.Positions[0]);
        }

        if (source.Unbounded.Above)
        {
            NoteEndless(Wide.PositiveInfinity, source.Atoms.Positions[source.Atoms.Count - 1]);
        }

        if (source.KnownMoments is var (mean, variance) && Algebra.Coefficients(image.Formula, 0, 1) is [Number shift, Number factor])
        {
            measure.Moments = (shift.Value + (factor.Value * mean), factor.Value * factor.Value * variance);
        }
        else if (precision.Moments && FactoredMoments.Of(image, budget) is { } factored)
        {
            measure.Moments = (factored.Mean, factored.Variance);
        }
        else if (source.Continuum.Sections.Length == 0 && source.Unbounded != default && precision.Moments && !image.CombinesLaws)
        {
            measure.Moments = atoms.Moments(source.Unbounded);
        }

        return measure;
    }

    /// <summary>Where a count goes on past its listed values, notes whether its image goes on for ever too.</summary>
    private void NoteEndless(Wide end, Wide edge)
    {
        if (Branch.CountWaves(image.Formula, Wide.Min(edge, end), Wide.Max(edge, end)) > MostWaves)
        {
            return;
        }

        List<Branch> branches = Branch.Of(image.Formula, Wide.Min(edge, end), Wide.Max(edge, end), budget);
        Branch outermost = branches[end.Sign > 0 ? branches.Count - 1 : 0];
        Wide limit = outermost.Inside.IsNaN ? 0 : outermost.Limit(end);
        (bool below, bool above) = measure.Unbounded;
        measure.Unbounded = (below || limit == Wide.NegativeInfinity, above || limit == Wide.PositiveInfinity);
    }

    private void MapSection(int index)
    {
        Section section = source.Continuum.Sections[index];
        (Wide from, Wide to) = Window(index);
        List<Branch> branches = from < to ? Branch.Of(image.Formula, from, to, budget) : [];
        budget.Allow(WorkPerBranch * Math.Max(0, branches.Count - 1));
        foreach (Branch branch in branches)
        {
            if (section.Count is not null)
            {
                MapCount(index, branch);
            }
            else if (!branch.Inside.IsFinite && (branch.IsFlat || branch.Inside.IsNaN))
            {
                string message = $"The formula has no finite value where the law draws from {branch.From} to {branch.To}. "
                    + "Truncate the law, or change the formula.";
                throw new FaultException(Fault.Undefined, image.Site, message);
            }
            else if (branch.IsFlat)
            {
                atoms.AddValue(branch.Inside, source.Continuum.MassBetween(index, branch.From, branch.To));
            }
            else
            {
                MapDensity(index, branch);
            }
        }
    }

    /// <summary>The part of a section to map. A wave has endless branches, so they are followed only as far as the law has mass.</summary>
    private (Wide From, Wide To) Window(int index)
    {
        Section section = source.Continuum.Sections[index];
        Wide Waves(Wide from, Wide to) => Branch.CountWaves(image.Formula, from, to);
        if (Waves(section.From, section.To) <= FewWaves)
        {
            return (section.From, section.To);
        }

        if (section.Panels.Count == 0)
        {
            return (section.From, section.From);
        }

        var alone = new Continuum([section]);
        Wide beyond = Wide.Max(Negligible, WaveDepth) * section.Mass;
        (Wide first, Wide last) = (alone.Locate(0, beyond, upper: false), alone.Locate(0, beyond, upper: true));

        // A narrow law still reaches every value of the wave, so its window takes in a few turns.
        for (Wide width = last - first; width.Sign > 0 && Waves(first, last) < FewWaves / 4; width *= 2)
        {
            (first, last) = (Wide.Max(section.From, first - width), Wide.Min(section.To, last + width));
            width = width.Exponent < Arm.Horizon ? width : 0;
        }

        FormattableString message =
            $"The formula turns or jumps more than the limit of {MostWaves:N0} times where the law has mass. Truncate the law.";
        return Waves(first, last) <= MostWaves
            ? (first, last)
            : throw new FaultException(Fault.Limit, image.Site, FormattableString.Invariant(message));
    }

    /// <summary>Maps the whole numbers of a branch of a count that was too wide to list.</summary>
    private void MapCount(int index, Branch branch)
    {
        Section section = source.Continuum.Sections[index];
        Wide first = Wide.Ceiling(Rounding.Snap(branch.From));
        Wide last = Wide.Ceiling(Rounding.Snap(branch.To)) - 1;
        if (first.IsFinite && first <= last && Rounding.AreClose(first, branch.From))
        {
            // At a break the formula need not agree with the branch on either side.
            atoms.Add(first, source.Continuum.MassBetween(index, first, first + 1));
            first += 1;
        }

        if (!(first <= last))
        {
            return;
        }

        if (branch.IsFlat && branch.Inside.IsFinite)
        {
            atoms.AddValue(branch.Inside, source.Continuum.MassBetween(index, first, last + 1));
        }
        else if (Algebra.Coefficients(branch.Formula, 0, 1) is [Number shift, Number factor]
            && ValueGrid.AsWhole(shift.Value) is { } wholeShift
            && Rounding.AreClose(Wide.Abs(factor.Value), 1))
        {
            ShiftCount(section, first, last, wholeShift, factor.Value.Sign);
        }
        else
        {
            SpreadCounts.List(section, first, last, Negligible, image.Site, budget).ForEach(atom => atoms.Add(atom.K, atom.Mass));
            foreach (Wide end in new[] { first, last }.Where(end => !end.IsFinite))
            {
                NoteEndless(end, Section.Inside(first, last));
            }
        }
    }

    /// <summary>Adds shift + sign * k, which is still a spread count. Turned around, the span [k, k + 1) of k starts at -k.</summary>
    private void ShiftCount(Section section, Wide first, Wide last, Wide shift, int sign)
    {
        Wide origin = sign > 0 ? shift : shift + 1;
        (Wide from, Wide to) = sign > 0 ? (origin + first, origin + last + 1) : (origin - last - 1, origin - first);
        List<Wide> marks = PieceMeasure.MarksInside(from, to, section.Marks.Select(x => origin + (sign * x)));
        var moved = new Section(from, to, y => section.Density(sign * (y - origin)), marks)
        {
            Count = k => section.Factor * section.Count!(sign * (k - shift)),
            IsFitted = section.IsFitted,
        };
        measure.Error += Paneling.Integrate([moved], precision, image.Site, budget).Error;
        measure.Sections.Add(moved);
    }

    private void MapDensity(int index, Branch branch)
    {
        Section section = source.Continuum.Sections[index];
        (Wide start, Wide end) = (branch.Limit(branch.From), branch.Limit(branch.To));
        (Wide from, Wide to) = (Wide.Min(start, end), Wide.Max(start, end));
        Wide mass = source.Continuum.MassBetween(index, branch.From, branch.To);
        if ((double)from == (double)to)
        {
            atoms.AddValue(from, mass);
            return;
        }

        if (section.IsFitted && section.Panels.Count == 0)
        {
            // The total left this part out as too light, and its fit may end in a cliff here. It still counts toward the support.
            measure.Sections.Add(new(from, to, _ => 0, []) { IsPositive = true, IsFitted = true });
            return;
        }

        var inverse = new BranchInverse(branch, rising: start < end, budget);
        EndBehaviour? EndAt(bool upper) => inverse.Formula is null ? null : EndBehaviour.Of(section, upper, inverse.Formula, budget);
        EndBehaviour? lowerEnd = branch.From == section.From ? EndAt(upper: false) : null;
        EndBehaviour? upperEnd = branch.To == section.To ? EndAt(upper: true) : null;
        Wide Density(Wide y)
        {
            (Wide x, Wide stretch) = inverse.At(y);
            Wide density = lowerEnd?.DensityAt(x, y) ?? upperEnd?.DensityAt(x, y) ?? section.Density(x);
            return density.IsZero || (!x.IsFinite && !x.IsNaN) ? 0 : density * stretch;
        }

        Wide MassOf(Wide low, Wide high)
        {
            Wide a = low == from ? (start < end ? branch.From : branch.To) : inverse.At(low).X;
            Wide b = high == to ? (start < end ? branch.To : branch.From) : inverse.At(high).X;
            return source.Continuum.MassBetween(index, Wide.Min(a, b), Wide.Max(a, b));
        }

        Mark[] marks = [.. MarksOf(index, branch, mass)];
        Measure? part = TryIntegrate(from, to, Density, marks, mass, section.IsFitted);
        if (part is null)
        {
            // A formula that levels off, as tanh does, can crowd mass nearer to its end than even a wide number resolves.
            // Every such draw is the end itself as a double, so that mass becomes an atom there. Ends that are neighbouring doubles
            // share all of it.
            (Wide low, Wide high) = (CrowdedEnds.Inward(from, 1), CrowdedEnds.Inward(to, -1));
            (low, high) = low < high ? (low, high) : ((from + to) / 2, (from + to) / 2);
            part = low < high ? TryIntegrate(low, high, Density, marks, MassOf(low, high), section.IsFitted) : new();
            atoms.AddValue(from, low == from ? 0 : MassOf(from, low));
            atoms.AddValue(to, high == to ? 0 : MassOf(high, to));
        }

        measure.Add(part ?? throw new FaultException(
            Fault.Limit,
            image.Site,
            $"The formula crowds or stretches the law beyond what a double resolves, somewhere from {from} to {to}. "
                + "Rescale it, or truncate the law."));
    }

    /// <summary>The images of the points where the source peaks or the formula bends, and of the branch's median.</summary>
    private IEnumerable<Mark> MarksOf(int index, Branch branch, Wide mass)
    {
        Continuum continuum = source.Continuum;
        (Wide below, Wide above) = (continuum.Tail(index, branch.From, upper: false), continuum.Tail(index, branch.To, upper: true));
        Wide median = continuum.Locate(index, Wide.Min(below, above) + (mass / 2), upper: above < below);
        List<Wide> inside = [.. continuum.Sections[index].Marks.Where(x => x > branch.From && x < branch.To)];
        IEnumerable<Wide> points = inside.Concat(branch.Marks).Concat(inside.Count == 0 && mass.Sign > 0 ? [median] : []);
        Func<Wide, Wide> value = PieceMeasure.Function(branch.Formula, budget);
        static bool IsWithinReach(Wide y) => y.IsFinite && (y.IsZero || Math.Abs(y.Exponent) < Arm.Horizon / 2);
        return points.Select(x => Rounding.Tidy(value(x))).Where(IsWithinReach).Select(y => new Mark(y, false));
    }

    /// <summary>The measure of a density, or null if it cannot be integrated to the mass that it is known to have.</summary>
    private Measure? TryIntegrate(Wide from, Wide to, Func<Wide, Wide> density, Mark[] marks, Wide mass, bool isFitted)
    {
        // A light branch needs no more depth than the law as a whole.
        Wide ownDepth = mass.Sign > 0 ? Wide.Min(precision.Relative / 2, precision.Depth / mass) : 0;
        Precision own = precision with { Depth = Wide.Max(precision.Depth, ownDepth) };
        try
        {
            Measure part = PieceMeasure.OfDensity(from, to, density, marks, own, image.Site, budget, isFitted: isFitted);
            Wide slack = Wide.Max(MassSlack, 100 * precision.Relative);

            // A total stops higher up its tails than other laws do.
            Wide leftOutOfSource = Wide.Max(Negligible, isFitted ? MeasureWriter.Depth : WaveDepth);
            Wide allowed = (slack * mass) + Wide.Min(mass, DifferenceError) + (100 * leftOutOfSource);
            return Wide.Abs(part.Mass - mass) <= allowed && part.Error <= allowed ? part : null;
        }
        catch (FaultException) when (!budget.IsSpent)
        {
            return null;
        }
    }
}
