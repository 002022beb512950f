using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Checking;

/// <summary>Proves that each formula of a law is defined and has the right sign. A refutation is thrown; a doubt is kept.</summary>
internal sealed class LawProofs(Budget budget)
{
    /// <summary>The first claim that was neither proved nor refuted.</summary>
    public Finding? Doubt { get; private set; }

    /// <summary>Returns the declaration, once it stands.</summary>
    public Declaration Prove(Declaration declaration, Domain domain)
    {
        if (domain.Sides.Count > 0)
        {
            ProveForAllInputs(declaration, domain);
        }

        // A short count with no inputs is checked term by term as it is summed.
        bool IsListed(Piece piece) => piece.Kind == PieceKind.Mass && domain.Sides.Count == 0
            && Declaration.ValueOf(piece.To) - Declaration.ValueOf(piece.From) < CountMeasure.ShortRange;
        foreach (Piece piece in declaration.WrittenPieces.Where(piece => !piece.IsTrusted && !IsListed(piece)))
        {
            ProveShape(piece, domain);
        }

        return declaration;
    }

    public static bool HasLookup(Expr formula) => formula.Nodes().Any(part => part is Call { Function.Table: not null });

    /// <summary>Proves that each index into a lookup is a whole number inside its list. A sampler would clamp it in silence.</summary>
    public void ProveIndices(Declaration declaration, Domain domain)
    {
        foreach (Atom atom in declaration.Atoms)
        {
            ProveIndices(atom.When, 1, new(atom.Attribute, Argument.When), domain);
            ProveIndices(atom.Position, atom.When, new(atom.Attribute, Argument.Position), domain);
            ProveIndices(atom.Probability, atom.When, new(atom.Attribute, Argument.Probability), domain);
        }

        foreach (Piece piece in declaration.Pieces)
        {
            int attribute = piece.Site.Attribute;
            ProveIndices(piece.When, 1, new(attribute, Argument.When), domain);
            ProveIndices(piece.Weight ?? 1, piece.When, new(attribute, Argument.Weight), domain);
            foreach (Expr argument in piece.Family?.Arguments ?? [])
            {
                ProveIndices(argument, piece.When, piece.Site, domain);
            }

            ProveIndices(piece.From, piece.When, new(attribute, Argument.From), domain);
            ProveIndices(piece.To, piece.When, new(attribute, Argument.To), domain);
            if (piece.Family is null)
            {
                ProveIndices(piece.Formula, piece.When, piece.Site, domain, VariableOf(piece).Side);
            }
        }
    }

    public void ProveIndices(Expr formula, Expr when, Site site, Domain domain, Side? variable = null)
    {
        if (!HasLookup(formula))
        {
            return;
        }

        Judge(Prover.Defined(formula, domain.Region(when, variable), budget), site, "each index stays inside its lookup", at =>
        {
            bool IsOutside(Call call) => call.Function.Table is not null && new Tape(call).Evaluate(at).IsNaN;
            if (formula.Nodes().OfType<Call>().FirstOrDefault(IsOutside) is not { } lookup)
            {
                return new(Fault.Undefined, site, $"The formula is undefined{domain.At(at)}.");
            }

            string name = lookup.Function.Name.TrimEnd('[', ']');
            string message = $"The index of '{name}' is {new Tape(lookup[0]).Evaluate(at)}{domain.At(at)}. "
                + $"It must be a whole number from 0 to {lookup.Function.Table!.Count - 1}.";
            return new(Fault.Undefined, site, message, new UnmetCondition(lookup.Function.Domain!(lookup), at));
        });
    }

    /// <summary>Records an undecided proof, and throws the refutation of a failed one.</summary>
    public void Judge(Proof proof, Site site, string claim, Func<Wide[], Finding> refutation)
    {
        if (proof.Verdict == Verdict.Refuted)
        {
            throw new FaultException(refutation(proof.Witness!));
        }

        if (proof.Verdict == Verdict.Undecided)
        {
            LeaveOpen(site, claim);
        }
    }

    public void LeaveOpen(Site site, string claim)
    {
        const string Advice = "Simplify the formula or split the piece, or suppress this warning if you are sure.";
        Doubt ??= new(Fault.Undecided, site, $"That {claim} was neither proved nor refuted; it holds at every point tried. {Advice}");
    }

    private static UnmetCondition Unmet(Expr condition, Expr when, Wide[] witness) =>
        new(Functions.Or.Of(Functions.Not.Of(when), condition), witness);

    /// <summary>
    /// Moves a bound inward by two ulp if it is a numeral of full length, such as Math.PI. That stands for any number that rounds
    /// to it, so a formula need not hold in the last bit of its interval.
    /// </summary>
    private static Expr Inward(Expr bound, int direction)
    {
        const int ShortNumeral = 13, TwoUlps = -51;
        if (bound is not Number { Value: { IsFinite: true } value })
        {
            return bound;
        }

        bool isRounded = value == Wide.FromDecimal((double)value) && value != Wide.Parse(value.ToString(ShortNumeral));
        return isRounded ? value + (direction * Wide.Scale(Wide.Abs(value), TwoUlps)) : bound;
    }

    /// <summary>The range of a piece's own variable, the name of that variable, and what the formula is called.</summary>
    private static (Side Side, string Variable, string Name) VariableOf(Piece piece) => piece.Kind switch
    {
        PieceKind.Quantile => (new Side(0, 0, 1), "u", "quantile function"),
        PieceKind.Mass => (new Side(0, piece.From, piece.To, Integers: true), "k", "mass"),
        _ => (new Side(0, Inward(piece.From, 1), Inward(piece.To, -1)), "x", piece.Kind == PieceKind.Cdf ? "CDF" : "density"),
    };

    private void ProveShape(Piece piece, Domain domain)
    {
        (Side side, string variable, string name) = VariableOf(piece);
        Region region = domain.Region(piece.When, side);
        string Place(Wide[] at) => $"at {variable} = {at[0]}{domain.At(at)}";
        Judge(Prover.Defined(piece.Formula, region, budget), piece.Site, $"the {name} is defined throughout the piece", at => new(
            Fault.Undefined, piece.Site, $"The {name} is undefined {Place(at)}. Narrow the piece to where the formula has a value."));
        if (piece.Kind is PieceKind.Cdf or PieceKind.Quantile)
        {
            Judge(Prover.NonNegative(piece.Formula.Derivative(0), region, budget), piece.Site, $"the {name} never decreases", at => new(
                Fault.Decreasing,
                piece.Site,
                $"The {name} falls {Falls.Describe(piece.Formula, side, at, variable)}{domain.At(at)}. It must never decrease."));
            return;
        }

        Proof sign = Prover.NonNegative(piece.Formula, region, budget);
        Judge(sign, piece.Site, $"the {name} is never negative", at => new(
            Fault.Negative,
            piece.Site,
            $"The {name} is {sign.Value} {Place(at)}. It cannot be negative: correct the formula, or narrow the piece."));
    }

    private void ProveForAllInputs(Declaration declaration, Domain domain)
    {
        foreach (Piece piece in declaration.Pieces.Where(piece => piece.Family is not null))
        {
            foreach (Expr argument in piece.Family!.Arguments.Concat([piece.Family.Shift, piece.Family.Factor]).OfType<Call>())
            {
                ProveDefined(argument, piece.When, piece.Site, $"argument of {piece.Family.Name}", domain);
            }
        }

        foreach (Precondition precondition in declaration.Preconditions)
        {
            Finding broken = precondition.Otherwise;
            Judge(Prover.Holds(precondition.Condition, domain.Region(1), budget), broken.Site, "this argument stays in its range", at =>
                broken with
                {
                    Message = $"{broken.Message} This fails{domain.At(at)}.",
                    Remedy = new UnmetCondition(precondition.Condition, at),
                });
        }

        IEnumerable<Expr> whens = declaration.Atoms.Select(atom => atom.When).Concat(declaration.Pieces.Select(piece => piece.When));
        Expr covered = whens.Distinct().Aggregate((Expr)declaration.Populations.Count, (any, when) => Functions.Or.Of(any, when));
        Judge(Prover.Holds(covered, domain.Region(1), budget), Site.Model, "some piece applies for every input", at => new(
            Fault.Uncovered, Site.Model, $"No atom or piece applies{domain.At(at)}. Add one for that case, or widen a When condition."));

        foreach (Atom atom in declaration.Atoms)
        {
            ProveAmount(atom.Probability, atom.When, new(atom.Attribute, Argument.Probability), "probability", domain);
            ProveDefined(atom.Position, atom.When, new(atom.Attribute, Argument.Position), "position", domain);
        }

        foreach (Piece piece in declaration.Pieces)
        {
            ProveAmount(piece.Weight ?? 1, piece.When, new(piece.Site.Attribute, Argument.Weight), "weight", domain);

            // The ends of a whole family are in order whenever its arguments are valid.
            if (piece.Family is not { IsCut: false } && !piece.IsCutCheckedAtCall)
            {
                ProveOrder(piece, domain);
            }
        }
    }

    private void ProveOrder(Piece piece, Domain domain)
    {
        var site = new Site(piece.Site.Attribute);
        bool mayMeet = piece.Kind == PieceKind.Mass || piece.MayCollapse;
        Expr mended = BoundOrder.Of(piece.From, piece.To, mayMeet ? Functions.LessOrEqual : Functions.Less);
        foreach (Expr test in BoundOrder.Of(piece.From, piece.To, Functions.LessOrEqual).Conjuncts())
        {
            Judge(Prover.Holds(test, domain.Region(piece.When), budget), site, "the piece's bounds stay in order", at => new(
                Fault.Malformed,
                site,
                $"The piece's first bound is not less than its second{domain.At(at)}.",
                Unmet(mended, piece.When, at)));
        }
    }

    private void ProveAmount(Expr amount, Expr when, Site site, string name, Domain domain)
    {
        if (amount is Number)
        {
            return;
        }

        ProveDefined(amount, when, site, name, domain);
        Proof sign = Prover.NonNegative(amount, domain.Region(when), budget);
        Judge(sign, site, $"the {name} is never negative", at => new(
            Fault.Negative,
            site,
            $"The {name} is {sign.Value}{domain.At(at)}. It cannot be negative.",
            Unmet(Functions.LessOrEqual.Of(0, amount), when, at)));
    }

    private void ProveDefined(Expr formula, Expr when, Site site, string name, Domain domain)
    {
        if (formula is not Number)
        {
            Judge(Prover.Defined(formula, domain.Region(when), budget), site, $"the {name} is defined for every input", at =>
                new(Fault.Undefined, site, $"The {name} is undefined{domain.At(at)}."));
        }
    }
}
