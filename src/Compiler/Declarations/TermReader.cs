using Variates.Compiler.Expressions;
using Variates.Compiler.Families;
using Variates.Compiler.Fitting;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Declarations;

/// <summary>
/// Turns a law expression into atoms and weighted pieces that total 1. What algebra can do stays a formula. The rest becomes a
/// <see cref="Derivation"/>, which is computed when the law is built, and which a model with inputs cannot have.
/// </summary>
internal sealed class TermReader(ModelSpec spec, InputRanges ranges, List<Precondition> preconditions, Budget budget)
{
    /// <summary>How far the weights of a mixture may be from a total of 1: as far as the pieces of a model may.</summary>
    private const double WeightSlack = 1e-9;

    /// <summary>The work of reading one term, which is mostly that of parsing a family's formulas.</summary>
    private const int TermCost = 500;

    /// <summary>Past 2^53 a double no longer counts one by one.</summary>
    private const double MostCopies = 9007199254740992;

    private readonly WholeValues whole = new(spec.Inputs);
    private readonly PieceAlgebra algebra = new(ranges, budget);

    private bool HasInputs => spec.Inputs.Count > 0;

    /// <summary>The law of a term, which applies where <paramref name="when"/> holds. The parts do not carry that condition.</summary>
    public Declaration Read(LawTerm term, Expr when)
    {
        budget.Spend(TermCost);
        return term switch
        {
            PointTerm point => PieceAlgebra.Point(point.Value, point.Site),
            FamilyTerm family => ReadFamily(family, null, null, 1, when),
            FormulaTerm formula => ReadFormula(formula, when),
            MixtureTerm mixture => ReadMixture(mixture, when),
            TruncatedTerm truncated => Truncate(truncated, when),
            ChoiceTerm choice => PieceAlgebra.Join(
                [ReadCase(choice.Then, choice.Condition, when), ReadCase(choice.Otherwise, Not.Of(choice.Condition), when)]),
            ImageTerm image => Map(Read(image.Law, when), whole.Of(image.Law), image.Formula, image.Site, when),
            CombinedTerm combined => Derive(term, Combine(combined, when)),
            SumTerm sum => Derive(term, new RepeatedSum(sum.Site, Read(sum.Count, when), sum.Count.Site, Read(sum.Law, when))),
            _ => Derive(term, ReadOrder((OrderTerm)term, when)),
        };
    }

    /// <summary>
    /// The law of a whole <c>[Piecewise]</c>. Its bounds cut the law, and its weight scales what is left. Without a weight,
    /// what is left keeps its own probability.
    /// </summary>
    public Declaration ReadPiece(LawTerm term, Expr? from, Expr? to, Expr? weight, Expr when)
    {
        Declaration law;
        if (term is FamilyTerm family)
        {
            law = ReadFamily(family, from, to, weight, when);
        }
        else if (from is null && to is null)
        {
            law = PieceAlgebra.Scale(Read(term, when), weight ?? 1);
        }
        else
        {
            law = Cut(term, from ?? Wide.NegativeInfinity, to ?? Wide.PositiveInfinity, weight, term.Site, when);
        }

        return PieceAlgebra.OnlyWhen(law, when);
    }

    private static Combiner CombinerOf(Function operation) =>
        operation == Add ? Combiner.Add
        : operation == Subtract ? Combiner.Subtract
        : operation == Multiply ? Combiner.Multiply
        : operation == Divide ? Combiner.Divide
        : operation == Min ? Combiner.Min
        : Combiner.Max;

    private static long Ordinal(Operand operand, string name, double greatest, string range) =>
        operand.Value is Number { Value: var value } && Rounding.Snap(value) is { IsInteger: true } count && count >= 1 && count <= greatest
            ? (long)(double)count
            : throw new FaultException(
                Fault.Malformed, operand.Site, $"In order(k, n, law), {name} must be a constant whole number {range}.");

    /// <summary>Writes a formula as after(floor(before)), unless it has no floor or is nothing else.</summary>
    private static (Expr Before, Expr After)? SplitAtFloor(Expr formula)
    {
        if (formula.As(Floor)?[0] is Variable || formula.Nodes().FirstOrDefault(part => part.As(Floor) is not null) is not Call floor)
        {
            return null;
        }

        Expr after = formula.Rewrite(part => part == floor ? new Variable(1) : null);
        return after.Uses(0) ? null : (floor[0], after.Substitute(_ => new Variable(0)));
    }

    private static string Shown(Expr value) => value is Number number ? $", but is {number.Value}" : "";

    private Declaration ReadCase(LawTerm term, Expr condition, Expr when) =>
        PieceAlgebra.OnlyWhen(Read(term, And.Of(when, condition)), condition);

    private Declaration ReadFamily(FamilyTerm term, Expr? from, Expr? to, Expr? weight, Expr when)
    {
        FamilyPiece family = FamilyFit.Resolve(term.Call, term.Site, budget);
        foreach (Requirement requirement in family.Requirements)
        {
            Require(requirement.Condition, when, new(Fault.Malformed, requirement.Site, requirement.Message));
        }

        bool isWhole = from is null && to is null;
        if (isWhole && family.Masses is { } masses)
        {
            return new([.. masses.Select((mass, k) => new Atom(term.Site.Attribute, k, mass * (weight ?? 1), 1))], []);
        }

        if (isWhole && family.Collapse is { When: Number } always)
        {
            return PieceAlgebra.Scale(PieceAlgebra.Point(always.At, term.Site), weight ?? 1);
        }

        PieceKind kind = family.Discrete ? PieceKind.Mass : PieceKind.Density;
        Expr first = from is null ? family.From : PieceAlgebra.Later(from, family.From);
        Expr last = to is null ? family.To : PieceAlgebra.Earlier(to, family.To);
        return PieceAlgebra.Only(new(term.Site, kind, first, last, family.Shape, weight ?? (isWhole ? Expr.One : null), 1)
        {
            Antiderivative = family.Discrete ? null : family.Cdf,
            Family = new(family.Name, family.Arguments) { IsCut = !isWhole },
            Collapse = family.Collapse is { } collapse && !ranges.Settle(collapse.When).Is(0) ? collapse : null,
            IsTrusted = true,
            MayCollapse = isWhole,
            Whole = isWhole || weight is not null || family.Normalized ? null : (family.From, family.To),
        });
    }

    private Declaration ReadFormula(FormulaTerm term, Expr when)
    {
        PieceKind kind = term.Kind switch
        {
            FormulaKind.Density => PieceKind.Density,
            FormulaKind.Mass => PieceKind.Mass,
            FormulaKind.Cdf => PieceKind.Cdf,
            _ => PieceKind.Quantile,
        };
        (Expr from, Expr to) = (term.From.Value, term.To.Value);
        RequireInterval(term.From, term.To, mayBePoint: kind == PieceKind.Mass, when);
        var piece = new Piece(term.Formula.Site, kind, from, to, term.Formula.Value, Weight: 1, When: 1);
        return PieceAlgebra.Only(piece with { Complete = kind == PieceKind.Cdf ? (from, to) : null });
    }

    private Declaration ReadMixture(MixtureTerm mixture, Expr when)
    {
        var components = new List<Declaration>();
        foreach (((Expr weight, Site site), LawTerm law) in mixture.Components)
        {
            RequireValue(new(weight, site), "weight");
            var negative = new Finding(Fault.Negative, site, $"A weight of a mixture must be at least 0{Shown(weight)}.");
            Require(LessOrEqual.Of(0, weight), when, negative);
            components.Add(PieceAlgebra.Scale(Read(law, when), weight));
        }

        Expr total = Cancellation.Remove(Algebra.Sum([.. mixture.Components.Select(component => component.Weight.Value)]));
        string found = total is Number number ? $", but total {number.Value.ToString(12)}" : "";
        var wrongTotal = new Finding(Fault.Total, mixture.Site, $"The weights of a mixture must total 1{found}.");
        Require(LessOrEqual.Of(Abs.Of(total - 1), WeightSlack), when, wrongTotal);
        return PieceAlgebra.Join(components);
    }

    private Declaration Truncate(TruncatedTerm term, Expr when)
    {
        RequireInterval(term.From, term.To, mayBePoint: true, when);
        return Cut(term.Law, term.From.Value, term.To.Value, 1, term.Site, when);
    }

    private Declaration Cut(LawTerm term, Expr from, Expr to, Expr? weight, Site site, Expr when)
    {
        Declaration law = Read(term, when);
        if (weight is not null && law is { Atoms: [], Pieces: [var only] })
        {
            // A fault in the user's own formula is shown on that formula. A family can fail only through the cut, and is shown on the cut.
            Site blamed = only.IsTrusted ? site : only.Site;
            return PieceAlgebra.Only(PieceAlgebra.Narrow(only, from, to) with { Weight = weight, Site = blamed });
        }

        if (!HasInputs && law.Pieces.Count > 0)
        {
            Declaration derived = Derive(new Image(site, law, new Variable(0)), whole.Of(term));
            return PieceAlgebra.Only(derived.Pieces[0] with { From = from, To = to, Weight = weight });
        }

        Declaration kept = algebra.Keep(law, from, to)
            ?? throw NeedsNoInputs(site, "This law has no formula for its CDF, so it can be cut");
        if (weight is null)
        {
            return kept;
        }

        Expr total = PieceAlgebra.Total(kept);
        Require(Less.Of(0, total), when, new(Fault.Total, site, "The bounds must leave the law some probability."));
        return PieceAlgebra.Scale(kept, weight / total);
    }

    private Declaration Map(Declaration law, bool isWhole, Expr formula, Site site, Expr when)
    {
        if (HasInputs)
        {
            var mapper = new SymbolicImage(algebra, ranges, site, (condition, finding) => Require(condition, when, finding));
            return mapper.Of(law, formula) ?? throw NeedsNoInputs(site, "This formula of a law can be worked out");
        }

        if (formula is Variable)
        {
            return law;
        }

        // A floor has endless steps, so it is taken apart from what comes before and after it.
        if (SplitAtFloor(formula) is var (before, after))
        {
            Declaration inner = Map(law, isWhole, before, site, when);
            Declaration floored = whole.Of(before, isWhole) ? inner : Map(inner, false, Floor.Of(new Variable(0)), site, when);
            return Map(floored, true, after, site, when);
        }

        var parts = new List<Declaration> { PieceAlgebra.MapAtoms(law, formula, site) };
        foreach (Piece piece in law.Pieces)
        {
            Declaration unit = PieceAlgebra.Only(piece with { Weight = 1 });

            // The user's own formula is proved as it was written, so that a fault names the x that it is about.
            Declaration? moved = piece.IsTrusted ? algebra.MapLinearly(unit.Pieces[0], formula, site) : null;
            parts.Add(PieceAlgebra.Scale(moved ?? Derive(new Image(site, unit, formula), whole.Of(formula, isWhole)), piece.Weight!));
        }

        return PieceAlgebra.Join(parts);
    }

    private Combination Combine(CombinedTerm term, Expr when) =>
        new(term.Site, CombinerOf(term.Operation), Read(term.Left, when), Read(term.Right, when));

    private OrderStatistic ReadOrder(OrderTerm term, Expr when)
    {
        long copies = Ordinal(term.Copies, "n", MostCopies, "from 1 to 2^53");
        long rank = Ordinal(term.Rank, "k", copies, "from 1 to n");
        return new(term.Site, rank, copies, Read(term.Law, when));
    }

    private Declaration Derive(LawTerm term, Derivation derivation) =>
        HasInputs ? throw NeedsNoInputs(term.Site, "Laws can be combined") : Derive(derivation, whole.Of(term));

    private Declaration Derive(Derivation derivation, bool isWhole) =>
        PieceAlgebra.Only(Piece.Of(derivation with { Tolerance = spec.StatedTolerance ?? Derivation.DefaultTolerance, IsWhole = isWhole }));

    private static FaultException NeedsNoInputs(Site site, string subject) => new(
        Fault.Limit,
        site,
        $"{subject} only in a model with no inputs. Draw the parts as models of their own and do the arithmetic in C#, "
            + "or pass the inputs to Sampler.Parse as named values.");

    private static void RequireValue(Operand operand, string name)
    {
        if (operand.Value is Number { Value.IsNaN: true })
        {
            throw new FaultException(Fault.Undefined, operand.Site, $"This {name} has no value.");
        }
    }

    private void RequireInterval(Operand from, Operand to, bool mayBePoint, Expr when)
    {
        RequireValue(from, "bound");
        RequireValue(to, "bound");
        bool fixedBounds = from.Value is Number && to.Value is Number;
        Expr ordered = fixedBounds && !mayBePoint ? Less.Of(from.Value, to.Value) : Parts.AtMost(from.Value, to.Value);
        string found = fixedBounds ? $", but they are {Declaration.ValueOf(from.Value)} and {Declaration.ValueOf(to.Value)}" : "";
        Require(ordered, when, new(Fault.Malformed, to.Site, $"The first bound must be less than the second{found}."));
    }

    /// <summary>Checks a constant condition now, and leaves one that reads inputs to be proved.</summary>
    private void Require(Expr condition, Expr when, Finding otherwise)
    {
        if (condition is Number { Value.Sign: <= 0 })
        {
            throw new FaultException(otherwise);
        }

        if (condition is not Number)
        {
            preconditions.Add(new(Or.Of(Not.Of(when), condition), otherwise));
        }
    }
}
