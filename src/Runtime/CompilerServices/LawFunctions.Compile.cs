using Variates.Compiler.Declarations;
using Variates.Compiler.Models;

namespace Variates.CompilerServices;

public sealed partial class LawFunctions
{
    /// <summary>Compiles the law at given inputs, which the caller has checked.</summary>
    /// <exception cref="LawException">The law at those inputs is past a limit.</exception>
    public Sampler<T> Compile<T>(ReadOnlySpan<double> given)
        where T : unmanaged
    {
        double[] inputs = given.ToArray();
        (Declaration bound, CompiledModel model) = Sampler.Checked(() => FixedLawCompiler.AtInputs(Spec, inputs, DrawTypes.KindOf<T>()));
        return new(model, () => new(bound), () => BoundModelText.Of(Spec, inputs, bound));
    }
}
