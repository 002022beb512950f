using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Solving;

/// <summary>All that the solver is told of a law. With <paramref name="Normalize"/> its total may be anything positive.</summary>
internal sealed record SolverSpec(IReadOnlyList<Term> Terms, int Inputs, bool Normalize, ErrorShares Accuracy);

/// <summary>
/// Writes a <see cref="SolverSpec"/> as the text that generated code holds, and reads it back. Libraries keep that text, so every
/// later release must read it: a change of the format takes a new version.
/// </summary>
internal static class TermText
{
    private const int Version = 1;

    public static string Write(SolverSpec spec)
    {
        var text = new FieldWriter(Version);
        var formulas = new FormulaWriter(text);
        text.Add(spec.Inputs).Add(spec.Normalize).Numbers([spec.Accuracy.Tolerance]).Add(spec.Accuracy.KeepsTails);
        return text.List(spec.Terms, term => Write(term, text, formulas)).ToString();
    }

    public static SolverSpec Read(string stored)
    {
        var text = new FieldReader(stored, Version);
        var formulas = new FormulaReader(text);
        (int inputs, bool normalize) = (text.Integer(), text.Flag());
        var accuracy = new ErrorShares(text.Numbers()[0], text.Flag());
        return new(text.List(() => ReadTerm(text, formulas)), inputs, normalize, accuracy);
    }

    private static FieldWriter Write(Term term, FieldWriter text, FormulaWriter formulas)
    {
        text.Add((int)term.Kind);
        formulas.Add(term.When, term.From, term.To, term.Formula, term.Weight, term.Companion, term.Whole?.From, term.Whole?.To);
        text.Add(term.IsSmooth).List(term.Landmarks, landmark => Write(landmark, text, formulas));
        text.Add(term.Family?.Name);
        if (term.Family is { } family)
        {
            text.List(family.Arguments, argument => formulas.Add(argument));
            formulas.Add(family.Shift, family.Factor).Add(family.IsCut);
        }

        if (term.Table is { } table)
        {
            bool areAtoms = table.Starts.SequenceEqual(table.Ends);
            text.Numbers(table.Starts).Numbers(areAtoms ? [] : table.Ends).Numbers(table.Masses);
        }

        text.Add(term.Inner is not null);
        return term.Inner is { } inner ? Write(inner.Term, text.Add(inner.OuterSlot), formulas) : text;
    }

    private static FieldWriter Write(Landmark landmark, FieldWriter text, FormulaWriter formulas)
    {
        text.Add((int)landmark.Kind);
        formulas.Add(landmark.Formula).Add(landmark.IsRough);
        return formulas.Add(landmark.Level);
    }

    private static Term ReadTerm(FieldReader text, FormulaReader formulas)
    {
        var kind = (TermKind)text.Integer();
        var term = new Term(kind, formulas.Next(), formulas.Next(), formulas.Next(), formulas.Next(), formulas.Optional());
        (Expr? companion, Expr? wholeFrom, Expr? wholeTo) = (formulas.Optional(), formulas.Optional(), formulas.Optional());
        return term with
        {
            Companion = companion,
            Whole = wholeFrom is null ? null : (wholeFrom, wholeTo!),
            IsSmooth = text.Flag(),
            Landmarks = text.List(() => new Landmark((LandmarkKind)text.Integer(), formulas.Next(), text.Flag(), formulas.Optional())),
            Family = text.Optional() is { } name ? ReadFamily(name, text, formulas) : null,
            Table = term.Kind == TermKind.Table ? ReadTable(text) : null,
            Inner = text.Flag() ? new(text.Integer(), ReadTerm(text, formulas)) : null,
        };
    }

    private static FamilyCall ReadFamily(string name, FieldReader text, FormulaReader formulas) =>
        new(name, text.List(formulas.Next)) { Shift = formulas.Next(), Factor = formulas.Next(), IsCut = text.Flag() };

    private static Bins ReadTable(FieldReader text)
    {
        (double[] starts, double[] ends) = (text.Numbers(), text.Numbers());
        return new(starts, ends.Length == 0 ? starts : ends, text.Numbers());
    }
}
