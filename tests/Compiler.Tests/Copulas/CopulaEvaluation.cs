using Variates.Compiler.Copulas;

namespace Variates.Compiler.Tests.Copulas;

/// <summary>Runs a copula's plan one draw at a time, with no generated code.</summary>
internal static class CopulaEvaluation
{
    /// <summary>Returns the tied uniforms, with the bits that the run time gives.</summary>
    public static double[] Evaluate(this CopulaPlan plan, params double[] uniforms)
    {
        List<double> values = [.. uniforms];
        foreach (CopulaStep step in plan.Steps)
        {
            values.Add(step.Program.Evaluate([.. step.Operands.Select(operand => values[operand])]));
        }

        return [.. plan.Outputs.Select(output => values[output])];
    }
}
