using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Laws.Images;

/// <summary>
/// A law on evenly spaced values that are too many to list, as money in cents is. A spread count has steps of 1, so the law is
/// rewritten as that of its number of <paramref name="Steps"/>, and only draws and answers are put on the <paramref name="Grid"/>.
/// </summary>
internal sealed record SteppedCount(Declaration Steps, ValueGrid Grid)
{
    /// <summary>The law in steps, or null if it has no scaled count that is spread, or has values off that count's grid.</summary>
    public static SteppedCount? Of(Declaration law, Budget budget)
    {
        var rewriter = new Rewriter(budget);
        return rewriter.GridOf(law, isScaled: false) is { IsUnit: false } grid && rewriter.InSteps(law, grid) is { } steps
            ? new(steps, grid)
            : null;
    }

    private sealed class Rewriter(Budget budget)
    {
        private static readonly Expr X = new Variable(0);
        private static readonly Function[] KeepLines = [Add, Subtract, Negate, Multiply, Divide, Min, Max, Abs, Conditional];

        /// <summary>One precision for every caller, so that a sampler and its queries decide alike.</summary>
        private static readonly Precision Probing = Precision.ForTails(ModelSpec.DefaultTolerance);

        private readonly Dictionary<Piece, bool> spread = [];

        /// <summary>
        /// The grid of the first spread count in a law. To learn whether a count is spread takes building it, so that is asked only
        /// of one that <paramref name="isScaled"/> by a formula around it.
        /// </summary>
        public ValueGrid? GridOf(Declaration law, bool isScaled) =>
            law.Pieces.Select(piece => GridOf(piece, isScaled)).FirstOrDefault(grid => grid is not null);

        /// <summary>The law of the k of a draw, or null if some value is off the grid.</summary>
        public Declaration? InSteps(Declaration law, ValueGrid grid)
        {
            if (law.Populations.Count > 0 || !law.Atoms.All(atom => grid.Holds(Declaration.ValueOf(atom.Position))))
            {
                return null;
            }

            Piece[] pieces = [.. law.Pieces.Select(piece => InSteps(piece, grid)).OfType<Piece>()];
            Atom[] atoms = [.. law.Atoms.Select(atom => atom with { Position = IndexOf(atom.Position, grid) })];
            return pieces.Length == law.Pieces.Count ? law with { Atoms = atoms, Pieces = pieces } : null;
        }

        private static Expr IndexOf(Expr constant, ValueGrid grid) => grid.IndexOf(Declaration.ValueOf(constant));

        /// <summary>The operands that have the unit of the result, so that to scale them all is to scale it.</summary>
        private static IReadOnlyList<Declaration> Terms(Derivation? derivation) => derivation switch
        {
            Combination { Combiner: not (Combiner.Multiply or Combiner.Divide) } or OrderStatistic => derivation.Operands,
            RepeatedSum sum => [sum.Term],
            _ => [],
        };

        private ValueGrid? GridOf(Piece piece, bool isScaled)
        {
            if (piece.Derivation is Image image && IsLinear(image.Formula) && Lines(image.Formula) is { } lines)
            {
                bool scales = !lines.TrueForAll(line => line.Slope.IsZero || new ValueGrid(Wide.Abs(line.Slope), line.Shift).IsUnit);
                List<Line> sloped = [.. lines.Where(line => !line.Slope.IsZero).OrderBy(line => Wide.Abs(line.Slope))];
                return sloped is [var gentlest, ..] && GridOf(image.Operand, isScaled || scales) is { } inner
                    ? new(Wide.Abs(gentlest.Slope) * inner.Step, gentlest.Shift + (gentlest.Slope * inner.Origin))
                    : null;
            }

            ValueGrid? ofTerms = Terms(piece.Derivation).Select(term => GridOf(term, false)).FirstOrDefault(grid => grid is not null);
            return ofTerms ?? (isScaled && piece.IsCount && IsSpread(piece) ? ValueGrid.Unit : null);
        }

        private Piece? InSteps(Piece piece, ValueGrid grid)
        {
            bool isPlainCount = piece.IsCount && GridOf(piece, isScaled: false) is null;
            if (isPlainCount && grid.IsUnit)
            {
                return piece;
            }

            if (isPlainCount)
            {
                var whole = new Image(piece.Site, PieceAlgebra.Only(piece with { Weight = 1 }), X);
                return piece.Weight is null || InSteps(whole, ValueGrid.Unit, grid) is not { } steps ? null
                    : Piece.Of(steps with { IsWhole = true }) with { Weight = piece.Weight, When = piece.When };
            }

            return InSteps(piece.Derivation, grid) is not { } derivation ? null : piece with
            {
                From = IndexOf(piece.From, grid),
                To = IndexOf(piece.To, grid),
                Derivation = derivation with { IsWhole = true },
            };
        }

        private Derivation? InSteps(Derivation? derivation, ValueGrid grid)
        {
            if (derivation is Image image)
            {
                return IsLinear(image.Formula) ? InSteps(image, GridOf(image.Operand, isScaled: false) ?? ValueGrid.Unit, grid) : null;
            }

            // Each term of a total would bring an origin of its own.
            Declaration?[] terms = grid.Origin.IsZero ? [.. Terms(derivation).Select(term => InSteps(term, grid))] : [];
            return (derivation, terms) switch
            {
                (Combination both, [{ } left, { } right]) => both with { Left = left, Right = right },
                (RepeatedSum sum, [{ } term]) => sum with { Term = term },
                (OrderStatistic order, [{ } operand]) => order with { Operand = operand },
                _ => null,
            };
        }

        /// <summary>The image that takes the k of its operand on one grid to the k of its result on another.</summary>
        private Image? InSteps(Image image, ValueGrid inner, ValueGrid grid)
        {
            Expr value = PieceAlgebra.At(image.Formula, inner.ValueFormula());
            bool StaysOnGrid(Line line) => line.Slope.IsZero ? grid.Holds(line.Shift)
                : grid.IndexOf(line.Shift).IsInteger && ValueGrid.AsWhole(line.Slope / grid.Step) is not null;
            return Lines(value)?.TrueForAll(StaysOnGrid) == true && InSteps(image.Operand, inner) is { } operand
                ? image with { Operand = operand, Formula = (value - grid.Origin) / grid.Step }
                : null;
        }

        /// <summary>Whether a formula has only the operations of straight lines and of choices between them.</summary>
        private static bool IsLinear(Expr formula) =>
            formula.Nodes().OfType<Call>().All(call => KeepLines.Contains(call.Function) || IsComparison(call.Function));

        /// <summary>The lines that a formula follows, with a level one for each whole number at a break; or null if it bends.</summary>
        private List<Line>? Lines(Expr formula)
        {
            var lines = new List<Line>();
            foreach (Branch branch in Branch.Of(formula, Wide.NegativeInfinity, Wide.PositiveInfinity, budget))
            {
                Line? line = branch.IsFlat ? new(branch.Inside, 0)
                    : Algebra.Coefficients(branch.Formula, 0, 1) is [Number shift, Number slope] ? new(shift.Value, slope.Value)
                    : null;
                if (line is not { Shift.IsFinite: true, Slope.IsFinite: true })
                {
                    return null;
                }

                lines.Add(line);
                if (ValueGrid.AsWhole(branch.From) is { } k)
                {
                    lines.Add(new(Declaration.ValueOf(PieceAlgebra.At(formula, k)), 0));
                }
            }

            return lines;
        }

        private bool IsSpread(Piece count)
        {
            if (!spread.TryGetValue(count, out bool isSpread))
            {
                spread[count] = isSpread = LawBuilder.Build(PieceAlgebra.Only(count with { Weight = 1 }), Probing, budget).Floored;
            }

            return isSpread;
        }
    }

    private sealed record Line(Wide Shift, Wide Slope);
}
