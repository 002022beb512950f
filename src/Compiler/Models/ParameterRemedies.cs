using System.Globalization;
using System.Text.RegularExpressions;
using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Turns a condition that failed for some inputs into a change to the parameters that would mend the fault.</summary>
internal static class ParameterRemedies
{
    public static Finding Offer(Finding finding, ModelSpec spec)
    {
        if (finding.Remedy is not UnmetCondition unmet)
        {
            return finding;
        }

        if (Fractional(unmet, spec) is { } parameter)
        {
            string advice = $" To take whole numbers only, give '{parameter.Name}' Type = typeof(int).";
            return finding with { Message = finding.Message + advice, Remedy = new ParameterTypeRemedy(parameter.Attribute) };
        }

        if (Requirement(unmet.Condition, spec) is { } text)
        {
            string advice = $" If no call passes such values, say so with [Requires(\"{text}\")].";
            return finding with { Message = finding.Message + advice, Remedy = new RequiresRemedy(text) };
        }

        return finding with { Remedy = null };
    }

    /// <summary>The parameter of type double that must be a whole number and is not one at the witness, if there is one.</summary>
    private static ParameterSpec? Fractional(UnmetCondition unmet, ModelSpec spec)
    {
        IEnumerable<Expr> floored = unmet.Condition.Nodes().Select(part => part.As(Functions.Floor)?[0]).OfType<Expr>();
        Expr[] notWhole = [.. floored.Where(formula => !new Tape(formula).Evaluate(unmet.Witness).IsInteger)];
        foreach (Variable input in notWhole.SelectMany(formula => formula.Nodes()).OfType<Variable>())
        {
            // In floor(n / 2) an int would not help, so the formula must be whole once the parameter is.
            bool IsWholeAt(int value)
            {
                Wide[] slots = [.. unmet.Witness.Select((old, slot) => slot == input.Slot ? value : Wide.Floor(old))];
                return notWhole.All(formula => new Tape(formula).Evaluate(slots).IsInteger);
            }

            if (spec.Inputs[input.Slot - 1] is ParameterSpec { Kind: ValueKind.Double } parameter && IsWholeAt(1) && IsWholeAt(2))
            {
                return parameter;
            }
        }

        return null;
    }

    /// <summary>
    /// The condition as text, if it reads parameters only and no range could express it: it ties several together, or its one
    /// parameter has no range.
    /// </summary>
    private static string? Requirement(Expr condition, ModelSpec spec)
    {
        InputSpec[] read = [.. spec.Inputs.Where((_, i) => condition.Uses(i + 1))];
        bool readsOnlyInputs = !condition.Uses(0) && condition.SlotMask >> (spec.Inputs.Count + 1) == 0;
        bool onlyParameters = readsOnlyInputs && read.All(input => input is ParameterSpec);
        if (!onlyParameters || read is [] or [ParameterSpec { HasRange: true }])
        {
            return null;
        }

        // An integer needs no condition that it is whole.
        bool IsGivenByType(Expr part) => spec.Inputs.Where((_, i) => SaysIsWhole(part, new Variable(i + 1)))
            .Any(input => input is ParameterSpec { Kind: not ValueKind.Double });
        string whole = string.Join(" && ", condition.Conjuncts().Where(part => !IsGivenByType(part)).Select(part => Print(part, spec)));
        return Parses(whole, spec) ? whole : null;
    }

    private static bool SaysIsWhole(Expr condition, Expr value) =>
        condition.As(Functions.Equal) is { } test && test.Arguments.Contains(value) && test.Arguments.Contains(Functions.Floor.Of(value));

    /// <summary>A condition with the names of the inputs, and without the brackets that a comparison does not need.</summary>
    private static string Print(Expr condition, ModelSpec spec)
    {
        string Name(Match slot) => spec.Inputs[int.Parse(slot.Groups[1].Value, CultureInfo.InvariantCulture) - 1].Name;
        string Text(Expr part) => Regex.Replace(part.ToString(), @"\bx(\d+)\b", Name);
        if (condition is not Call test || !Functions.IsComparison(test.Function))
        {
            return Text(condition);
        }

        string Side(Expr side) => IsArithmetic(side) && Text(side) is ['(', .., ')'] text ? text.Substring(1, text.Length - 2) : Text(side);
        string sign = test.Function == Functions.Less ? "<" : test.Function == Functions.LessOrEqual ? "<=" : "==";
        return $"{Side(test[0])} {sign} {Side(test[1])}";
    }

    private static bool IsArithmetic(Expr formula) =>
        formula is Call { Function: var f }
        && (f == Functions.Add || f == Functions.Subtract || f == Functions.Multiply || f == Functions.Divide);

    /// <summary>A formula may hold lookups and functions of the compiler's own, which do not print as a user would write them.</summary>
    private static bool Parses(string text, ModelSpec spec)
    {
        try
        {
            FormulaParser.Parse(text, Site.Model, DeclarationReader.ScopeOf(spec));
            return true;
        }
        catch (FaultException)
        {
            return false;
        }
    }
}
