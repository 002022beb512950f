using System.Runtime.CompilerServices;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Formulas;

/// <summary>What a function does where the argument of a <see cref="Break"/> reaches its level.</summary>
internal enum BreakKind
{
    /// <summary>It is continuous, but not smooth.</summary>
    Kink,

    Pole,

    Jump,
}

/// <summary>
/// A function is not smooth where <paramref name="Argument"/> is 0, or with <paramref name="Periodic"/> any whole
/// number up to <paramref name="Greatest"/>.
/// </summary>
internal readonly record struct Break(Expr Argument, BreakKind Kind, bool Periodic = false, double Greatest = double.PositiveInfinity);

/// <summary>One row of <see cref="Functions"/>: all that the compiler knows about an operator or a function.</summary>
internal sealed class Function
{
    public Function(string name, Func<Wide, Wide> value, Func<Interval, Interval> enclose)
        : this(name, 1, (a, _, _) => value(a), (a, _, _) => enclose(a))
    {
    }

    public Function(string name, Func<Wide, Wide, Wide> value, Func<Interval, Interval, Interval> enclose)
        : this(name, 2, (a, b, _) => value(a, b), (a, b, _) => enclose(a, b))
    {
    }

    public Function(string name, int arity, Func<Wide, Wide, Wide, Wide> value, Func<Interval, Interval, Interval, Interval> enclose)
    {
        Name = name;
        Arity = arity;
        Value = value;
        Enclose = enclose;
        Fingerprint = Fingerprint.Of(name);
    }

    public string Name { get; }

    public int Arity { get; }

    public Fingerprint Fingerprint { get; init; }

    /// <summary>For a lookup: its values, by index.</summary>
    public IReadOnlyList<Wide>? Table { get; init; }

    /// <summary>The value. Arguments past the arity are ignored.</summary>
    public Func<Wide, Wide, Wide, Wide> Value { get; }

    /// <summary>Bounds on the values that the function takes where it is defined.</summary>
    public Func<Interval, Interval, Interval, Interval> Enclose { get; }

    /// <summary>The work of one evaluation, in the units of a budget.</summary>
    public int Cost { get; init; } = 1;

    /// <summary>Whether later arguments count only for some values of the first, so that they may be undefined.</summary>
    public bool ShortCircuits { get; init; }

    /// <summary>The value with what is only rounding taken out, as in sin(pi), given the first two arguments.</summary>
    public Func<Wide, Wide, Wide>? Intended { get; init; }

    /// <summary>For a function whose zeros come from cancellation: the size of what cancels, given the first argument.</summary>
    public Func<Wide, Wide>? TermSize { get; init; }

    /// <summary>The value where it, or an argument, is beyond the range of a wide number.</summary>
    public Func<Extended, Extended, Extended>? Beyond { get; init; }

    /// <summary>A simpler form of a call, or null.</summary>
    public Func<Expr[], Expr?>? Simplify { get; init; }

    /// <summary>The derivative of a function of one argument, at that argument.</summary>
    public Func<Expr, Expr>? Slope { get; init; }

    /// <summary>The derivative of a call, given those of its arguments. With neither this nor a slope, it is 0.</summary>
    public Func<Call, Expr[], Expr>? Derive { get; init; }

    /// <summary>An antiderivative of a function of one argument, at that argument.</summary>
    public Func<Expr, Expr>? Integral { get; init; }

    /// <summary>The condition under which a call has a value, which may be infinite.</summary>
    public Func<Call, Expr>? Domain { get; init; }

    public Func<Call, Break[]>? Breaks { get; init; }

    /// <summary>For a step or a bell: what is 0 in the middle of it.</summary>
    public Func<Call, Expr>? Centre { get; init; }

    /// <summary>1 if a function of one argument increases throughout, -1 if it decreases.</summary>
    public int Direction { get; init; }

    /// <summary>A formula with the same sign and the same zeros as the call.</summary>
    public Func<Call, Expr>? SignOf { get; init; }

    /// <summary>Formulas such that the call is not negative where none of them is.</summary>
    public Func<Call, Expr[]>? PositiveGiven { get; init; }

    /// <summary>For a periodic function: what is a whole number at its zeros.</summary>
    public Func<Call, Expr>? HalfTurns { get; init; }

    /// <summary>Whether whole arguments give a whole value.</summary>
    public bool KeepsWhole { get; init; }

    /// <summary>The argument at which a function of one argument has a value, on the branch through a given argument.</summary>
    public Func<Expr, Wide, Expr>? Inverse { get; init; }

    /// <summary>The function in run-time operations, if it has a branch-free form.</summary>
    public Func<ProgramBuilder, Node[], Node>? Lower { get; init; }

    /// <summary>Applies the function, folding constants and simplifying.</summary>
    public Expr Of(params Expr[] arguments)
    {
        if (arguments.Length != Arity)
        {
            throw new ArgumentException($"Wrong number of arguments for {Name}.", nameof(arguments));
        }

        // Rules that undid each other would overflow the stack, and end the compiler's process with it.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool constant = true;
        for (int i = 0; i < arguments.Length; i++)
        {
            constant &= arguments[i] is Number;
            if (arguments[i] is Number { Value.IsNaN: true } && (i == 0 || !ShortCircuits))
            {
                return arguments[i];
            }
        }

        return constant
            ? Fold(((Number)arguments[0]).Value, ((Number)arguments[Math.Min(1, Arity - 1)]).Value, ((Number)arguments[Arity - 1]).Value)
            : Simplify?.Invoke(arguments) ?? new Call(this, arguments);
    }

    /// <summary>The value as the author of the formula meant it.</summary>
    public Wide Fold(Wide a, Wide b, Wide c) => Intended is null ? Value(a, b, c) : Intended(a, b);

    public override string ToString() => Name;
}
