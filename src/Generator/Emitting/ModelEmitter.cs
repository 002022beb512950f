using System.Globalization;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>Writes a model's files: its members in one that reads well, and its tables and other bulk in a second.</summary>
internal static class ModelEmitter
{
    // The 32-bit FNV-1a hash.
    private const uint HashBasis = 2166136261;
    private const uint HashPrime = 16777619;

    /// <summary>Keeps a path under the 260 characters that Windows tools still assume.</summary>
    private const int LongestStem = 60;

    public static IEnumerable<(string Name, string Text)> Emit(Model model)
    {
        TypeShape shape = model.Declaration.Shape;
        var plan = new MemberPlan(model);
        var members = new SourceWriter(shape, writer => LawComment.Write(writer, model));
        var tables = new SourceWriter(shape, writer => writer.Line(Code.Carrier(Export.Write(model))));
        var emitter = new MemberEmitter(model, members);
        foreach (Member member in plan.Members.Where(plan.Admits))
        {
            emitter.Write(member);
        }

        if (plan.Members.FirstOrDefault(member => member.Role == Role.Law && plan.Admits(member)) is { } law)
        {
            new LawEmitter(model, plan, law, members).Write();
        }

        if (model is { Failure: null, Compiled: { } compiled })
        {
            new SamplerEmitter(model, members, tables).Write(compiled);
        }

        if (model.Failure is null)
        {
            HelperEmitter.Write(model, members, tables);
            WriteQueries(model, emitter.Checks, tables);
            WriteFingerprint(members, tables);
        }

        string stem = Stem(shape);
        return [(stem + TypeShape.GeneratedSuffix, members.Finish()), (stem + ".Tables" + TypeShape.GeneratedSuffix, tables.Finish())];
    }

    /// <summary>The hash tells apart names that differ only in case or in what a file name cannot hold.</summary>
    public static string Stem(TypeShape shape)
    {
        string key = shape.Key.Substring("global::".Length);
        string name = new([.. key.Where(character => character is '.' or '_' || char.IsLetterOrDigit(character))]);
        return $"{name.Substring(Math.Max(0, name.Length - LongestStem))}.{Hash(shape.Key)}";
    }

    private static string Hash(string text)
    {
        uint hash = HashBasis;
        foreach (char character in text)
        {
            hash = unchecked((hash ^ character) * HashPrime);
        }

        return hash.ToString("x8", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Hot reload replaces methods but keeps static fields, so after an edit new code would read the old law's tables.
    /// It cannot change a constant, and restarts the program instead.
    /// </summary>
    private static void WriteFingerprint(SourceWriter members, SourceWriter tables)
    {
        string fingerprint = Hash(members.ToString()) + Hash(tables.ToString());
        using (tables.Gap().Block($"private static partial class {MemberPlan.QueriesType}"))
        {
            tables.Line("// This changes with the law, which makes hot reload restart the program.");
            tables.Line($"private const string Fingerprint = {Code.Literal(fingerprint)};");
        }
    }

    /// <summary>Each part has a class of its own, so that using one does not initialize another.</summary>
    private static void WriteQueries(Model model, ArgumentChecks checks, SourceWriter writer)
    {
        bool hasQueries = !model.Declaration.IsVector || model.Spec.Regions.Count > 0;
        if (!hasQueries && checks.Tables.Count == 0)
        {
            return;
        }

        using (writer.Gap().Block($"private static partial class {MemberPlan.QueriesType}"))
        {
            if (hasQueries)
            {
                WriteHolder(writer, "Functions", "LawFunctions", SpecText.Write(model.Spec));
            }

            for (int index = 0; index < checks.Tables.Count; index++)
            {
                WriteHolder(writer, $"Range{Code.Literal(index + 1)}", "ValueSet", SpecText.Write([checks.Tables[index]]));
            }

            if (model.Compiled?.Chain is { } chain)
            {
                DrawType state = model.Variables[0].Type;
                WriteHolder(writer, "Chain", "ChainFunctions", SpecText.Write(chain.States, chain.Transitions));
                string states = $"Chain.Instance.States(state => {Code.FromDouble(state, "state")})";
                writer.Gap().Line($"public static readonly {state.Name}[] States = {states};");
            }
        }
    }

    /// <summary>
    /// Writes a class whose one field is made from a text. NativeAOT allows all attributes together only 32 MB, so the text
    /// goes into a UTF-8 literal where the user's language has those.
    /// </summary>
    private static void WriteHolder(SourceWriter writer, string name, string type, string text)
    {
        writer.Gap();
        if (!writer.HasUtf8Literals)
        {
            writer.Line(Code.Carrier(text));
        }

        using (writer.Block($"public static class {name}"))
        {
            string source = writer.HasUtf8Literals ? Code.Literal(text) + "u8" : $"typeof({name})";
            writer.Line($"public static readonly {Code.Services}.{type} Instance = new {Code.Services}.{type}({source});");
        }
    }
}
