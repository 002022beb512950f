using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Families;

/// <summary>Checks the conditions on a family's arguments that are constant, and keeps those that depend on inputs.</summary>
internal sealed class Requirements
{
    private readonly List<Requirement> open = [];

    public IReadOnlyList<Requirement> Open => open;

    /// <summary>Requires a value to be in a range, which may use the names in a scope. Messages call the value the subject.</summary>
    public void Add(string subject, Expr value, ParameterRange range, Site site, Scope scope)
    {
        Expr condition = ArgumentMatching.ParseOwn(range.Condition, site, scope.With("value", value));
        string rule = $"{subject} must be {range.Words}";
        if (value is Number { Value: var number } && (condition.Is(0) || number.IsNaN || !(number.IsFinite || range.AllowsInfinity)))
        {
            string broken = condition.Is(1) ? $"{subject} must be a finite number" : rule;
            throw new FaultException(Fault.Malformed, site, $"{broken}, but is {number}.");
        }

        if (condition is not Number)
        {
            open.Add(new Requirement(condition, rule + ".", site));
        }
        else if (!condition.Is(1))
        {
            throw new FaultException(Fault.Malformed, site, rule + ".");
        }
    }
}
