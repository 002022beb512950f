using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Joints;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>
/// Answers the descriptive members of a valid model at run time. It integrates the law when first asked, and again when
/// the inputs change; it follows the tails past 1e-16 only for a question that lies there. Not thread-safe.
/// </summary>
internal sealed class LawQueries(ModelSpec spec)
{
    /// <summary>The least tail that the quicker law holds to full accuracy.</summary>
    private const double Shallow = 1e-16;

    /// <summary>Laws kept, enough for the cases of most discrete inputs.</summary>
    private const int MostKept = 64;

    private static readonly Precision Quick = Precision.ForTails(ModelSpec.DefaultTolerance) with { Moments = false };

    private readonly List<Entry> kept = [];
    private Declaration? declaration;
    private JointDensityQuery? joint;
    private DirectCdf? direct;

    private Declaration Declaration => declaration ??= DeclarationReader.Read(spec, Budget.Unlimited());

    public double Cdf(double x, double[] given) => Tail(x, given, upper: false);

    public double Survival(double x, double[] given) => Tail(x, given, upper: true);

    public double Density(double x, double[] given) => At(given, deep: false).Density(x);

    public double Probability(double x, double[] given) => At(given, deep: false).Probability(x) is > Shallow and var mass ? mass : At(given, deep: true).Probability(x);

    public double Quantile(double p, double[] given) => At(given, deep: p is > 0 and < Shallow).Quantile(p);

    public double JointDensity(double[] point, double[] given) => (joint ??= new(spec)).At(point, given);

    private double Tail(double x, double[] given, bool upper)
    {
        if (given.Length > 0 && (direct ??= new(Declaration, given.Length)).Tail(x, given, upper) is > 0 and var known)
        {
            return known;
        }

        Law law = At(given, deep: false);
        law = law.Tail(x, upper) < Shallow && x >= law.Minimum && x < law.Maximum ? At(given, deep: true) : law;
        return upper ? law.Survival(x) : law.Cdf(x);
    }

    private Law At(double[] given, bool deep)
    {
        Entry? entry = null;
        for (int i = kept.Count - 1; i >= 0 && entry is null; i--)
        {
            entry = kept[i].IsFor(given) ? kept[i] : null;
        }

        if (entry is null)
        {
            kept.RemoveRange(0, kept.Count / MostKept);
            kept.Add(entry = new([.. given]));
        }

        // Finite lists of atoms have no tail to follow.
        return deep && Declaration.Pieces.Count > 0 ? entry.Deep ??= Deepest(given) : entry.Quick ??= Build(given);
    }

    /// <summary>The build vouched for the law only as far as draws go. Further out its formula may lose its digits, and is followed until it does.</summary>
    private Law Deepest(double[] given)
    {
        for (Precision precision = Precision.Queries; precision.Depth < Quick.Depth; precision = precision with { Depth = WideMath.Sqrt(precision.Depth) })
        {
            try
            {
                return LawBuilder.Build(Bound(given), precision, Budget.Unlimited());
            }
            catch (FaultException)
            {
                continue;
            }
        }

        return At(given, deep: false);
    }

    private Declaration Bound(double[] given) => Declaration.Bind([0, .. given.Select(value => (Wide)value)]);

    private Law Build(double[] given)
    {
        try
        {
            return LawBuilder.Build(Bound(given), Quick, Budget.Unlimited());
        }
        catch (FaultException fault) when (given.Length > 0)
        {
            throw new ArgumentOutOfRangeException(nameof(given), "The law is singular at these inputs. " + fault.Message);
        }
    }

    private sealed class Entry(double[] inputs)
    {
        public Law? Quick { get; set; }

        public Law? Deep { get; set; }

        public bool IsFor(double[] given)
        {
            int i = 0;
            while (i < given.Length && given[i] == inputs[i])
            {
                i++;
            }

            return i == given.Length;
        }
    }

    /// <summary>A conditional law that is one CDF formula needs no quadrature, except far in a tail.</summary>
    private sealed class DirectCdf(Declaration law, int inputs)
    {
        private const double Cancelled = 1e-14;

        private readonly Wide[] slots = new Wide[inputs + 1];
        private readonly Tape? tape = law is { Atoms: [], Populations: [], Normalize: false, Pieces: [{ IsWholeCdf: true } piece] }
            ? new(Functions.Conditional.Of(Functions.And.Of(Functions.Less.Of(piece.From, new Variable(0)), Functions.Less.Of(new Variable(0), piece.To)), piece.Formula, 0))
            : null;

        /// <summary>The tail, or 0 where this way does not serve.</summary>
        public double Tail(double x, double[] given, bool upper)
        {
            for (int i = 0; i < slots.Length; i++)
            {
                slots[i] = i == 0 ? x : given[i - 1];
            }

            Wide cdf = tape?.Evaluate(slots) ?? 0;
            return cdf > Cancelled && 1 - cdf > Cancelled ? (double)(upper ? 1 - cdf : cdf) : 0;
        }
    }
}
