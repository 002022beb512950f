using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>Decides which members a model gets, and their signatures. These do not depend on whether it is valid.</summary>
internal sealed class MemberPlan
{
    public const string LawType = "ModelLaw";
    public const string SamplerType = "GeneratedSampler";
    public const string QueriesType = "GeneratedLaw";

    private const string Uniforms = "global::System.ReadOnlySpan<double>";

    private readonly Model model;
    private readonly Recursion conditional;
    private readonly DrawShape shape;

    public MemberPlan(Model model)
    {
        this.model = model;
        conditional = Recursion.Conditional(model);
        shape = DrawShape.Of(model);
        Member[] all = [.. Drawing(), .. Transforms(), .. Queries(), .. Chain()];
        Members = [.. all.Where(member => !model.Declaration.Shape.Members.Any(member.YieldsTo))];
    }

    /// <summary>The type of a draw.</summary>
    public string Draw => shape.Type;

    public IReadOnlyList<Member> Members { get; }

    /// <summary>True when the model is one variable, whose law is fixed once its parameters are.</summary>
    public bool IsUnivariate => !model.Declaration.IsVector && model.HasOnlyParameters;

    public static Finding? Clash(Model model)
    {
        TypeShape shape = model.Declaration.Shape;
        if (shape.Members.Count == 0 || shape.Members.FirstOrDefault(new MemberPlan(model).Clashes) is not { } user)
        {
            return null;
        }

        return new(Fault.Declaration, Site.Model, user.Name == shape.Name
            ? $"A model cannot be called '{user.Name}', because it gets a member of that name. Rename the class."
            : $"'{shape.Name}' already has a member '{user.Name}', which clashes with the generated one. Rename or remove it.");
    }

    /// <summary>False for a member that would not compile beside the user's. Such a model is invalid.</summary>
    public bool Admits(Member member) =>
        !model.Declaration.Shape.Members.Any(user => member.ClashesWith(user) || (member.Role == Role.Law && user.Name == LawType));

    private static string SpanOf(string type) => $"global::System.Span<{type}>";

    private static string ReadOnlySpanOf(string type) => $"global::System.ReadOnlySpan<{type}>";

    private static string Describe(Given given)
    {
        string subject = given.IsState ? "The state before" : $"The value of {given.Name}";
        IEnumerable<string> ranges = given.Ranges.Select(range => SupportText.DescribeAccepted(range, given.Type));
        return given.Type.IsNumeric && given.Ranges.Count > 0 ? $"{subject}: {string.Join(" and ", ranges)}." : subject + ".";
    }

    private static Member WithRandom(Member member) =>
        member with { Source = new("global::System.Random", member.Scope.Take("random"), "The source of random words.") };

    private static Member WithSource(Member member) =>
        member with { Source = new("ref TRng", member.Scope.Take("rng"), "The source of random words.") };

    private static Member Reading(Member member, string type, string description, params string[] names) =>
        member with { Reads = [.. member.Reads, new(type, member.Scope.Take(names), description)] };

    private static Member ReadingEach(Member member, string type, string description)
    {
        int dimension = member.Recursion.Dimension;
        string NameOf(int index) => dimension == 1 ? "u" : "u" + Numeral.Of(index + 1);
        return Enumerable.Range(0, dimension).Aggregate(member, (sofar, index) => Reading(sofar, type, description, NameOf(index)));
    }

    private Member Start(Role role, string name, string type, Recursion recursion, string? state = null)
    {
        var scope = new NameScope();
        string[] names = scope.TakeAll(recursion.Givens);
        IEnumerable<Parameter> givens = recursion.Givens.Select((given, index) =>
            new Parameter(given.Type.Name, given.IsState && state is not null ? scope.Take(state) : names[index], Describe(given)));
        return new(role, name, type, recursion, scope) { Shape = shape, Givens = [.. givens] };
    }

    private bool Clashes(UserMember user) =>
        user.Name is SamplerType or QueriesType or LawType || Members.Any(member => member.ClashesWith(user));

    private Member Writing(Member member, string name = "into") =>
        member with { Writes = [new(SpanOf(Draw), member.Scope.Take(name), "Receives the draws.")] };

    private Member WritingColumns(Member member)
    {
        Parameter Column(Variable variable) =>
            new(
                SpanOf(variable.Type.Name),
                member.Scope.Take(NameScope.CamelCase(variable.Name)),
                $"Receives {variable.Name} of each draw.");

        return member with { Writes = [.. model.Variables.Select(Column)] };
    }

    private IEnumerable<Member> Drawing()
    {
        if (!model.NeedsState)
        {
            Recursion marginal = Recursion.Marginal(model);
            yield return WithSource(Start(Role.Sample, "Sample", Draw, marginal));
            yield return WithRandom(Start(Role.SampleRandom, "Sample", Draw, marginal));
            yield return WithRandom(Start(Role.Samples, "Samples", $"global::System.Collections.Generic.IEnumerable<{Draw}>", marginal));
            yield return Writing(WithSource(Start(Role.Fill, "Fill", "void", marginal)));
            yield return Writing(WithRandom(Start(Role.FillRandom, "Fill", "void", marginal)));
            if (model.Variables.Count > 1)
            {
                yield return WritingColumns(WithSource(Start(Role.Fill, "Fill", "void", marginal)));
                yield return WritingColumns(WithRandom(Start(Role.FillRandom, "Fill", "void", marginal)));
            }

            yield return Start(Role.Law, "Law", LawType, marginal) with { IsValue = marginal.Givens.Count == 0 };
        }

        if (!model.HasOnlyParameters)
        {
            yield return WithSource(Start(Role.SampleGiven, "SampleGiven", Draw, conditional));
        }

        if (conditional.Givens.Count > 0)
        {
            Member fill = Writing(WithSource(Start(Role.FillGiven, "FillGiven", "void", conditional)));
            IEnumerable<Parameter> spans = fill.Givens.Select(given =>
                new Parameter(ReadOnlySpanOf(given.Type), given.Name, given.Description + " There is one for each draw."));
            yield return fill with { Givens = [.. spans] };
        }
    }

    private IEnumerable<Member> Transforms()
    {
        Member Spans() => Start(Role.TransformSpans, "Transform", "void", conditional);
        const string Description = "Numbers from 0 to 1, one for each draw.";
        yield return ReadingEach(Start(Role.Transform, "Transform", Draw, conditional), "double", "A number from 0 to 1.");
        yield return Writing(ReadingEach(Spans(), Uniforms, Description));
        if (model.Variables.Count > 1)
        {
            yield return WritingColumns(ReadingEach(Spans(), Uniforms, Description));
        }

        if (conditional.Dimension > 1)
        {
            yield return Writing(Reading(Spans(), Uniforms, "Points of the unit cube, one after another.", "points"));
        }
    }

    private IEnumerable<Member> Queries()
    {
        Member AtPoint(Role role, string name) => model.Variables.Aggregate(
            Start(role, name, "double", conditional),
            (sofar, variable) =>
                Reading(sofar, "double", $"The value of {variable.Name}.", NameScope.CamelCase(variable.Name), variable.Name));

        if (model.Declaration.Form == ModelForm.JointDensity)
        {
            yield return AtPoint(Role.JointDensity, "Density");
        }

        if (model.Declaration.Form == ModelForm.Normal)
        {
            yield return AtPoint(Role.NormalDensity, "Density");
            yield return AtPoint(Role.NormalLogDensity, "LogDensity");
        }

        if (model.Declaration.IsVector)
        {
            yield break;
        }

        DrawType type = model.Variables[0].Type;
        Member quantile = Start(Role.Quantile, "Quantile", Draw, conditional);
        yield return Reading(quantile, "double", "A probability, from 0 to 1.", "p", "probability");
        foreach (Role role in new[] { Role.Cdf, Role.Survival, Role.Density, Role.Probability, Role.LogDensity, Role.LogProbability })
        {
            Member query = Start(role, role.ToString(), "double", conditional);
            yield return Reading(query, type.IsNumeric ? "double" : type.Name, "A value of the variable.", "x", "value");
        }

        if (type.IsNumeric)
        {
            yield return Start(Role.Compile, "Compile", $"global::Variates.Sampler<{Draw}>", conditional);
        }

        Role[] constants = model.Inputs.Count == 0 && type.IsNumeric ? [Role.Mean, Role.Variance, Role.Minimum, Role.Maximum] : [];
        foreach (Role role in constants)
        {
            yield return Start(role, role.ToString(), "double", conditional) with { IsValue = true };
        }
    }

    private IEnumerable<Member> Chain()
    {
        if (!model.IsChain || model.Declaration.IsVector)
        {
            yield break;
        }

        Member FromStart(Role role, string type)
        {
            Member member = Start(role, role.ToString(), type, conditional, "start");
            return member with { Reads = [member.Givens.Where((_, index) => conditional.Givens[index].IsState).First()] };
        }

        yield return Writing(WithSource(FromStart(Role.Walk, "void")), "path");

        // Whether an invalid chain is finite cannot be known, so it gets these members if it might be.
        if (model.Compiled?.Chain is not null || (model.Compiled?.IsValid != true && model.Inputs.Count == 1))
        {
            Member OfWholeChain(Role role, string type) => new(role, role.ToString(), type, conditional, new()) { Shape = shape };

            string states = ReadOnlySpanOf(Draw);
            yield return OfWholeChain(Role.States, states) with { IsValue = true };
            yield return OfWholeChain(Role.TransitionMatrix, "double[,]");
            yield return OfWholeChain(Role.StationaryDistribution, "double[]");
            yield return Reading(FromStart(Role.PathProbability, "double"), states, "The states after the first.", "path");
        }
    }
}
