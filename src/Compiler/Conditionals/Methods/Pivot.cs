using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Conditionals;

/// <summary>Writes a variable, or its logarithm, as shift + scale * Y. Y is a pivot: its law is free of some of the inputs.</summary>
/// <param name="Shift">A formula of the inputs.</param>
/// <param name="Scale">A formula of the inputs that is not negative.</param>
/// <param name="Logarithmic">Whether it is the logarithm of the variable that is shifted and scaled.</param>
/// <param name="Removed">The inputs that the law of Y does not depend on.</param>
/// <param name="Reference">The values that the removed inputs are given to find the law of Y.</param>
internal sealed record Pivot(Expr Shift, Expr Scale, bool Logarithmic, IReadOnlyList<Axis> Removed, Probe Reference)
{
    /// <summary>Loose enough for the quadrature's error. The sampler is verified afterwards.</summary>
    private const double Agreement = 1e-7;

    /// <summary>Wide numbers lose this share in a shift and a scale, so a law that is narrower says nothing of its shape.</summary>
    private const double Resolution = 1e-20;

    private static readonly double[] Levels = [0.031, 0.21, 0.47, 0.73, 0.956];

    /// <summary>A few quantiles in increasing order, by which the shapes of laws are compared.</summary>
    public static Wide[] Quantiles(Law law, bool logarithmic = false) =>
        [.. Levels.Select(u => logarithmic ? WideMath.Log(law.Invert(u)) : law.Invert(u))];

    public static bool Agree(Wide[] a, Wide[] b)
    {
        Wide allowed = Agreement * (a[a.Length - 1] - a[0]);
        return a.Zip(b, (x, y) => Wide.Abs(x - y) + (Resolution * Wide.Abs(x))).All(gap => gap < allowed);
    }

    /// <summary>The law of the logarithm of the variable.</summary>
    public static Declaration InLogarithm(Declaration declaration)
    {
        Expr y = new Variable(0), x = Functions.Exp.Of(y);
        Expr Bound(Expr bound) => bound is Number { Value.Sign: <= 0 } ? double.NegativeInfinity : Functions.Log.Of(bound);
        Piece[] pieces = [.. declaration.Pieces.Select(piece => piece.Transformed(x, x, value => Functions.Log.Of(value), Bound))];
        Expr Simplified(Expr formula) => formula.Rewrite(part => part.As(Functions.Log) is { } log && log[0] == x ? y : null);
        return (declaration with { Pieces = pieces }).Rewrite(Simplified);
    }

    /// <summary>The law of Y.</summary>
    public Declaration Standardize(Declaration declaration)
    {
        Expr AtReference(Expr formula) =>
            formula.Substitute(slot => Removed.Any(axis => axis.Slot == slot) ? new Number(Reference.Values[slot - 1]) : null);
        Expr shift = AtReference(Shift), scale = AtReference(Scale);
        Expr Standard(Expr value) => (value - shift) / scale;

        // Bounds at the shift, and one scale above it, are recognized by their form, so that they read no input afterwards.
        Expr Bound(Expr bound) => bound switch
        {
            Number { Value.IsFinite: false } => bound,
            _ when bound == shift => 0,
            _ when bound - shift == scale => 1,
            _ => Standard(bound),
        };

        Declaration reference = (Logarithmic ? InLogarithm(declaration) : declaration).Rewrite(AtReference);
        Expr x = shift + (scale * new Variable(0));
        Piece[] pieces = [.. reference.Pieces.Select(piece => piece.Transformed(x, scale, Standard, Bound))];
        return reference with { Pieces = pieces, Preconditions = [] };
    }

    /// <summary>The variable as a formula of Y, in slot 0, and the inputs.</summary>
    public Expr Restore()
    {
        Expr value = Shift + (Scale * new Variable(0));
        return Logarithmic ? Functions.Exp.Of(value) : value;
    }
}
