using System.Globalization;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Formulas;

/// <summary>A constant.</summary>
internal sealed record Number : Expr
{
    public Number(Wide Value)
    {
        this.Value = Value;
        Fingerprint = Fingerprint.Of(Value);
    }

    public Wide Value { get; }

    public void Deconstruct(out Wide value) => value = Value;

    public bool Equals(Number? other) => base.Equals(other);

    public override int GetHashCode() => base.GetHashCode();

    public override string ToString() => ((double)Value).ToString("R", CultureInfo.InvariantCulture);
}

/// <summary>The value in a slot of the evaluation. A piece's own variable (x, k or u) is slot 0, and its inputs follow.</summary>
internal sealed record Variable : Expr
{
    public Variable(int Slot)
    {
        this.Slot = Slot;
        Fingerprint = Fingerprint.Of(nameof(Variable)).With((ulong)Slot);
        SlotMask = 1UL << Math.Min(Slot, LastMaskedSlot);
    }

    public int Slot { get; }

    public void Deconstruct(out int slot) => slot = Slot;

    public bool Equals(Variable? other) => base.Equals(other);

    public override int GetHashCode() => base.GetHashCode();

    public override string ToString() => FormattableString.Invariant($"x{Slot}");
}

/// <summary>An operator or a function, applied. Build one with <see cref="Function.Of"/>, which simplifies.</summary>
internal sealed record Call : Expr
{
    private const int LargestPrinted = 1000;

    public Call(Function Function, EquatableArray<Expr> Arguments)
    {
        this.Function = Function;
        this.Arguments = Arguments;
        Fingerprint = Function.Fingerprint;
        for (int i = 0; i < Arguments.Count; i++)
        {
            Expr argument = Arguments[i];
            Fingerprint = Fingerprint.With(argument.Fingerprint);
            Size = (int)Math.Min(int.MaxValue, (long)Size + argument.Size);
            Depth = Math.Max(Depth, argument.Depth + 1);
            SlotMask |= argument.SlotMask;
        }
    }

    public Function Function { get; }

    public EquatableArray<Expr> Arguments { get; }

    public Expr this[int index] => Arguments[index];

    public void Deconstruct(out Function function, out EquatableArray<Expr> arguments) => (function, arguments) = (Function, Arguments);

    /// <summary>The same function of changed arguments, simplified.</summary>
    public Expr Map(Func<Expr, Expr> change)
    {
        var arguments = new Expr[Arguments.Count];
        bool changed = false;
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = change(this[i]);
            changed |= !ReferenceEquals(arguments[i], this[i]);
        }

        return changed ? Function.Of(arguments) : this;
    }

    public bool Equals(Call? other) => base.Equals(other);

    public override int GetHashCode() => base.GetHashCode();

    public override string ToString() =>
        Size > LargestPrinted ? $"{Function.Name}(...)"
        : char.IsLetter(Function.Name[0]) ? $"{Function.Name}({string.Join(", ", Arguments)})"
        : Arguments.Count switch
        {
            1 => $"({Function.Name[0]}{this[0]})",
            2 => $"({this[0]} {Function.Name} {this[1]})",
            _ => $"({this[0]} ? {this[1]} : {this[2]})",
        };
}
