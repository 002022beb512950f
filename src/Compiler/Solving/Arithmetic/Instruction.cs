using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>One call in a formula, from the registers of its arguments to that of its result. Missing arguments repeat the last.</summary>
internal readonly unsafe struct Instruction
{
    /// <summary>Gives an input as the decimal that it stands for, so that an input of 0.1 equals the 0.1 of a condition.</summary>
    public static readonly Function AsDecimal = new("decimal", input => Wide.FromDecimal((double)input), range => range);

    private static readonly Dictionary<Function, Shortcut> Shortcuts = new()
    {
        [Functions.Add] = Shortcut.Add,
        [Functions.Subtract] = Shortcut.Subtract,
        [Functions.Multiply] = Shortcut.Multiply,
        [Functions.Divide] = Shortcut.Divide,
        [Functions.Negate] = Shortcut.Negate,
        [Functions.Conditional] = Shortcut.Choose,
    };

    /// <summary>The functions that have a form in doubles. A formula that calls any other is evaluated in wide numbers.</summary>
    private static readonly Dictionary<Function, Func<Ball, Ball, Ball>> OnBalls = new()
    {
        [Functions.Power] = (a, b) => BallMath.Power(a, b),
        [Functions.Sqrt] = (a, _) => BallMath.Sqrt(a),
        [Functions.Cbrt] = (a, _) => BallMath.Cbrt(a),
        [Functions.Exp] = (a, _) => BallMath.Exp(a),
        [Functions.Expm1] = (a, _) => BallMath.Expm1(a),
        [Functions.Log] = (a, _) => BallMath.Log(a),
        [Functions.Log1p] = (a, _) => BallMath.Log1p(a),
        [Functions.Sin] = (a, _) => BallMath.Sin(a),
        [Functions.Cos] = (a, _) => BallMath.Cos(a),
        [Functions.Tan] = (a, _) => BallMath.Tan(a),
        [Functions.Asin] = (a, _) => BallMath.Asin(a),
        [Functions.Acos] = (a, _) => BallMath.Acos(a),
        [Functions.Atan] = (a, _) => BallMath.Atan(a),
        [Functions.Sinh] = (a, _) => BallMath.Sinh(a),
        [Functions.Cosh] = (a, _) => BallMath.Cosh(a),
        [Functions.Tanh] = (a, _) => BallMath.Tanh(a),
        [Functions.Asinh] = (a, _) => BallMath.Asinh(a),
        [Functions.Acosh] = (a, _) => BallMath.Acosh(a),
        [Functions.Atanh] = (a, _) => BallMath.Atanh(a),
        [Functions.Erf] = (a, _) => BallMath.Erf(a),
        [Functions.Erfc] = (a, _) => BallMath.Erfc(a),
        [Functions.NormalCdf] = (a, _) => BallMath.NormalCdf(a),
        [Functions.Gamma] = (a, _) => BallMath.Gamma(a),
        [Functions.LogGamma] = (a, _) => BallMath.LogGamma(a),
        [Functions.Polygamma] = (order, a) => order.Value == 0 ? BallMath.Digamma(a) : Ball.Unknown,
        [Functions.Beta] = (a, b) => BallMath.Beta(a, b),
        [Functions.Choose] = (n, k) => BallMath.Choose(n, k),
        [Functions.Abs] = (a, _) => BallMath.Abs(a),
        [Functions.Sign] = (a, _) => BallMath.Sign(a),
        [Functions.Floor] = (a, _) => BallMath.Floor(a),
        [Functions.Min] = (a, b) => BallMath.Min(a, b),
        [Functions.Max] = (a, b) => BallMath.Max(a, b),
        [Functions.Less] = (a, b) => IsOrdered(a, b, below: 1, equal: 0),
        [Functions.LessOrEqual] = (a, b) => IsOrdered(a, b, below: 1, equal: 1),
        [Functions.Equal] = (a, b) => IsOrdered(a, b, below: 0, equal: 1),
        [Functions.Not] = (a, _) => Choose(a, 0, 1),
        [Functions.And] = (a, b) => Choose(a, Choose(b, 1, 0), 0),
        [Functions.Or] = (a, b) => Choose(a, 1, Choose(b, 1, 0)),
        [AsDecimal] = (a, _) => Math.Floor(a.Value) == a.Value ? a : Ball.Rounded(a.Value, 0),
    };

    private readonly Function function;
    private readonly Func<Ball, Ball, Ball>? onBalls;
    private readonly Shortcut shortcut;
    private readonly int a, b, c;

    /// <param name="call">The call.</param>
    /// <param name="registers">The register of each subexpression.</param>
    public Instruction(Call call, Dictionary<Expr, int> registers)
    {
        int last = call.Arguments.Count - 1;
        function = call.Function;
        (a, b, c) = (registers[call[0]], registers[call[Math.Min(1, last)]], registers[call[last]]);
        Result = registers[call];
        shortcut = ShortcutOf(call);
        OnBalls.TryGetValue(function, out Func<Ball, Ball, Ball>? known);
        onBalls = function.Table is { } table ? Lookup([.. table.Select(Ball.Of)]) : known;
    }

    /// <summary>The operations that are too cheap to go through a delegate.</summary>
    private enum Shortcut
    {
        None,
        Add,
        Subtract,
        Multiply,
        Divide,
        Negate,
        Square,
        Choose,
        VariableMinus,
        MinusVariable,
    }

    public int Result { get; }

    /// <summary>
    /// Runs steps in doubles. The variable is <paramref name="origin"/> + <paramref name="offset"/>. A difference such as x - m takes
    /// the origin from m first, and so keeps the digits of a small offset that x itself has lost.
    /// </summary>
    public static void Run(Instruction[] steps, Register* registers, Ball origin, Ball offset)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly Instruction step = ref steps[i];
            Ball a = registers[step.a].Quick, b = registers[step.b].Quick;
            registers[step.Result].Quick = step.shortcut switch
            {
                Shortcut.Add => a + b,
                Shortcut.Subtract => a - b,
                Shortcut.Multiply => a * b,
                Shortcut.Divide => a / b,
                Shortcut.Negate => -a,
                Shortcut.Square => a * a,
                Shortcut.Choose => Choose(a, b, registers[step.c].Quick),
                Shortcut.VariableMinus => origin - b + offset,
                Shortcut.MinusVariable => a - origin - offset,
                _ => step.onBalls?.Invoke(a, b) ?? Ball.Unknown,
            };
        }
    }

    /// <summary>
    /// Runs steps in wide numbers. With <paramref name="asMeant"/>, what is only rounding is taken out, as for constants.
    /// </summary>
    public static void RunExactly(Instruction[] steps, Register* registers, bool asMeant)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly Instruction step = ref steps[i];
            Wide a = registers[step.a].Exact, b = registers[step.b].Exact, c = registers[step.c].Exact;
            registers[step.Result].Exact = step.shortcut == Shortcut.Square ? a * a
                : asMeant ? step.function.Fold(a, b, c)
                : step.function.Value(a, b, c);
        }
    }

    private static Shortcut ShortcutOf(Call call)
    {
        if (call.Function == Functions.Power && call[1].Is(2))
        {
            return Shortcut.Square;
        }

        if (call.Function == Functions.Subtract && call[0].Uses(0) != call[1].Uses(0))
        {
            return call[0] is Variable { Slot: 0 } ? Shortcut.VariableMinus
                : call[1] is Variable { Slot: 0 } ? Shortcut.MinusVariable
                : Shortcut.Subtract;
        }

        return Shortcuts.TryGetValue(call.Function, out Shortcut known) ? known : Shortcut.None;
    }

    private static Func<Ball, Ball, Ball> Lookup(Ball[] table) => (index, _) =>
    {
        bool isIndex = index.Radius == 0 && index.Value >= 0 && index.Value < table.Length && Math.Floor(index.Value) == index.Value;
        return isIndex ? table[(int)index.Value] : Ball.Unknown;
    };

    private static Ball Choose(Ball condition, Ball then, Ball otherwise) =>
        !condition.HasCertainSign ? Ball.Unknown : condition.Value == 0 ? otherwise : then;

    private static Ball IsOrdered(Ball a, Ball b, double below, double equal)
    {
        double order = BallMath.Order(a, b);
        return order < 0 ? below : order == 0 ? equal : order > 0 ? 0 : Ball.Unknown;
    }
}

/// <summary>The value of one subexpression in doubles, and in wide numbers once those have been asked for.</summary>
internal struct Register
{
    public Ball Quick;
    public Wide Exact;
}
