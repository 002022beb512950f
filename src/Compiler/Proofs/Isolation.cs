using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

/// <summary>Isolates the zeros of a continuous formula by interval bisection, within a limit of work.</summary>
/// <param name="curve">The formula.</param>
/// <param name="touching">Whether zeros with no change of sign are wanted too.</param>
/// <param name="workspace">The count of work.</param>
internal sealed class Isolation(Curve curve, bool touching, Workspace workspace)
{
    // Cuts lie a little off the middle, since zeros favour round numbers and one on a cut shows from neither side.
    private const double OffCentre = 0.0137931034482759;

    // What a search leaves open is sampled at 2^3 points a piece, which costs as much as one more bisection.
    private const int SampleLevels = 3;

    private readonly Queue<(Wide Low, Wide High)> open = new();
    private readonly Dictionary<Wide, int> signs = [];

    public List<Wide> Zeros { get; } = [];

    /// <summary>Searches the pieces, and says whether it finished. If not, what is left is only sampled.</summary>
    public bool Search(IEnumerable<(Wide Low, Wide High)> pieces, long work)
    {
        foreach ((Wide, Wide) piece in pieces)
        {
            open.Enqueue(piece);
        }

        long limit = workspace.Spent + work;
        while (open.Count > 0 && workspace.Spent < limit)
        {
            (Wide low, Wide high) = open.Dequeue();
            Examine(low, high);
        }

        Sample(open.TakeWhile(_ => workspace.Spent < limit + (2 * work)), SampleLevels);
        return open.Count == 0;
    }

    /// <summary>Adds the changes of sign that show at the ends of the pieces, each bisected some number of times.</summary>
    public void Sample(IEnumerable<(Wide Low, Wide High)> pieces, int levels)
    {
        foreach ((Wide low, Wide high) in pieces)
        {
            Sample(low, curve.At(low).Sign, high, curve.At(high).Sign, levels);
        }
    }

    private static bool IsOneSigned(Interval bounds) => !SignArithmetic.Of(bounds).IsMixed();

    private static Wide Cut(Wide low, Wide high)
    {
        Wide middle = Stretch.Between(low, high);
        return middle + (OffCentre * Wide.Min(middle - low, high - middle));
    }

    private void Sample(Wide low, int lowSign, Wide high, int highSign, int levels)
    {
        if (levels > 0)
        {
            Wide middle = Cut(low, high);
            int sign = curve.At(middle).Sign;
            Sample(low, lowSign, middle, sign, levels - 1);
            Sample(middle, sign, high, highSign, levels - 1);
        }
        else if (lowSign * highSign < 0 && SignAt(low) * SignAt(high) < 0)
        {
            AddCrossing(low, high);
        }
    }

    private void Examine(Wide low, Wide high)
    {
        Interval bounds = curve.Over(low, high);
        if (!bounds.HasZero || bounds.Magnitude <= Interval.Tiny || (!touching && IsOneSigned(bounds)))
        {
            return;
        }

        if (low.Sign < 0 && high.Sign > 0)
        {
            if (SignAt(0) == 0)
            {
                Zeros.Add(0);
            }

            open.Enqueue((low, -Stretch.Near));
            open.Enqueue((Stretch.Near, high));
            return;
        }

        Interval slope = curve.Slope.Over(low, high);
        if (IsOneSigned(slope) || !new Stretch(low, high).CanSplit)
        {
            AddCrossing(low, high);
            return;
        }

        Wide middle = Cut(low, high);
        Interval atMiddle = curve.Over(middle, middle);
        bool allRounding = atMiddle.HasZero && SignAt(low) == 0 && SignAt(high) == 0 && high - low < Wide.Abs(middle);
        if (allRounding || (!slope.IsEmpty && !atMiddle.IsEmpty && !(atMiddle + (slope * (new Interval(low, high) - middle))).HasZero))
        {
            return;
        }

        if (touching && IsOneSigned(curve.Slope.Slope.Over(low, high)))
        {
            AroundTurn(low, high);
            return;
        }

        open.Enqueue((low, middle));
        open.Enqueue((middle, high));
    }

    /// <summary>A convex or concave piece has one turn at most, which may be a double zero.</summary>
    private void AroundTurn(Wide low, Wide high)
    {
        if (curve.Slope.Crossing(low, curve.Slope.SignAt(low), high, curve.Slope.SignAt(high)) is not { } turn)
        {
            AddCrossing(low, high);
        }
        else if (SignAt(turn) == 0)
        {
            Zeros.Add(turn);
        }
        else
        {
            AddCrossing(low, turn);
            AddCrossing(turn, high);
        }
    }

    private void AddCrossing(Wide low, Wide high)
    {
        if (curve.Crossing(low, SignAt(low), high, SignAt(high)) is { } zero)
        {
            Zeros.Add(zero);
        }
    }

    private int SignAt(Wide x) => signs.TryGetValue(x, out int sign) ? sign : signs[x] = curve.SignAt(x);
}
