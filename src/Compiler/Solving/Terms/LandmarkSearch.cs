using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Solving;

/// <summary>
/// Finds the landmarks of a term: where its formula breaks, where each summand of it turns, and the middle of each bell and step.
/// Between two marks every summand is then smooth and monotone, so a rule that samples both ends of a panel cannot miss a peak.
/// </summary>
internal sealed class LandmarkSearch(Term term, Budget budget)
{
    /// <summary>Multiplying out stops where it would give more summands than this.</summary>
    private const int MostSummands = 32;

    /// <summary>The roots of a polynomial up to this degree are searched for between those of its derivative.</summary>
    private const int HighestDegree = 12;

    /// <summary>A power above this makes a narrow peak of a wave.</summary>
    private const double SteepPower = 8;

    private static readonly Variable X = new(0);

    private readonly List<Landmark> found = [];
    private readonly Factoring factoring = new();

    /// <summary>The landmarks in the order in which to use them: those in closed form bound the searches, and lattices come last.</summary>
    public IReadOnlyList<Landmark> Found =>
    [
        .. found.OrderBy(landmark => landmark.Kind).ThenBy(landmark => !landmark.IsRough)
            .GroupBy(landmark => (landmark.Kind, landmark.Formula)).Select(same => same.First()),
    ];

    /// <summary>False if the formula steps or changes sign from one integer to the next.</summary>
    public bool IsSmooth { get; private set; } = true;

    public void Add(Expr formula)
    {
        Call[] calls = [.. formula.Nodes().OfType<Call>().Where(call => call.Uses(0))];
        budget.Spend(calls.Length);
        foreach (Call call in calls)
        {
            AddBreaks(call);
            AddCentre(call);
            AddSpikes(call);
        }

        List<Expr> summands = [.. Summands(formula).Where(summand => summand.Uses(0)).Distinct()];
        bool isUnbounded = term.From is Number { Value.IsFinite: false } || term.To is Number { Value.IsFinite: false };
        foreach (Expr summand in summands)
        {
            int before = found.Count;
            Expr growth = LogarithmicSlope(summand);
            AddRoots(growth, isRough: false);

            // A summand that only falls may have all its mass far beyond the others'. That lies where x times the summand turns.
            if (found.Count == before && summands.Count > 1 && isUnbounded)
            {
                AddRoots((X * growth) + 1, isRough: false);
            }
        }
    }

    private static bool IsWave(Expr node) => node is Call { Function.HalfTurns: not null } && node.Uses(0);

    /// <summary>The additive terms, with products over sums multiplied out, and every branch of a choice.</summary>
    private static List<Expr> Summands(Expr formula)
    {
        if (formula is not Call call || !call.Uses(0) || Algebra.Coefficients(call, 0, maxDegree: 1) is not null)
        {
            return [formula];
        }

        Function f = call.Function;
        if (Algebra.IsSum(call) || f == Negate || f == Abs || f == Min || f == Max || f == Conditional)
        {
            return [.. call.Arguments.Skip(f == Conditional ? 1 : 0).SelectMany(Summands)];
        }

        if (f != Multiply && f != Divide)
        {
            return [formula];
        }

        List<Expr> left = Summands(call[0]), right = f == Multiply ? Summands(call[1]) : [call[1]];
        return left.Count > 1 && right.Count > 1 && left.Count * right.Count > MostSummands
            ? [.. left.Select(part => part * call[1]), .. right.Select(part => call[0] * part)]
            : [.. left.SelectMany(a => right.Select(b => f.Of(a, b)))];
    }

    /// <summary>
    /// The derivative of the logarithm, which does not underflow where the formula does. Factors that are waves are left out.
    /// </summary>
    private static Expr LogarithmicSlope(Expr formula)
    {
        if (formula is not Call call || !call.Uses(0))
        {
            return formula.Uses(0) ? 1 / formula : 0;
        }

        static Expr Slope(Expr each) => Differentiation.Plain(each, 0);
        static Expr OfGamma(Expr argument) => argument.Uses(0) ? Slope(argument) * Polygamma.Of(0, argument) : 0;
        Function f = call.Function;
        return f == Multiply ? LogarithmicSlope(call[0]) + LogarithmicSlope(call[1])
            : f == Divide ? LogarithmicSlope(call[0]) - LogarithmicSlope(call[1])
            : f == Negate || f == Abs ? LogarithmicSlope(call[0])
            : f == Sqrt ? 0.5 * LogarithmicSlope(call[0])
            : f == Power && !call[1].Uses(0) ? call[1] * LogarithmicSlope(call[0])
            : f == Exp ? Algebra.Sum([.. Algebra.Terms(call[0]).Where(part => !part.Nodes().Any(IsWave)).Select(Slope)])
            : call.Nodes().Any(IsWave) ? 0
            : f == Power ? Slope(call[1] * Log.Of(call[0]))
            : f == Gamma ? OfGamma(call[0])
            : f == Beta ? OfGamma(call[0]) + OfGamma(call[1]) - OfGamma(call[0] + call[1])
            : f == Choose ? OfGamma(call[0] + 1) - OfGamma(call[1] + 1) - OfGamma(call[0] - call[1] + 1)
            : Slope(call) / call;
    }

    private void AddBreaks(Call call)
    {
        IsSmooth &= !(call.Function == Power && call[1].Uses(0) && call[0] is Number { Value.Sign: < 0 });
        foreach (Break each in call.Function.Breaks?.Invoke(call).Where(each => each.Argument.Uses(0)) ?? [])
        {
            // Of the poles of the gamma function only the last can touch a law's support.
            if (!each.Periodic || (each.Kind == BreakKind.Pole && each.Greatest == 0))
            {
                AddRoots(each.Argument, isRough: true);
            }
            else
            {
                AddLattice(each.Argument, isRough: true);
            }
        }
    }

    private void AddCentre(Call call)
    {
        if (call.Function.Centre?.Invoke(call) is { } centre && !(call.Function == Power && call[0].Nodes().Any(IsWave)))
        {
            AddRoots(centre, isRough: false);
        }

        // The step of a logistic, c + exp(y), has its middle where the two are equal.
        bool HasExponential(Expr side) => Algebra.Factors(side).Any(factor => factor.As(Exp) is not null && factor.Uses(0));
        if (call.Function == Functions.Add && call[0].Uses(0) != call[1].Uses(0) && call.Arguments.Any(HasExponential))
        {
            AddPoints(RootFormulas.Solve(call[0] - call[1], 0) ?? [], isRough: false);
        }
    }

    /// <summary>An exponential, a denominator or a steep power can sharpen the crests and zeros of a wave into narrow peaks.</summary>
    private void AddSpikes(Call call)
    {
        Function f = call.Function;
        bool isGentle = f == Power && call[1] is Number exponent && exponent.Value > 0 && exponent.Value <= SteepPower;
        Expr? sharpened = f == Exp ? call[0] : f == Divide ? call[1] : f == Power && !isGentle ? call : null;
        foreach (Call wave in sharpened?.Nodes().Where(IsWave).Cast<Call>() ?? [])
        {
            AddLattice(2 * wave.Function.HalfTurns!(wave), isRough: false);
        }

        // Such a peak may also lie where a sum of waves turns, which only a search can find.
        if (sharpened is not null && sharpened.Nodes().Any(IsWave) && Algebra.Occurrences(sharpened, 0) > 1)
        {
            found.Add(new(LandmarkKind.Roots, Differentiation.Plain(f == Power ? call[0] : sharpened, 0), IsRough: false));
        }
    }

    private void AddRoots(Expr formula, bool isRough)
    {
        if (RootFormulas.Solve(formula, 0) is { } roots)
        {
            AddPoints(roots, isRough);
            return;
        }

        long before = factoring.Work;
        Factor[] factors = factoring.Factor(formula).Factors;
        budget.Spend(factoring.Work - before);
        foreach (Factor factor in factors.Where(factor => factor.Exponent.Sign > 0 && factor.Base.Uses(0) && !factor.IsExponential))
        {
            AddRootsOfFactor(factor.Base, isRough);
        }
    }

    private void AddRootsOfFactor(Expr factor, bool isRough)
    {
        if (RootFormulas.Solve(factor, 0) is { } roots)
        {
            AddPoints(roots, isRough);
        }
        else if (factor is Call { Function.HalfTurns: { } halfTurns } wave)
        {
            AddLattice(halfTurns(wave), isRough);
        }
        else
        {
            if (Algebra.Coefficients(factor, 0, HighestDegree) is { } coefficients)
            {
                // By Rolle's theorem each root is alone between two roots of the derivative, where the search cannot miss it.
                IEnumerable<Expr> slopes = coefficients.Skip(1).Select((coefficient, i) => (i + 1) * coefficient * Power.Of(X, i));
                AddRootsOfFactor(Algebra.Sum([.. slopes]), isRough: false);
            }

            IsSmooth &= !(isRough && factor.Nodes().Any(IsWave));
            found.Add(new(LandmarkKind.Roots, factor, isRough));
        }
    }

    private void AddPoints(List<Expr> points, bool isRough)
    {
        bool IsOfUse(Expr point) => point is not Number { Value.IsFinite: false } && point != term.From && point != term.To;
        found.AddRange(points.Where(IsOfUse).Select(point => new Landmark(LandmarkKind.Point, point, isRough)));
    }

    /// <summary>
    /// Marks the points at which <paramref name="level"/> is whole. Without its inverse, quadrature is left to find them.
    /// </summary>
    private void AddLattice(Expr level, bool isRough)
    {
        IsSmooth &= !isRough;
        if (term.Kind != TermKind.Mass)
        {
            found.AddRange((RootFormulas.Solve(level, X) ?? []).Select(point => new Landmark(LandmarkKind.Lattice, point, isRough, level)));
        }
    }
}
