using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>
/// Writes what a valid model's members call besides its samplers: its checks, and the map that ties its components together.
/// Children in other assemblies call these methods too, so their names and signatures must stay as they are.
/// </summary>
internal static class HelperEmitter
{
    public static void Write(Model model, SourceWriter code, SourceWriter tables)
    {
        if (model is { Checks: CheckKinds.None, Normal: null, Copula: null })
        {
            return;
        }

        // A model with a law of its own has already declared the class.
        if (model.Compiled is null)
        {
            code.Summary("The unchecked sampler. For generated code only.").Line(Code.Hidden);
        }
        else
        {
            code.Gap();
        }

        const string Header = $"public static partial class {MemberPlan.SamplerType}";
        using (code.Block(Header))
        using (tables.Gap().Block(Header))
        {
            var programs = new ProgramEmitter(code, tables);
            if (model.Normal is { } normal)
            {
                new NormalCoupling(normal, code).Write(tables);
            }
            else if (model.Copula is { } copula)
            {
                new CopulaCoupling(copula, code).Write(programs);
            }
            else
            {
                new ConditionEmitter(model, code).Write(programs);
            }
        }
    }
}
