using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Quadrature;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>An operand or a result: a declaration, a law or a fitted measure, which takes the other forms when asked.</summary>
internal sealed class Variate
{
    /// <summary>An operand's panels are finer than any fit of them, and reach well below the mass that a fit neglects.</summary>
    private static readonly Precision OperandPrecision = new(3e-14, 1e-46, Moments: true);

    /// <summary>An operand that has a total inside it ends in cliffs, which are not worth following down.</summary>
    private static readonly Precision CombinedPrecision = new(1e-13, DensityFitter.Negligible, Moments: true);

    /// <summary>A total inside a cut or a formula is checked apart. It gets half the tolerance, and leaves half to later steps.</summary>
    private const double NestedGrowth = 2;

    private readonly Effort effort;
    private Declaration? declaration;
    private FittedMeasure? fitted;
    private Law? law;
    private Moments? moments;
    private double error;

    private Variate(Effort effort) => this.effort = effort;

    /// <summary>Set when the law is of a family whose sums are known exactly.</summary>
    public NamedLaw? Named { get; private init; }

    /// <summary>An estimate of the greatest error in the CDF.</summary>
    public double Error => fitted?.Error ?? error;

    public Law Law => law ??= declaration is null
        ? LawBuilder.Normalized(MeasureWriter.Write(fitted!, effort), CombinedPrecision, effort.Budget)
        : LawBuilder.Build(declaration, declaration.CombinesLaws ? CombinedPrecision : OperandPrecision, effort.Budget);

    public FittedMeasure Fitted => fitted ??= Read();

    public Moments Moments => moments ??= Integrated(Law);

    public bool IsWhole => (Law.Floored || Law.Continuum.Sections.Length == 0) && Law.Atoms.Positions.All(x => x == Math.Floor(x));

    public static Variate Of(Declaration declaration, Effort effort) => new(effort)
    {
        declaration = Derivation.Magnified(declaration, effort.Kept, NestedGrowth * effort.Growth),
        Named = NamedLaw.Of(declaration),
    };

    public static Variate Of(NamedLaw named, Effort effort) => new(effort) { declaration = named.Declare(effort.Site), Named = named };

    /// <summary><paramref name="moments"/> are null where they do not follow from those of the parts.</summary>
    public static Variate Of(FittedMeasure fitted, Effort effort, Moments? moments = null) =>
        new(effort) { fitted = fitted, moments = moments };

    public static Variate Of(Measure measure, double error, Effort effort) =>
        new(effort) { law = LawBuilder.Normalized(measure, CombinedPrecision, effort.Budget), error = error };

    /// <summary>The same law with no spread count, for comparing with values that are not whole.</summary>
    public Variate AsReal() => Law.Floored ? Of(CountSteps.AsReal(Fitted, () => Ripple.Full, effort), effort) : this;

    /// <summary>The law as a piece of a model. One that has a formula is integrated to the model's own precision.</summary>
    public Measure ToMeasure(Precision precision)
    {
        Measure measure = declaration is not null ? Parts(LawBuilder.Build(declaration, precision, effort.Budget))
            : law is not null ? Parts(law)
            : MeasureWriter.Write(fitted!, effort);
        measure.Moments = moments is var (mean, variance) ? (mean, variance) : null;
        return measure;
    }

    private static Moments Integrated(Law law)
    {
        (double mean, double variance) = LawSummary.Moments(law);
        return new(mean, variance);
    }

    private static Measure Parts(Law law)
    {
        var measure = new Measure { Unbounded = law.Unbounded };
        measure.Atoms.AddRange(law.Atoms.All);
        measure.Sections.AddRange(law.Continuum.Sections);
        return measure;
    }

    private FittedMeasure Read()
    {
        FittedMeasure read = new LawView(Law, effort).Fitted();
        return read with { Error = read.Error + error };
    }
}
