using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>
/// Checks a law of weighted families and atoms at a probe by evaluating a few formulas, which is thousands of times quicker
/// than integrating it. It never reports a fault itself: where it is in doubt, the caller builds the law.
/// </summary>
internal sealed class FamilyTotals
{
    private readonly Declaration declaration;
    private readonly Dictionary<Expr, Tape> tapes = [];

    private FamilyTotals(Declaration declaration) => this.declaration = declaration;

    /// <summary>Returns null for a law that has any other kind of piece, or none.</summary>
    public static FamilyTotals? Of(Declaration declaration)
    {
        bool onlyFamilies = declaration.Pieces.All(piece => piece is { Family: not null, Weight: not null });
        return onlyFamilies && declaration is { Pieces.Count: > 0, Populations: [] } ? new(declaration) : null;
    }

    /// <summary>For a law whose pieces all have weights and formulas of the library's own, such as the floor of a family.</summary>
    public static FamilyTotals? OfTrusted(Declaration declaration) =>
        declaration.Populations.Count == 0 && declaration.Pieces.All(IsTrusted) ? new(declaration) : null;

    /// <summary>Whether a piece is right by construction, and carries exactly its weight.</summary>
    public static bool IsTrusted(Piece piece) => piece is { IsTrusted: true, Weight: not null, Inner: [] };

    /// <summary>Whether the law is valid at a probe. Only for a law of families.</summary>
    public bool AreSound(Probe probe, Budget budget) =>
        AreWeightsSound(probe, budget) && declaration.Pieces.All(piece => !probe.Satisfies(piece.When) || HasLaw(piece, probe));

    /// <summary>Whether the preconditions hold at a probe, the atoms are finite, and the weights and probabilities total 1.</summary>
    public bool AreWeightsSound(Probe probe, Budget budget)
    {
        budget.Spend(20 * (declaration.Atoms.Count + (20 * declaration.Pieces.Count)));
        if (!declaration.Preconditions.All(precondition => probe.Satisfies(precondition.Condition)))
        {
            return false;
        }

        Wide[] slots = probe.Slots;
        Atom[] atoms = [.. declaration.Atoms.Where(atom => probe.Satisfies(atom.When))];
        Piece[] pieces = [.. declaration.Pieces.Where(piece => probe.Satisfies(piece.When))];
        Wide[] amounts = [.. atoms.Select(atom => At(atom.Probability, slots)), .. pieces.Select(piece => At(piece.Weight!, slots))];
        Wide total = amounts.Aggregate(Wide.Zero, (sum, amount) => sum + amount);
        bool totalsOne = declaration.Normalize ? total.IsFinite && total.Sign > 0 : Wide.Abs(total - 1) <= LawBuilder.Slack;
        return totalsOne && amounts.All(amount => amount.Sign >= 0) && atoms.All(atom => At(atom.Position, slots).IsFinite);
    }

    private bool HasLaw(Piece piece, Probe probe)
    {
        Wide[] slots = probe.Slots;
        Expr[] arguments = [.. piece.Family!.Arguments, piece.Family.Shift, piece.Family.Factor];
        if (!arguments.All(argument => argument is Number || At(argument, slots).IsFinite))
        {
            return false;
        }

        if (!piece.Family.IsCut)
        {
            return true;
        }

        // A truncation must keep some probability. A family has no gap in its support, so one point inside the bounds shows it.
        Wide from = At(piece.From, slots), to = At(piece.To, slots);
        bool isCount = piece.Kind == PieceKind.Mass;
        (from, to) = isCount ? (Wide.Ceiling(from), Wide.Floor(to)) : (from, to);
        if (!(from < to || (isCount && from == to)) || (piece.Collapse is { } collapse && probe.Satisfies(collapse.When)))
        {
            return false;
        }

        slots[0] = isCount ? Wide.Floor(Quadrature.Section.Inside(from, to + 1)) : Quadrature.Section.Inside(from, to);
        return At(piece.Formula, slots).Sign > 0;
    }

    private Wide At(Expr formula, Wide[] slots)
    {
        if (formula is Number number)
        {
            return number.Value;
        }

        if (!tapes.TryGetValue(formula, out Tape? tape))
        {
            tapes[formula] = tape = new(formula);
        }

        return tape.Evaluate(slots);
    }
}
