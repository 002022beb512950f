using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// A conditional law whose CDF is exp(−H(d)), for an H that rises from H(0) = 0 and depends on one number that sums up the
/// earlier parts.
/// </summary>
/// <param name="Hazard">H and its derivative, given the state and d.</param>
/// <param name="Bound">A d at which H is at least the target, given the state and the target.</param>
/// <param name="States">The states at which the solution is checked. They must span all that can occur.</param>
internal sealed record HazardEquation(Func<Node, Node, (Node Value, Node Slope)> Hazard, Func<Node, Node, Node> Bound, double[] States);

/// <summary>
/// Solves a <see cref="HazardEquation"/> with no jump: a fixed number of Newton steps, each of which halves the bracket instead
/// if it would leave it. The number is the least that is accurate over a grid of states and uniforms, and one more.
/// </summary>
internal static class FixedNewton
{
    /// <summary>A tenth of the promised error in u.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Halving alone would have reached the last bit by then.</summary>
    private const int MostSteps = 60;

    /// <summary>A solution of exactly 0 would have no logarithm.</summary>
    private const double LeastSolution = 1e-300;

    private static readonly double[] Uniforms =
        [ProgramBuilder.LeastTail, 1e-9, 1e-6, 1e-4, 0.003, 0.03, 0.15, 0.4, 0.7, 0.9, 0.99, 1 - 1e-5];

    /// <summary>Returns the program from the state and u to d.</summary>
    public static SamplerProgram Solve(HazardEquation equation, CopulaRequest request)
    {
        SamplerProgram hazard = CopulaSteps.ProgramOf(2, (_, x) => equation.Hazard(x[0], x[1]).Value);
        int steps = 0;
        SamplerProgram program = WithSteps(equation, steps);
        foreach ((double state, double u) in equation.States.SelectMany(state => Uniforms.Select(u => (state, u))))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            while (!(Math.Abs(DoubleMath.Exp(-hazard.Evaluate(state, program.Evaluate(state, u))) - u) <= Tolerance))
            {
                program = ++steps <= MostSteps
                    ? WithSteps(equation, steps)
                    : throw request.OutOfRange(Fault.Limit, $"so strong a tie of {request.Parts} variables cannot be inverted to 1e-8");
            }
        }

        // Each step doubles the digits, so one more covers the points between those of the grid. An exact bound needs none.
        return steps == 0 ? program : WithSteps(equation, steps + 1);
    }

    /// <summary>Evenly spaced states.</summary>
    public static IEnumerable<double> Grid(double from, double to)
    {
        const int Intervals = 48;
        return Enumerable.Range(0, Intervals + 1).Select(i => from + ((to - from) * i / Intervals));
    }

    private static SamplerProgram WithSteps(HazardEquation equation, int steps) => CopulaSteps.ProgramOf(2, (b, x) =>
    {
        Node state = x[0];
        Node target = -b.Log(x[1]);
        Node low = b.Constant(0);
        Node high = equation.Bound(state, target);
        Node guess = high;
        for (int step = 0; step < steps; step++)
        {
            (Node value, Node slope) = equation.Hazard(state, guess);
            Node isShort = b.Less(value, target);
            (low, high) = (b.Select(isShort, guess, low), b.Select(isShort, high, guess));

            Node newton = guess - ((value - target) / slope);
            guess = b.Select(b.Equal(b.Clamp(newton, low, high), newton), newton, 0.5 * (low + high));
        }

        return b.Max(guess, b.Constant(LeastSolution));
    });
}
