using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>Solves an equation for one slot by undoing its functions, outermost first.</summary>
/// <param name="slot">The unknown.</param>
/// <param name="near">A point, by slot, on the branch that is wanted.</param>
internal sealed class Solver(int slot, Wide[] near)
{
    private const int LargestEquation = 500;
    private const int MostRewrites = 8;

    private int rewrites;

    public Expr? Solve(Expr f, Expr target)
    {
        if (!f.Uses(slot) || f.Size > LargestEquation)
        {
            return null;
        }

        if (f is not Call call)
        {
            return target;
        }

        if (call.Arguments.Count(argument => argument.Uses(slot)) == 1)
        {
            return Undo(call, target);
        }

        rewrites++;
        return rewrites > MostRewrites ? null : Rational(call, target) ?? Refactored(call, target);
    }

    private Wide At(Expr formula) => new Tape(formula).Evaluate(near);

    private Expr? Undo(Call call, Expr y)
    {
        Function f = call.Function;
        if (f.Arity == 1)
        {
            return f.Inverse is null ? null : Solve(call[0], f.Inverse(y, At(call[0])));
        }

        bool first = call[0].Uses(slot);
        (Expr unknown, Expr other) = first ? (call[0], call[1]) : (call[1], call[0]);
        Expr? value = f == Add ? y - other
            : f == Subtract ? (first ? y + other : other - y)
            : f == Multiply ? y / other
            : f == Divide ? (first ? y * other : other / y)
            : f != Power ? null
            : first ? RootOf(y, other, unknown) : Log.Of(y) / Log.Of(other);
        return value is null ? null : Solve(unknown, value);
    }

    private Expr RootOf(Expr y, Expr exponent, Expr @base)
    {
        if (exponent is Number { Value: var n } && Rounding.IsWhole(n) && !Rounding.IsEven(n))
        {
            return n == -1 ? 1 / y : n == 3 ? Cbrt.Of(y) : Sign.Of(y) * Power.Of(Abs.Of(y), 1 / n);
        }

        // In 1 - (1 - x)^b the 1s cancel on the way back, which log1p and expm1 can see only through an exponential.
        Expr size = IsShifted(@base) && IsShifted(y) && !exponent.Is(2) ? Exp.Of(Log.Of(y) / exponent) : Power.Of(y, 1 / exponent);
        return At(@base).Sign < 0 ? -size : size;
    }

    /// <summary>Whether a formula adds 1 to something, or subtracts something from 1 or 1 from it.</summary>
    private static bool IsShifted(Expr formula) => Algebra.IsSum(formula) && ((Call)formula).Arguments.Any(argument => argument.Is(1));

    /// <summary>
    /// Solves a ratio of polynomials of degree 2 at most, in some part of the formula that holds every occurrence of the slot.
    /// </summary>
    private Expr? Rational(Call f, Expr y)
    {
        // The part stands in a slot of its own, past all that the equation uses.
        var part = new Variable(f.Nodes().Concat(y.Nodes()).OfType<Variable>().Max(variable => variable.Slot) + 1);
        foreach (Expr inner in f.Nodes().Where(node => node.Uses(slot) && node != f).Reverse())
        {
            Expr outer = f.Rewrite(node => node == inner ? part : IsSquareOf(node, inner) ? Square(part) : null);
            if (outer.Uses(slot))
            {
                continue;
            }

            (Expr above, Expr below) = outer.As(Divide) is { } ratio ? (ratio[0], ratio[1]) : (outer, Expr.One);
            Expr Slope() => outer.Derivative(part.Slot).Substitute(other => other == part.Slot ? inner : null) * below;
            Expr? value = Algebra.Coefficients(above - (y * below), part.Slot, 2) switch
            {
                [var c, var b] => -c / b,
                [var c, var b, var a] => Quadratic(a, b, c, inner, Slope()),
                _ => null,
            };
            if (value is not null && Solve(inner, value) is { } solution)
            {
                return solution;
            }
        }

        return null;
    }

    /// <summary>Whether the node is the square of a power or an exponential, as exp(-2x) is of exp(-x).</summary>
    private bool IsSquareOf(Expr node, Expr inner)
    {
        static bool IsPower(Expr e) => e.As(Exp) is not null || e.As(Power) is not null || e.As(Sqrt) is not null || e is Variable;
        if (!node.Uses(slot) || !IsPower(node) || !IsPower(inner))
        {
            return false;
        }

        return new Factoring().Factor(node / Square(inner)) is { Factors: [] } ratio && Rounding.AreClose(ratio.Coefficient, 1);
    }

    /// <summary>The root of a t^2 + b t + c at which 2at + b has the sign of the slope, in the form that does not cancel.</summary>
    private Expr Quadratic(Expr a, Expr b, Expr c, Expr t, Expr slope)
    {
        int side = At(slope).Sign < 0 ? -1 : 1;
        if (b.Is(0))
        {
            return (At(t).Sign < 0 ? -1 : 1) * Sqrt.Of(-c / a);
        }

        Expr root = side * Sqrt.Of(Max.Of(Square(b) - (4 * a * c), 0));
        return Conditional.Of(Less.Of(0, side * b), -2 * c / (b + root), (root - b) / (2 * a));
    }

    /// <summary>Tries again on a form in which the slot occurs less often: x * x, or a * x + b * x.</summary>
    private Expr? Refactored(Call f, Expr y)
    {
        var factoring = new Factoring();
        Product product = factoring.Factor(f);
        Expr rest = product.Where(factor => !factor.Base.Uses(slot)).ToExpr();
        Product moving = product.Where(factor => factor.Base.Uses(slot)).WithCoefficient(1);
        if (Algebra.Occurrences(moving.ToExpr(), slot) < Algebra.Occurrences(f, slot))
        {
            return Solve(moving.ToExpr(), y / rest);
        }

        // x / sqrt(1 + x^2) is a ratio of polynomials once it is squared, and x^a / (1 - x)^a once its root is taken.
        Wide least = moving.Factors.Select(factor => Wide.Abs(factor.Exponent)).DefaultIfEmpty(1).Min();
        bool hasExponential = Array.Exists(moving.Factors, factor => factor.IsExponential);
        if (least == 1 || hasExponential || moving.Raise(1 / least).ToExpr() is not Call raised)
        {
            return null;
        }

        Expr? solution = Rational(raised, Power.Of(y / rest, 1 / least));

        // Squaring forgets the sign of a bare x, which is that of the right-hand side.
        bool hasBareUnknown = Array.Exists(moving.Factors, factor => factor.Base is Variable && factor.Exponent == 1);
        if (solution is not null && least == 0.5 && hasBareUnknown && IsEven(raised))
        {
            return Sign.Of(y / rest) * Abs.Of(solution);
        }

        return solution;
    }

    private bool IsEven(Expr formula)
    {
        Expr mirrored = formula.Substitute(other => other == slot ? -new Variable(slot) : null);
        return new Factoring().Factor(formula / mirrored).Factors.Length == 0;
    }
}
