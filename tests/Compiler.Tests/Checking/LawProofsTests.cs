using Variates.Compiler.Checking;
using Variates.Compiler.Declarations;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Checking;

/// <summary>Runs the proofs alone, because in a whole build the checks at chosen inputs would hide a lost proof.</summary>
public class LawProofsTests
{
    /// <summary>The # is a formula of the input that is either just positive, or negative on a very narrow interval.</summary>
    [Theory]
    [InlineData("[Atom(0, '1 - #')] [Atom(1, '#')]", 3, "probability is -")]
    [InlineData("[Atom(0, '1 - #')] [Piecewise(1, 2, Density = '1', Weight = '#')]", 3, "weight is -")]
    [InlineData("[Piecewise(0, 1, Density = 'x + #', Weight = 1)]", 3, "density is -")]
    [InlineData("[Piecewise(Family = 'exponential(scale: #)')]", 6, "a = 0.3137")]
    [InlineData("[Piecewise(Family = 'normal(sqrt(#), 1)')]", 5, "argument of normal is undefined")]
    [InlineData("[Atom(0, 1, When = '# > 0')]", 9, "a = 0.3137")]
    public void A_fault_at_few_inputs_is_refuted(string law, int diagnostic, string witness)
    {
        Assert.Null(Prove(law, "((a - 0.313712)^2 + 1e-12)").Doubt);

        Finding refutation = Assert.Throws<FaultException>(() => Prove(law, "((a - 0.313712)^2 - 1e-12)")).Finding;
        Assert.Equal(diagnostic, (int)refutation.Fault);
        Assert.Contains(witness, refutation.Message, StringComparison.Ordinal);
    }

    private static LawProofs Prove(string law, string formula)
    {
        ModelSpec spec = Written.Spec("[ConditionalOn('a', 0, 1)] " + law.Replace("#", formula, StringComparison.Ordinal));
        var proofs = new LawProofs(Budget.Unlimited());
        proofs.Prove(DeclarationReader.Read(spec, Budget.Unlimited()), new Domain([new Side(1, 0, 1)], 1, ["a"]));
        return proofs;
    }
}
