using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Solving;

/// <summary>What a stored node starts with. A number from 0 up is instead the place of a node that was written before.</summary>
internal enum NodeTag
{
    Absent = -1,
    Number = -2,
    Variable = -3,
    Call = -4,
    Lookup = -5,
}

/// <summary>
/// Writes formulas in prefix order, each distinct subexpression once, with functions by name and constants to the last bit.
/// </summary>
internal sealed class FormulaWriter(FieldWriter text)
{
    private readonly Dictionary<Expr, int> written = [];

    public FieldWriter Add(params Expr?[] formulas)
    {
        foreach (Expr? formula in formulas)
        {
            if (formula is null)
            {
                text.Add((int)NodeTag.Absent);
            }
            else if (written.TryGetValue(formula, out int place))
            {
                text.Add(place);
            }
            else
            {
                AddNew(formula);
                written[formula] = written.Count;
            }
        }

        return text;
    }

    private void AddNew(Expr formula)
    {
        switch (formula)
        {
            case Number number:
                text.Add((int)NodeTag.Number);
                AddNumber(number.Value);
                break;
            case Variable variable:
                text.Add((int)NodeTag.Variable).Add(variable.Slot);
                break;
            case Call { Function.Table: { } table } lookup:
                text.Add((int)NodeTag.Lookup).List(table, AddNumber);
                Add(lookup[0]);
                break;
            case Call call:
                text.Add((int)NodeTag.Call).Add(call.Function.Name);
                Add([.. call.Arguments]);
                break;
        }
    }

    /// <summary>A double is itself. Any other number is two doubles and a power of two.</summary>
    private FieldWriter AddNumber(Wide value)
    {
        if (value.IsNaN || value == (double)value)
        {
            return text.Numbers([(double)value]);
        }

        DoubleDouble digits = Wide.Scale(value, -value.Exponent).ToDoubleDouble();
        return text.Numbers([digits.High, digits.Low, value.Exponent]);
    }
}

/// <summary>
/// Reads what a <see cref="FormulaWriter"/> wrote. It simplifies nothing, so the formulas are those that the build verified.
/// </summary>
internal sealed class FormulaReader(FieldReader text)
{
    /// <summary>The functions that a formula cannot spell by their own names.</summary>
    private static readonly Function[] Unspelled =
    [
        Add, Subtract, Negate, Multiply, Divide, Power, Less, LessOrEqual, Equal, Not, And, Or, Conditional, Min, Max,
        Polygamma, GammaUpper, Stable,
    ];

    private readonly List<Expr> read = [];

    /// <summary>The function of a stored name, or null if there is none.</summary>
    public static Function? FunctionNamed(string name)
    {
        if (Array.Find(Unspelled, function => function.Name == name) is { } known)
        {
            return known;
        }

        Word? word = Vocabulary.FindFunction(name);
        Expr? example = word?.Build([.. Enumerable.Range(0, word.Arity).Select(slot => new Variable(slot))]);
        return example?.Nodes().OfType<Call>().Select(call => call.Function).FirstOrDefault(function => function.Name == name);
    }

    public Expr Next() => Optional() ?? throw new FormatException("The text of a generated model lacks a formula.");

    public Expr? Optional()
    {
        int tag = text.Integer();
        if (tag >= (int)NodeTag.Absent)
        {
            return tag >= 0 ? read[tag] : null;
        }

        Expr formula = (NodeTag)tag switch
        {
            NodeTag.Number => new Number(ReadNumber()),
            NodeTag.Variable => new Variable(text.Integer()),
            NodeTag.Lookup => ReadCall(Lookups.Of("lookup", text.List(ReadNumber))),
            _ => ReadCall(ReadFunction()),
        };
        read.Add(formula);
        return formula;
    }

    private Function ReadFunction()
    {
        string name = text.Text();
        return FunctionNamed(name) ?? throw new FormatException($"The model calls '{name}', which this release lacks. Update Variates.");
    }

    private Call ReadCall(Function function) => new(function, Enumerable.Range(0, function.Arity).Select(_ => Next()).ToArray());

    private Wide ReadNumber() => text.Numbers() switch
    {
        [var high, var low, var exponent] => Wide.Scale(new DoubleDouble(high, low), (long)exponent),
        var plain => plain[0],
    };
}
