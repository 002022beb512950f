using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>
/// A formula as a tree. Nodes compare by structure. Truth values are the numbers 1 and 0. The operators and
/// <c>Function.Of</c> build nodes in simplified form, with constants folded.
/// </summary>
internal abstract record Expr
{
    /// <summary>Slots from this one on share the last bit of <see cref="SlotMask"/>.</summary>
    protected const int LastMaskedSlot = 63;

    public static Expr Zero { get; } = new Number(Wide.Zero);

    public static Expr One { get; } = new Number(Wide.One);

    public Fingerprint Fingerprint { get; protected init; }

    /// <summary>The number of nodes, with shared ones counted at each use, up to <see cref="int.MaxValue"/>.</summary>
    public int Size { get; protected init; } = 1;

    public int Depth { get; protected init; } = 1;

    /// <summary>One bit for each slot that the formula reads.</summary>
    public ulong SlotMask { get; protected init; }

    public bool UsesSeveral => (SlotMask & (SlotMask - 1)) != 0;

    public static implicit operator Expr(double value) => new Number(value);

    public static implicit operator Expr(Wide value) => new Number(value);

    public static Expr operator +(Expr a, Expr b) => Functions.Add.Of(a, b);

    public static Expr operator -(Expr a, Expr b) => Functions.Subtract.Of(a, b);

    public static Expr operator *(Expr a, Expr b) => Functions.Multiply.Of(a, b);

    public static Expr operator /(Expr a, Expr b) => Functions.Divide.Of(a, b);

    public static Expr operator -(Expr a) => Functions.Negate.Of(a);

    /// <summary>Whether this is the constant <paramref name="value"/>.</summary>
    public bool Is(double value) => this is Number number && number.Value == value;

    /// <summary>This node, if it is a call of <paramref name="function"/>.</summary>
    public Call? As(Function function) => this is Call call && call.Function == function ? call : null;

    public bool Uses(int slot) => slot < LastMaskedSlot
        ? ((SlotMask >> slot) & 1) != 0
        : SlotMask >> LastMaskedSlot != 0 && Nodes().Any(node => node is Variable variable && variable.Slot == slot);

    /// <summary>The derivative between jumps, with terms that cancel taken out, so that it keeps its digits far into the tails.</summary>
    public Expr Derivative(int slot) => Differentiation.Stable(this, slot);

    /// <summary>Puts formulas in place of slots, and simplifies again. Null keeps a slot.</summary>
    public Expr Substitute(Func<int, Expr?> replacement) =>
        Rewrite(node => node is Variable variable ? replacement(variable.Slot) : null);

    /// <summary>Puts formulas in place of subexpressions, outermost first, and simplifies again. Null looks further in.</summary>
    public Expr Rewrite(Func<Expr, Expr?> replacement)
    {
        // In a small tree, visiting a shared node twice is cheaper than remembering it.
        const int SmallTree = 64;
        return Rewrite(replacement, Size > SmallTree ? [] : null);
    }

    /// <summary>The distinct subexpressions, each after its arguments; the last is this one.</summary>
    public IEnumerable<Expr> Nodes()
    {
        var nodes = new List<Expr>();
        Collect(nodes, []);
        return nodes;
    }

    /// <summary>Where each function in the formula is not smooth.</summary>
    public IEnumerable<Break> Breaks() => Nodes().OfType<Call>().SelectMany(call => call.Function.Breaks?.Invoke(call) ?? []);

    /// <summary>Whether the form alone shows that the formula has a value everywhere.</summary>
    public bool IsTotal() => Nodes().All(node => node switch
    {
        Number number => number.Value.IsFinite,

        // Of the quotients, only 0 / 0 has no value.
        Call call when call.Function == Functions.Divide => call.Arguments.Any(argument => argument is Number { Value.IsZero: false }),
        Call call => call.Function.Domain?.Invoke(call).Is(1) ?? true,
        _ => true,
    });

    public virtual bool Equals(Expr? other) => other is not null && Fingerprint == other.Fingerprint;

    public override int GetHashCode() => Fingerprint.GetHashCode();

    private Expr Rewrite(Func<Expr, Expr?> replacement, Dictionary<Expr, Expr>? done)
    {
        if (this is not Call call)
        {
            return replacement(this) ?? this;
        }

        if (done is not null && done.TryGetValue(this, out Expr? known))
        {
            return known;
        }

        Expr result = replacement(this) ?? call.Map(argument => argument.Rewrite(replacement, done));
        done?.Add(this, result);
        return result;
    }

    private void Collect(List<Expr> nodes, HashSet<Expr> seen)
    {
        if (!seen.Add(this))
        {
            return;
        }

        for (int i = 0; this is Call call && i < call.Arguments.Count; i++)
        {
            call[i].Collect(nodes, seen);
        }

        nodes.Add(this);
    }
}
