using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Declarations;

/// <summary>
/// Works out a formula of one law by algebra, for a model with inputs. It changes the variable one function at a time, from the
/// innermost out. A method returns null where the result has no formula.
/// </summary>
internal sealed class SymbolicImage(PieceAlgebra algebra, InputRanges ranges, Site site, Action<Expr, Finding> require)
{
    /// <summary>A count with up to this many values is written out as atoms, which any formula can move.</summary>
    private const int MostListed = 64;

    private static readonly Expr X = new Variable(0);
    private static readonly Expr Below = Wide.NegativeInfinity, Above = Wide.PositiveInfinity;

    public Declaration? Of(Declaration law, Expr formula)
    {
        var parts = new List<Declaration> { PieceAlgebra.MapAtoms(law, formula, site) };
        foreach (Piece piece in law.Pieces)
        {
            if (Of(piece, formula) is not { } image)
            {
                return null;
            }

            parts.Add(image);
        }

        return PieceAlgebra.Join(parts);
    }

    private static Declaration? Both(Declaration? first, Declaration? second) =>
        first is null || second is null ? null : PieceAlgebra.Join([first, second]);

    private Declaration? Of(Piece piece, Expr formula)
    {
        if (formula is not Call call || !formula.Uses(0))
        {
            return formula == X ? PieceAlgebra.Only(piece) : new([new(site.Attribute, formula, piece.Weight!, piece.When)], []);
        }

        if (algebra.MapLinearly(piece, formula, site) is { } moved)
        {
            return moved;
        }

        if (Listed(piece) is { } atoms)
        {
            return PieceAlgebra.MapAtoms(atoms, formula, site);
        }

        if (call.Arguments.Where(argument => argument.Uses(0)).ToList() is not [var inner])
        {
            return null;
        }

        if (inner == X)
        {
            return Step(piece, call);
        }

        Expr outer = call.Map(argument => argument == inner ? X : argument);
        return Of(piece, inner) is { } image ? Of(image, outer) : null;
    }

    /// <summary>Applies one function, whose argument is the piece's variable itself.</summary>
    private Declaration? Step(Piece piece, Call call)
    {
        Function function = call.Function;
        bool variableFirst = call[0] == X;
        Expr other = call[variableFirst ? call.Arguments.Count - 1 : 0];
        if (function == Min || function == Max)
        {
            return function == Min ? Split(piece, other, X, other) : Split(piece, other, other, X);
        }

        if (function == Less || function == LessOrEqual)
        {
            // A count may take the level itself, which then belongs below the cut for x <= c and c < x, and else above it.
            bool levelIsBelow = variableFirst == (function == LessOrEqual);
            Expr level = piece.Kind == PieceKind.Mass && !levelIsBelow ? -Floor.Of(-other) - 1 : other;
            return Split(piece, level, variableFirst ? 1 : 0, variableFirst ? 0 : 1, atPoint: call);
        }

        if (function == Abs)
        {
            return Split(piece, 0, -X, X);
        }

        if (piece.Kind == PieceKind.Mass)
        {
            return function == Floor ? PieceAlgebra.Only(piece) : null;
        }

        if (function == Power)
        {
            return variableFirst ? Raise(piece, other) : Of(piece, Exp.Of(Log.Of(other) * X));
        }

        return function == Floor ? RoundDown(piece)
            : function == Divide ? (Raise(piece, -1) is { } reciprocal ? Of(reciprocal, other * X) : null)
            : function is { Direction: not 0, Inverse: not null } ? Monotone(piece, call)
            : null;
    }

    /// <summary>
    /// Applies one formula up to a level, and another above it. A piece with a spread of 0 may lie on the level itself, so if
    /// the two formulas differ there, <paramref name="atPoint"/> must give the value for such a piece.
    /// </summary>
    private Declaration? Split(Piece piece, Expr level, Expr lower, Expr upper, Expr? atPoint = null)
    {
        Declaration law = PieceAlgebra.SeparatePoints(PieceAlgebra.Only(piece));
        Declaration points = PieceAlgebra.MapAtoms(law, atPoint ?? Conditional.Of(LessOrEqual.Of(X, level), lower, upper), site);
        Declaration spread = law with { Atoms = [] };
        Declaration? Side(Expr from, Expr to, Expr formula) => algebra.Keep(spread, from, to) is { } kept ? Of(kept, formula) : null;
        Expr next = piece.Kind == PieceKind.Mass ? Floor.Of(level) + 1 : level;
        return Both(points, Both(Side(Below, level, lower), Side(next, Above, upper)));
    }

    private Declaration? Raise(Piece piece, Expr exponent)
    {
        if (exponent is Number { Value.IsInteger: true } whole && !ranges.Settle(Parts.AtMost(0, piece.From)).Is(1))
        {
            // The two signs are raised apart, each as a positive number.
            Declaration law = PieceAlgebra.SeparatePoints(PieceAlgebra.Only(piece));
            Declaration? Side(Expr from, Expr to, Expr sign)
            {
                if (algebra.Keep(law with { Atoms = [] }, from, to) is not { } kept || Of(kept, sign * X) is not { } positive)
                {
                    return null;
                }

                Declaration raised = PieceAlgebra.Join([.. positive.Pieces.Select(each => RaisePositive(each, exponent))]);
                return Of(raised, Rounding.IsEven(whole.Value) ? X : sign * X);
            }

            return Both(PieceAlgebra.MapAtoms(law, Power.Of(X, exponent), site), Both(Side(Below, 0, -1), Side(0, Above, 1)));
        }

        RequireDomain(piece, Parts.AtMost(0, piece.From));
        return RaisePositive(piece, exponent);
    }

    private Declaration RaisePositive(Piece piece, Expr exponent)
    {
        Declaration Case(Expr condition, bool rising)
        {
            if (condition.Is(0))
            {
                return new([], []);
            }

            // A positive power keeps 0 and infinity where they are, and a negative one swaps them.
            Expr OfBound(Expr bound) => bound.Is(0) || bound == Above ? (bound.Is(0) == rising ? 0 : Above) : Power.Of(bound, exponent);
            Expr root = Power.Of(X, 1 / exponent);
            Expr slope = Power.Of(X, (1 / exponent) - 1) / (rising ? exponent : -exponent);
            Piece raised = PieceAlgebra.Changed(piece, root, slope, rising, value => Power.Of(value, exponent), OfBound);
            return PieceAlgebra.OnlyWhen(PieceAlgebra.Only(WithCumulative(raised, piece, root, rising)), condition);
        }

        Expr vanishes = ranges.Settle(Equal.Of(exponent, 0));
        Declaration one = new(vanishes.Is(0) ? [] : [new(site.Attribute, 1, piece.Weight!, And.Of(piece.When, vanishes))], []);
        Declaration whenPositive = Case(ranges.Settle(Less.Of(0, exponent)), rising: true);
        Declaration whenNegative = Case(ranges.Settle(Less.Of(exponent, 0)), rising: false);
        return PieceAlgebra.Join([one, whenPositive, whenNegative]);
    }

    private Declaration Monotone(Piece piece, Call call)
    {
        Function function = call.Function;
        if (function.Domain?.Invoke(call) is { } domain)
        {
            RequireDomain(piece, And.Of(PieceAlgebra.At(domain, piece.From), PieceAlgebra.At(domain, piece.To)));
        }

        bool rising = function.Direction > 0;
        Expr x = function.Inverse!(X, 1);
        Expr slope = function.Direction * x.Derivative(0);
        Piece changed = PieceAlgebra.Changed(piece, x, slope, rising, value => function.Of(value), bound => function.Of(bound));
        return PieceAlgebra.Only(WithCumulative(changed, piece, x, rising));
    }

    /// <summary>Keeps a family's CDF, which a later cut needs, when the piece stops being that family.</summary>
    private static Piece WithCumulative(Piece changed, Piece source, Expr x, bool rising)
    {
        if (source.Family is null || PieceAlgebra.Cumulative(source) is not { } cumulative)
        {
            return changed;
        }

        Expr level = PieceAlgebra.At(cumulative, x);
        return changed with { Antiderivative = rising ? level : 1 - level };
    }

    private Declaration? RoundDown(Piece piece)
    {
        Expr lastValue = piece.To == Above ? Above : Max.Of(Floor.Of(piece.From), -Floor.Of(-piece.To) - 1);
        if (PieceAlgebra.Cumulative(piece) is not { } cumulative)
        {
            return null;
        }

        Expr upper = PieceAlgebra.At(cumulative, PieceAlgebra.Earlier(X + 1, piece.To));
        Expr lower = PieceAlgebra.At(cumulative, PieceAlgebra.Later(X, piece.From));
        return PieceAlgebra.Only(new(site, PieceKind.Mass, Floor.Of(piece.From), lastValue, upper - lower, piece.Weight, piece.When)
        {
            Collapse = piece.Collapse is null ? null : piece.Collapse with { At = Floor.Of(piece.Collapse.At) },
            IsTrusted = piece.IsTrusted,
        });
    }

    /// <summary>A count with few values as atoms, or null.</summary>
    private Declaration? Listed(Piece piece)
    {
        if (piece.Kind != PieceKind.Mass || piece.Collapse is not null)
        {
            return null;
        }

        Wide first = Wide.Ceiling(Rounding.Snap(ranges.Enclose(piece.From).Low));
        Wide last = Wide.Floor(Rounding.Snap(ranges.Enclose(piece.To).High));
        if (!(last - first < MostListed && first <= last))
        {
            return null;
        }

        Expr[] values = [.. Enumerable.Range(0, (int)(double)(last - first) + 1).Select(i => (Expr)(first + i))];
        Expr Inside(Expr k) => ranges.Settle(And.Of(LessOrEqual.Of(piece.From, k), LessOrEqual.Of(k, piece.To)));
        Expr[] masses = [.. values.Select(k => Conditional.Of(Inside(k), PieceAlgebra.At(piece.Formula, k), 0))];
        bool totalsOne = piece.Family is { IsCut: false } family && Families.FamilyTable.Find(family.Name) is { Normalized: true };
        Expr total = totalsOne ? 1 : Algebra.Sum(masses);
        return new([.. values.Zip(masses, (k, mass) => new Atom(site.Attribute, k, piece.Weight! * mass / total, piece.When))], []);
    }

    private void RequireDomain(Piece piece, Expr holds) => require(
        Or.Of(Not.Of(piece.When), holds),
        new(Fault.Undefined, site, "The formula must have a value wherever the law may draw. Truncate the law, or change the formula."));
}
