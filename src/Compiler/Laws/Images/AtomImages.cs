using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Laws.Images;

/// <summary>The atoms of an image, in the order of their sources. Their values are kept wide, since some may be beyond a double.</summary>
internal sealed class AtomImages(Image image, Budget budget)
{
    /// <summary>A value with less probability than this is never drawn, and may be left out if no double holds it.</summary>
    private const double NeverDrawn = 1e-30;

    /// <summary>A term below this share of a moment is lost in the rounding of a double.</summary>
    private const double LostTerm = 1e-19;

    /// <summary>Terms that fall by less than this share are level, and differ only by the rounding of their masses.</summary>
    private const double LeastFall = 1e-12;

    /// <summary>The work of finding the decimal that a double stands for.</summary>
    private const int DecimalCost = 100;

    private readonly Func<Wide, Wide> formula = PieceMeasure.Function(image.Formula, budget);
    private readonly List<(Wide Value, Wide Mass)> atoms = [];

    /// <summary>Whether the outermost atoms add nothing to the variance, so that those beyond them would not either.</summary>
    public bool HoldsMoments
    {
        get
        {
            Wide total = atoms.Aggregate(Wide.Zero, (sum, atom) => sum + Term(atom, 2));
            bool IsLost((Wide Value, Wide Mass) atom) => atom.Mass > NeverDrawn || Term(atom, 2) <= LostTerm * total;
            return IsLost(atoms[0]) && IsLost(atoms[atoms.Count - 1]);
        }
    }

    /// <summary>Adds the image of an atom, whose position counts as the decimal that it stands for.</summary>
    public void Add(Wide position, Wide mass)
    {
        budget.Spend(position.IsInteger ? 1 : DecimalCost);
        Wide value = formula(position.IsInteger ? position : Wide.FromDecimal((double)position));
        if (value.IsNaN || (!value.IsFinite && (mass > NeverDrawn || position.IsZero)))
        {
            throw new FaultException(
                Fault.Undefined,
                image.Site,
                $"The formula has no finite value where the law draws {position}. Truncate the law, or change the formula.");
        }

        AddValue(value, mass);
    }

    public void AddValue(Wide value, Wide mass)
    {
        if (mass > NeverDrawn && !IsDouble(value))
        {
            throw new FaultException(
                Fault.Limit, image.Site, $"Draws reach {value}, which a double cannot hold. Bound the law, or model the logarithm.");
        }

        if (mass.Sign > 0)
        {
            atoms.Add((image.IsWhole ? ValueGrid.AsWhole(value) ?? value : value, mass));
        }
    }

    public void CopyTo(Measure measure) =>
        measure.Atoms.AddRange(atoms.Where(atom => IsDouble(atom.Value)).Select(atom => ((double)atom.Value, atom.Mass)));

    /// <summary>The moments of the image of an endless count. One diverges if its terms have not begun to fall at the end.</summary>
    public (Wide Mean, Wide Variance) Moments((bool Below, bool Above) endless)
    {
        Wide Beyond(int order)
        {
            Wide Growth(int last, int before) =>
                Term(atoms[last], order) > LostTerm && Term(atoms[last], order) >= Term(atoms[before], order) * (1 - LeastFall)
                    ? (order == 1 ? atoms[last].Value.Sign : 1) * Wide.PositiveInfinity
                    : 0;
            Wide below = endless.Below && atoms.Count >= 2 ? Growth(0, 1) : 0;
            Wide above = endless.Above && atoms.Count >= 2 ? Growth(atoms.Count - 1, atoms.Count - 2) : 0;
            return below + above;
        }

        Wide mean = atoms.Aggregate(Beyond(1), (sum, atom) => sum + (atom.Mass * atom.Value));
        Wide variance = atoms.Aggregate(Beyond(2), (sum, atom) => sum + Term((atom.Value - mean, atom.Mass), 2));
        return (mean, variance);
    }

    private static bool IsDouble(Wide value) => ((Wide)(double)value).IsFinite;

    private static Wide Term((Wide Value, Wide Mass) atom, int order) => atom.Mass * WideMath.Pow(Wide.Abs(atom.Value), order);
}
