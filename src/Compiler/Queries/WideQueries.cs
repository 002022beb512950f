using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Queries;

/// <summary>
/// Answers from the law in wide numbers, which reaches everywhere but is slow. It integrates the law when first asked, and again
/// when the inputs change. It follows the tails past 1e-16 only for a question that lies there. Threads take turns.
/// </summary>
internal sealed unsafe class WideQueries
{
    /// <summary>The least tail that the quicker law holds to full accuracy.</summary>
    private const double Shallow = 1e-16;

    /// <summary>Laws kept, enough for the cases of most discrete inputs.</summary>
    private const int MostKept = 64;

    private static readonly Precision WithMoments = Precision.ForTails(ModelSpec.DefaultTolerance);
    private static readonly Precision Quick = WithMoments with { Moments = false };

    private readonly object turn = new();
    private readonly List<Entry> kept = [];
    private readonly Declaration? declaration;
    private readonly int inputs;

    public WideQueries(Declaration declaration, int inputs) => (this.declaration, this.inputs) = (declaration, inputs);

    /// <summary>For a law that has no declaration, and so cannot be integrated further than it is.</summary>
    public WideQueries(Law law) => kept.Add(new([]) { Quick = law, Deep = law });

    /// <summary>How often <see cref="Answer"/> has been called.</summary>
    public int Answers { get; private set; }

    public double Answer(Question question, double x, double* given)
    {
        lock (turn)
        {
            Answers++;
            Entry entry = EntryFor(given);
            return question switch
            {
                Question.Cdf => Reaching(entry, x, upper: false).Cdf(x),
                Question.Survival => Reaching(entry, x, upper: true).Survival(x),
                Question.Density => QuickLaw(entry).Density(x),
                Question.LogDensity => (double)WideMath.Log(QuickLaw(entry).WideDensity(x)),
                Question.Probability => (double)Probability(entry, x),
                _ => (double)WideMath.Log(Probability(entry, x)),
            };
        }
    }

    public double Quantile(double p, double* given)
    {
        lock (turn)
        {
            Entry entry = EntryFor(given);
            return (p is > 0 and < Shallow ? DeepLaw(entry) : QuickLaw(entry)).Quantile(p);
        }
    }

    public (double Mean, double Variance) Moments(double* given)
    {
        lock (turn)
        {
            Entry entry = EntryFor(given);
            return entry.Moments ??= LawSummary.Moments(declaration is null ? QuickLaw(entry) : Build(entry, WithMoments));
        }
    }

    /// <summary>Works on the law at given inputs, which no other thread uses meanwhile.</summary>
    public T Read<T>(double* given, Func<Law, T> work)
    {
        lock (turn)
        {
            return work(QuickLaw(EntryFor(given)));
        }
    }

    private Wide Probability(Entry entry, double x)
    {
        Wide mass = QuickLaw(entry).WideProbability(x);
        return mass > Shallow ? mass : DeepLaw(entry).WideProbability(x);
    }

    /// <summary>The quicker law, unless the tail at x is too small for it.</summary>
    private Law Reaching(Entry entry, double x, bool upper)
    {
        Law law = QuickLaw(entry);
        bool isInside = x >= law.Minimum && x < law.Maximum;
        return isInside && law.Tail(x, upper) < Shallow ? DeepLaw(entry) : law;
    }

    private Entry EntryFor(double* given)
    {
        for (int i = kept.Count - 1; i >= 0; i--)
        {
            if (kept[i].IsFor(given))
            {
                return kept[i];
            }
        }

        double[] values = new double[inputs];
        for (int i = 0; i < inputs; i++)
        {
            values[i] = given[i];
        }

        kept.RemoveRange(0, kept.Count / MostKept);
        kept.Add(new(values));
        return kept[kept.Count - 1];
    }

    private Law QuickLaw(Entry entry) => entry.Quick ??= Build(entry, Quick);

    /// <summary>A finite list of atoms has no tail to follow.</summary>
    private Law DeepLaw(Entry entry) => entry.Deep ??= declaration!.Pieces.Count > 0 ? Deepest(entry) : QuickLaw(entry);

    /// <summary>
    /// The build vouched for the law only as far as draws go. Further out its formula is followed until it loses its digits.
    /// </summary>
    private Law Deepest(Entry entry)
    {
        Precision precision = Precision.Queries;
        while (precision.Depth < Quick.Depth)
        {
            try
            {
                return LawBuilder.Build(Bound(entry), precision, Budget.Unlimited());
            }
            catch (FaultException)
            {
                precision = precision with { Depth = WideMath.Sqrt(precision.Depth) };
            }
        }

        return QuickLaw(entry);
    }

    private Declaration Bound(Entry entry) => declaration!.Bind([0, .. entry.Inputs.Select(value => (Wide)value)]);

    private Law Build(Entry entry, Precision precision)
    {
        try
        {
            return LawBuilder.Build(Bound(entry), precision, Budget.Unlimited());
        }
        catch (FaultException fault) when (inputs > 0)
        {
            throw Singular(entry.Inputs, fault);
        }
    }

    private static ArgumentOutOfRangeException Singular(double[] given, FaultException fault) =>
        new(nameof(given), "The law is singular at these inputs. " + fault.Message);

    private sealed class Entry(double[] inputs)
    {
        public double[] Inputs => inputs;

        public Law? Quick { get; set; }

        public Law? Deep { get; set; }

        public (double Mean, double Variance)? Moments { get; set; }

        public bool IsFor(double* given)
        {
            int i = 0;
            while (i < inputs.Length && given[i] == inputs[i])
            {
                i++;
            }

            return i == inputs.Length;
        }
    }
}
