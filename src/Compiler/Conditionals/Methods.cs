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

    /// <summary>A formula longer than this is slower than a table over one input.</summary>
    private const int DearOperations = 80;

    private const string Rescaled = ", scaled by the inputs";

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
            ?? bench.Verified(WhenCases.Of(law, bench, part => ByFormula(part, tables: true) ?? (part.Axes.Count < law.Axes.Count ? Attempt(part, () => ByTable(part)) : null)), law)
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
            ?? ByInverse(law)
            ?? Attempt(law, () => Succession.Of(law, bench, piece => ByFormula(piece, tables) ?? (tables ? ByTable(piece) : null)))
            ?? Attempt(law, () => ClosedForms.Branches(law.Declaration) is { } branches ? Succession.Of(law.Where(1, branches), bench, piece => ByFormula(piece, tables: false)) : null)
            ?? (tables && (pivot ?? Pivot.OfBounds(law)) is { } partial ? Attempt(law, () => Pivoted(law, partial)) : null);
    }

    private Draw? ByInverse(ConditionalLaw law)
    {
        if (law.Declaration is not { Atoms: [], Populations: [], Pieces: [var piece] })
        {
            return null;
        }

        Expr? Solved() => ClosedForms.Inverse(piece, law);
        Draw? Within(double margin, Func<Expr?> solve) => Attempt(law, () => solve() is { } formula
            ? bench.Confined(u => bench.Lower(formula, margin == 0 ? u : bench.Builder.Clamp(u, margin, 1 - margin)), law.Declaration, "the inverse in closed form")
            : null);

        // A formula may round onto its own pole at the very last u.
        Draw? inverse = Within(0, Solved) ?? (law.KeepsTails ? null : Within(law.Tolerance / 4, Solved)) ?? Within(0, () => Tilts.OfDensity(piece));
        bool dear = inverse is not null && law.Axes is [{ IsDiscrete: false } axis] && law.Region.Is(1) && bench.Build(inverse.At(bench.U)).Operations > DearOperations
            && axis.Extents.All(extent => extent.High - extent.Low < double.MaxValue);
        return (dear ? Attempt(law, () => Pivot.OfBounds(law) is { } pivot ? Pivoted(law, pivot) : ByTable(law)) : null) ?? inverse;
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

        if (law.Axes.Count > 1 && Attempt(law, () => CommonArgument.Of(law) is { } simpler ? ByTable(simpler) : null) is { } draw)
        {
            bench.AcceptOnlyDraws(law.Axes);
            return draw;
        }

        return TensorTable.Of(law, bench);
    }

    private Draw? Pivoted(ConditionalLaw law, Pivot pivot)
    {
        // Half the tolerance is left for the rounding of the shift and scale.
        ConditionalLaw standard = law.Part(pivot.Standardize(law.Declaration), share: 0.5);
        Draw draw = standard.Axes.Count > 0 ? ByTable(standard) : Attempt(standard, () => Reused(standard)) ?? Unconditional(standard);
        string how = pivot.Shift.Is(0) ? "scaled" : pivot.Scale.Is(1) ? "shifted" : "shifted and scaled";
        return bench.Confined(u => bench.Lower(pivot.Restore(), draw.At(u)), law.Declaration, $"{draw.Method.Replace(Rescaled, "")}, {how} by the inputs{(pivot.Logarithmic ? " in the logarithm" : "")}");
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
                return bench.Confined(u => draw.At(u) * (double)scale, law.Declaration, draw.Method + Rescaled);
            }
        }

        return null;
    }
}
