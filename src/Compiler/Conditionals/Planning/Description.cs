namespace Variates.Compiler.Conditionals;

/// <summary>What a plan does, as data. <see cref="Words"/> completes the sentence "It is drawn by ...".</summary>
internal abstract record Description
{
    public abstract string Words { get; }

    private static IEnumerable<string> WordsOf(IEnumerable<Description> parts) => parts.Select(part => part.Words).Distinct();

    /// <summary>The table of a law that reads no input.</summary>
    public sealed record FixedTable : Description
    {
        public override string Words => "a table of its quantile function";
    }

    public sealed record CaseTables(int Count) : Description
    {
        public override string Words => FormattableString.Invariant($"a table for each of {Count} cases");
    }

    public sealed record Polynomials(IReadOnlyList<string> Inputs) : Description
    {
        public override string Words => $"a table of polynomials in u and {string.Join(" and ", Inputs)}";
    }

    public sealed record ClosedForm : Description
    {
        public override string Words => "the inverse in closed form";
    }

    /// <summary>The library's own quantile function of a named family.</summary>
    public sealed record Family(string Name) : Description
    {
        public override string Words => $"the quantile function of the {Name} family";
    }

    public sealed record Solved : Description
    {
        public override string Words => "solving its CDF for u";
    }

    /// <summary>Another draw, shifted or scaled.</summary>
    public sealed record Rescaled(Description Standard, bool Shifted, bool Scaled, bool Logarithmic) : Description
    {
        public override string Words
        {
            get
            {
                // A table that was scaled once already is still only scaled.
                if (Standard is Rescaled { Shifted: false, Logarithmic: false } inner)
                {
                    return (this with { Standard = inner.Standard }).Words;
                }

                string how = !Shifted ? "scaled" : Scaled ? "shifted and scaled" : "shifted";
                return $"{Standard.Words}, {how} by the inputs{(Logarithmic ? " in the logarithm" : "")}";
            }
        }
    }

    /// <summary>A choice among atoms and pieces. <paramref name="Pieces"/> has the descriptions of the pieces only.</summary>
    public sealed record RunningTotal(IReadOnlyList<Description> Pieces) : Description
    {
        public override string Words => Pieces.Count == 0
            ? "a choice by running total among its atoms"
            : $"a choice by running total, then {string.Join(" or ", WordsOf(Pieces))}";
    }

    public sealed record ByCondition(IReadOnlyList<Description> Cases) : Description
    {
        public override string Words =>
            string.Join(", or ", WordsOf(Cases)) + (Cases.Count > 1 ? ", selected by the When conditions" : "");
    }
}
