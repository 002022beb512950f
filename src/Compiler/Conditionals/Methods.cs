using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Tries the ways to invert a conditional law, cheapest first, and keeps the first that is verified.</summary>
internal sealed class Methods(Workbench bench)
{
    /// <summary>So few tables cost no more than looking for something better.</summary>
    private const int FewCases = 4;

    public Draw For(ConditionalLaw law)
    {
        List<Probe>? cases = CaseTables.Cases(law);
        if (law.Axes.Count == 0)
        {
            return Unconditional(law);
        }

        if (cases is not null && (cases.Count <= FewCases || law.Declaration.Pieces.All(piece => piece.Kind == PieceKind.Mass)))
        {
            return CaseTables.Of(law, cases, bench);
        }

        return bench.Verified(WhenCases.Of(law, bench, part => ByFormula(part, tables: false)), law)
            ?? (cases is not null ? CaseTables.Of(law, cases, bench) : null)
            ?? bench.Verified(WhenCases.Of(law, bench, part => ByFormula(part, tables: true)), law)
            ?? ByTable(law);
    }

    /// <summary>With <paramref name="tables"/>, a part of the law may have a table over its inputs.</summary>
    private Draw? ByFormula(ConditionalLaw law, bool tables)
    {
        if (law.Axes.Count == 0)
        {
            return Attempt(law, () => Reused(law)) ?? Unconditional(law);
        }

        Pivot? pivot = null;
        return Attempt(law, () => (pivot = Pivot.Find(law))?.Removed.Count == law.Axes.Count ? Pivoted(law, pivot!) : null)
            ?? Attempt(law, () => ClosedForms.Inverse(law) is { } inverse ? bench.Confined(u => bench.Lower(inverse, u), law.Declaration, "the inverse in closed form") : null)
            ?? Attempt(law, () => Succession.Of(law, bench, piece => ByFormula(piece, tables) ?? (tables ? ByTable(piece) : null)))
            ?? (tables && (pivot ?? Pivot.OfBounds(law)) is { } partial ? Attempt(law, () => Pivoted(law, partial)) : null);
    }

    /// <summary>A method that makes laws of its own may find one invalid where the user's is not. It then does not apply.</summary>
    private Draw? Attempt(ConditionalLaw law, Func<Draw?> method)
    {
        try
        {
            return bench.Verified(method(), law);
        }
        catch (FaultException) when (law.Budget.Spent <= law.Budget.Limit)
        {
            return null;
        }
    }

    private Draw Unconditional(ConditionalLaw law) =>
        law.Declaration.Pieces.Any(piece => piece.Inner.Count > 1) ? TensorTable.Of(law, bench) : bench.Tabulate(law);

    private Draw ByTable(ConditionalLaw law)
    {
        if (CaseTables.Cases(law) is { } cases && law.Region.Is(1))
        {
            return CaseTables.Of(law, cases, bench);
        }

        if (law.Axes.Count > 1 && CommonArgument.Of(law) is { } simpler)
        {
            bench.AcceptOnlyDraws(law.Axes);
            return ByTable(simpler);
        }

        return TensorTable.Of(law, bench);
    }

    private Draw? Pivoted(ConditionalLaw law, Pivot pivot)
    {
        // Half the tolerance is left for the rounding of the shift and scale.
        ConditionalLaw standard = law.Part(pivot.Standardize(law.Declaration), share: 0.5);
        Draw draw = standard.Axes.Count > 0 ? ByTable(standard) : Attempt(standard, () => Reused(standard)) ?? Unconditional(standard);
        string how = pivot.Shift.Is(0) ? "scaled" : pivot.Scale.Is(1) ? "shifted" : "shifted and scaled";
        return bench.Confined(u => bench.Lower(pivot.Restore(), draw.At(u)), law.Declaration, $"{draw.Method}, {how} by the inputs{(pivot.Logarithmic ? " in the logarithm" : "")}");
    }

    /// <summary>A table made for another case, scaled by a constant.</summary>
    private Draw? Reused(ConditionalLaw law)
    {
        if (!law.Declaration.IsContinuous || bench.Tables.Count == 0)
        {
            return null;
        }

        Wide[] own = Pivot.Quantiles(law.At(law.Probes[0])!);
        foreach ((Laws.Law other, Draw draw) in bench.Tables)
        {
            Wide[] theirs = Pivot.Quantiles(other);
            Wide scale = (own[own.Length - 1] - own[0]) / (theirs[own.Length - 1] - theirs[0]);
            if (Pivot.Agree(own, [.. theirs.Select(x => x * scale)]))
            {
                return bench.Confined(u => draw.At(u) * (double)scale, law.Declaration, draw.Method + ", scaled by the inputs");
            }
        }

        return null;
    }
}
