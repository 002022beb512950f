using Variates.Compiler.Conditionals;
using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Routines;
using Variates.Compiler.Specs;
using Variates.Compiler.Tests.Models;

namespace Variates.Compiler.Tests.Routines;

/// <summary>An independent CDF: P(X &lt;= x), or P(X &gt; x) for the upper tail.</summary>
internal delegate Wide TrueTail(double x, bool upper);

/// <summary>The largest error of one kind that a case showed, and where.</summary>
internal sealed record Miss(string Kind, double Error, string Where);

/// <summary>Measures a family's program and functions against references in extended precision, which share no code with them.</summary>
internal sealed class FamilySweep
{
    private const int Draws = 24;
    private const double Ulp = 1.0 / (1L << 53);

    private readonly string family;
    private readonly FamilyLaw law;
    private readonly Declaration declaration;
    private readonly bool cut;
    private readonly SamplerProgram program;

    /// <summary>Declares the family with an input for each argument, and if it is cut, two more for its bounds.</summary>
    public FamilySweep(string family, bool cut = false, double tolerance = FamilyPrograms.Tolerance)
    {
        this.family = family;
        this.cut = cut;
        law = FamilyLaws.Find(family)!;
        string[] names = [.. new RandomArguments(0, 1).For(family).Select((_, i) => $"a{i}")];
        string[] inputs = cut ? [.. names, "from", "to"] : names;
        string piece = $"[Piecewise({(cut ? "'from', 'to', Weight = 1, " : "")}Family = '{family}({string.Join(", ", names)})')]";
        string parameters = string.Concat(inputs.Select(name => $"[ConditionalOn('{name}')]"));
        declaration = DeclarationReader.Read(Written.Spec(parameters + piece), Budget.Unlimited());

        var builder = new ProgramBuilder();
        Node? Lower(Expr formula) => Lowering.TryLower(formula, builder, builder.Input);
        FamilyDraw draw = FamilyPrograms.Quantile(declaration.Pieces[0], builder.Input(0), Lower, tolerance)!;
        program = builder.Build(draw.Value, inputs.Length + 1);
    }

    /// <summary>How far u is from the probabilities whose quantiles lie within 8 ulp of x, as a share of its nearer tail.</summary>
    public static double DrawError(TrueTail tail, bool discrete, double u, double x)
    {
        x = Math.Clamp(x, -double.MaxValue, double.MaxValue);
        double slack = Math.Max(8 * Ulp * Math.Abs(x), 4e-323);
        (double before, double after) = discrete && slack < 0.5 ? (x - 1, x) : (x - slack, x + slack);
        bool upper = u > 0.5;
        Wide At(double place) => double.IsInfinity(place) ? (place > 0 == upper ? 0 : 1) : tail(place, upper);
        (Wide least, Wide greatest) = upper ? (At(after), At(before)) : (At(before), At(after));
        double wanted = Math.Min(u, 1 - u);
        return double.IsNaN(x) ? x : Math.Max(0, Math.Max((double)(least - wanted), (double)(wanted - greatest))) / wanted;
    }

    public double Draw(double u, params double[] inputs) => program.Evaluate([u, .. inputs]);

    /// <summary>Compares with the law that the compiler integrates from the family's formula. Null if that cannot be built.</summary>
    public List<Miss>? AgainstFormula(int seed, double decades)
    {
        var random = new RandomArguments(seed, decades);
        double[] arguments = random.For(family);
        double[] inputs = cut ? [.. arguments, .. Bounds(random, FamilyArguments.Of(arguments))] : arguments;
        Law truth;
        try
        {
            var precision = new Precision(1e-14, Wide.Scale(1, -110));
            truth = LawBuilder.Build(declaration.Bind([0, .. inputs.Select(x => (Wide)x)]), precision, new Budget(20_000_000, default));
        }
        catch (FaultException)
        {
            return null;
        }

        return Measure(random, inputs, truth.Tail, x => law.IsDiscrete ? truth.WideProbability(x) : truth.WideDensity(x));
    }

    /// <summary>Compares with the incomplete gamma and beta functions, which reach further and cost less than the integrated law.</summary>
    public List<Miss> AgainstSpecialFunctions(int seed, double decades)
    {
        var random = new RandomArguments(seed, decades);
        double[] arguments = random.For(family);
        (Wide a, Wide b, Wide c) = (arguments[0], arguments.ElementAtOrDefault(1), arguments.ElementAtOrDefault(2));
        static Wide Gamma(Wide shape, Wide x, bool upper) => upper ? WideMath.GammaUpper(shape, x) : WideMath.GammaLower(shape, x);

        // The beta CDF at x / (x + y). Its argument is the lesser of the two shares, which alone has all its digits.
        static Wide Beta(Wide p, Wide q, Wide x, Wide y, bool upper) =>
            x > y ? Beta(q, p, y, x, !upper) : upper && x > 1e-8 * y ? WideMath.BetaRegularized(q, p, y / (x + y))
            : upper ? 1 - WideMath.BetaRegularized(p, q, x / (x + y)) : WideMath.BetaRegularized(p, q, x / (x + y));
        Wide Student(Wide z, bool upper) => 0.5 * Beta(0.5 * c, 0.5, c, z * z, false) is var beyond && z > 0 == upper ? beyond : 1 - beyond;
        Wide Inside(double x, bool upper) => family switch
        {
            "gamma" => Gamma(a, b * x, upper),
            "inversegamma" => Gamma(a, b / x, !upper),
            "beta" => Beta(a, b, x, 1 - (Wide)x, upper),
            "fishersnedecor" => Beta(0.5 * a, 0.5 * b, a * x, b, upper),
            "studentt" => Student((x - a) / b, upper),
            "poisson" => Gamma(Math.Floor(x) + Wide.One, a, !upper),
            "binomial" => Beta(Math.Floor(x) + 1, b - Math.Floor(x), a, 1 - a, !upper),
            _ => Beta(a, Math.Floor(x) + Wide.One, b, 1 - b, upper),
        };
        (double from, double to) = law.Support(FamilyArguments.Of(arguments));
        bool IsBelow(double x) => law.IsDiscrete ? x < from : x <= from;
        return Measure(random, arguments, (x, upper) => IsBelow(x) || x >= to ? (IsBelow(x) == upper ? 1 : 0) : Inside(x, upper), null);
    }

    /// <summary>Compares with the family's own CDF, at arguments so extreme that no reference reaches them.</summary>
    public List<Miss> AgainstItself(int seed, double decades)
    {
        var random = new RandomArguments(seed, decades);
        double[] arguments = random.For(family);
        FamilyArguments args = FamilyArguments.Of(arguments);
        Wide OwnTail(double x, bool upper) => WideMath.Exp(upper ? law.TailAt(x, args).LogUpper : law.TailAt(x, args).LogLower);
        return Measure(random, arguments, OwnTail, null);
    }

    /// <summary>How far a value is outside those of a function within 4 ulp of x, as a share of itself.</summary>
    private double ValueError(double logValue, double x, Func<double, Wide> truth)
    {
        double slack = law.IsDiscrete && x * Ulp < 1 ? 0 : 8 * Ulp * Math.Abs(x);
        double[] logs = [.. new[] { x - slack, x, x + slack }.Select(place => (double)WideMath.Log(truth(place)))];
        return logs.Contains(logValue) ? 0 : Math.Max(0, Math.Max(logs.Min() - logValue, logValue - logs.Max()));
    }

    private List<Miss> Measure(RandomArguments random, double[] inputs, TrueTail tail, Func<double, Wide>? density)
    {
        FamilyArguments args = FamilyArguments.Of(cut ? inputs[..^2] : inputs);
        List<Miss> misses = [];
        for (int i = 0; i < Draws; i++)
        {
            double u = random.Level();
            double x = Draw(u, inputs);
            void Note(string kind, double error) =>
                misses.Add(new(kind, error, $"{family}({string.Join(", ", inputs)}) at u = {u}, x = {x}"));
            Note("draw", DrawError(tail, law.IsDiscrete, u, x));
            if (!cut)
            {
                Note("quantile", DrawError(tail, law.IsDiscrete, u, law.Quantile(u, args)));
            }

            bool isInside = Math.Abs(x) is > 1e-300 and < 1e300 && x > law.Support(args).From && x < law.Support(args).To;
            if (isInside && (!cut || IsWide(inputs[^2], inputs[^1], args)))
            {
                double logShare = cut ? law.LogProbabilityBetween(inputs[^2], inputs[^1], args) : 0;
                if (density is not null && logShare > -1000)
                {
                    Note("density", ValueError(law.LogDensity(x, args) - logShare, x, density));
                    if (law.Density(x, args) is > 1e-300 and < 1e300 and var plain)
                    {
                        Note("density", ValueError(Math.Log(plain) - logShare, x, density));
                    }
                }

                if (!cut)
                {
                    Note("tail", ValueError(law.TailAt(x, args).LogLower, x, place => tail(place, upper: false)));
                    Note("tail", ValueError(law.TailAt(x, args).LogUpper, x, place => tail(place, upper: true)));
                }
            }
        }

        return misses;
    }

    /// <summary>Whether the probability of an interval is known to 1e-11, though its bounds are known only to an ulp.</summary>
    private bool IsWide(double from, double to, FamilyArguments args)
    {
        (from, to) = (Math.Max(from, law.Support(args).From), Math.Min(to, law.Support(args).To));
        return law.IsDiscrete ? from < to : to - from > 1e-4 * Math.Min(Math.Abs(from), Math.Abs(to));
    }

    /// <summary>An interval that is wide, narrow, open at one end or far out in a tail.</summary>
    private double[] Bounds(RandomArguments random, FamilyArguments args)
    {
        double Place(Tail target) => Math.Clamp(law.Quantile(target, args), -1e300, 1e300);
        double first = Place(Tail.OfUniform(random.Level()));
        double second = Place(Tail.OfUniform(random.Level()));
        double kind = random.Uniform();
        bool upper = random.Uniform() < 0.5;
        double outer = upper ? double.PositiveInfinity : double.NegativeInfinity;
        (first, second) = kind switch
        {
            < 0.3 => (first, second),
            < 0.6 => (first, first + ((second - first) * Math.Pow(10, -10 * random.Uniform()))),
            < 0.8 => (first, outer),
            _ => (Place(new(Scaled.FromLog(-Math.Pow(10, 1 + (4.5 * random.Uniform()))), upper)), outer),
        };
        return [Math.Min(first, second), Math.Max(first, second)];
    }
}
