using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Tests.Formulas;

public class LoweringTests
{
    [Theory]
    [InlineData("x^3 + x^-2 + x^2.75", 1e-9, 1e9, 1e-15)]
    [InlineData("x^0.3 + 2^-x + x^(1 / (1 + x))", 1e-9, 1e9, 1e-14)]
    [InlineData("(-2)^floor(x)", -9, 9, 1e-14)]
    [InlineData("cbrt(-x)", 1e-300, 1e300, 1e-15)]
    [InlineData("tan(x)", -1.5, 1.5, 2e-15)]
    [InlineData("asin(x)", -1, 1, 2e-15)]
    [InlineData("acos(x)", -1, 1, 2e-15)]
    [InlineData("atanh(-x)", 1e-300, 0.999999, 2e-15)]
    [InlineData("sinh(-x)", 1e-300, 700, 2e-15)]
    [InlineData("cosh(x)", -700, 700, 2e-15)]
    [InlineData("tanh(-x)", 1e-300, 1e300, 2e-15)]
    [InlineData("asinh(-x)", 1e-300, 1e300, 2e-15)]
    [InlineData("acosh(x)", 1, 1e300, 2e-15)]
    [InlineData("erf(x)", -7, 7, 1e-14)]
    [InlineData("erf(x)", 1e-300, 1, 1e-14)]
    [InlineData("erfc(x)", -7, 26, 1e-14)]
    [InlineData("normcdf(x)", -37, 9, 1e-14)]
    [InlineData("norminv(x)", 1e-300, 0.4, 1e-14)]
    [InlineData("norminv(x + 0.5)", -0.4990234375, 0.4990234375, 1e-14)]
    [InlineData("1 + lgamma(x)", 1e-300, 1e300, 1e-14)]
    [InlineData("gamma(x)", 0.01, 10, 1e-14)]
    [InlineData("beta(x, 2.5) + choose(12, floor(x))", 0.1, 15, 1e-13)]
    [InlineData("(x < 0 || x >= 1 && x != 2 ? sign(x) : 3) + min(x, 1) * max(abs(x), 2)", -4, 4, 0)]
    public void A_lowered_formula_is_right_to_the_last_digits(string text, double from, double to, double tolerance)
    {
        const int Points = 1024;
        Expr f = Text.Parse(text);
        var builder = new ProgramBuilder();
        SamplerProgram program = builder.Build(Lowering.TryLower(f, builder, _ => builder.Input(1))!, inputs: 2);
        for (int i = 0; i <= Points; i++)
        {
            // A positive range is covered evenly in the logarithm.
            double t = (double)i / Points;
            double x = from > 0
                ? Math.Clamp(Math.Exp(Math.Log(from) + (t * (Math.Log(to) - Math.Log(from)))), from, to)
                : from + (t * (to - from));
            Text.AssertClose(f.At(x), program.Evaluate(0.5, x), tolerance, x);
        }
    }

    [Theory]
    [InlineData("gammainc(2, x)")]
    [InlineData("1e400 * x")]
    public void What_doubles_cannot_do_is_not_lowered(string text)
    {
        var builder = new ProgramBuilder();
        Assert.Null(Lowering.TryLower(Text.Parse(text), builder, builder.Input));
    }
}
