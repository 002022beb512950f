using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>Makes a list of constants a function of its index, which a formula writes as <c>name[i]</c>.</summary>
internal static class Lookups
{
    /// <summary>The function that has <paramref name="values"/> at 0, 1, 2 and so on, and no value elsewhere.</summary>
    public static Function Of(string name, IReadOnlyList<Wide> values)
    {
        double[] rounded = [.. values.Select(value => (double)value)];
        int last = values.Count - 1;
        return new Function(name + "[]", index => ValueAt(values, index), indices => Enclose(values, indices))
        {
            // Two models may give one name to different lists.
            Fingerprint = values.Aggregate(Fingerprint.Of(name + "[]"), (print, value) => print.With(Fingerprint.Of(value))),
            Table = values,
            Cost = 4,
            Domain = call => IsIndex(call[0], last),
            Breaks = call => [new(call[0], BreakKind.Jump, Periodic: true, Greatest: last)],
            KeepsWhole = values.All(value => value.IsInteger),
            Lower = (builder, arguments) => builder.Load(rounded, arguments[0]),
        };
    }

    private static Expr IsIndex(Expr index, int last)
    {
        Expr inRange = Functions.And.Of(Functions.LessOrEqual.Of(0, index), Functions.LessOrEqual.Of(index, last));
        return Functions.And.Of(inRange, Functions.Equal.Of(index, Functions.Floor.Of(index)));
    }

    private static Wide ValueAt(IReadOnlyList<Wide> values, Wide index)
    {
        Wide whole = Rounding.Snap(index);
        return whole.IsInteger && whole >= 0 && whole < values.Count ? values[(int)(double)whole] : Wide.NaN;
    }

    private static Interval Enclose(IReadOnlyList<Wide> values, Interval indices)
    {
        Interval reached = indices.Intersect(new(-0.5, values.Count - 0.5));
        if (reached.IsEmpty)
        {
            return reached;
        }

        int first = (int)(double)Wide.Ceiling(Rounding.Snap(reached.Low));
        int last = (int)(double)Wide.Floor(Rounding.Snap(reached.High));
        Interval hull = Interval.Empty;
        for (int i = first; i <= last; i++)
        {
            hull = hull.Hull(values[i]);
        }

        return hull;
    }
}
