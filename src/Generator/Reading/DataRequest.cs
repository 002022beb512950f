using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Variates.Compiler.Specs;
using Variates.Generator.Data;

namespace Variates.Generator.Reading;

/// <summary>An <c>[Empirical]</c> attribute, whose file is read only when the model is compiled.</summary>
internal sealed record DataRequest(DataOptions Options)
{
    /// <summary>One parse serves the generator and the analyzer, for as long as the host keeps that version of the text.</summary>
    private static readonly ConditionalWeakTable<SourceText, ConcurrentDictionary<DataOptions, DataSpec>> Parsed = new();

    public static DataRequest Read(int index, AttributeData attribute, string? weight)
    {
        string path = attribute.ConstructorArguments[0].Value as string ?? "";
        return new(new DataOptions(index, path)
        {
            Column = attribute.NamedText(nameof(DataOptions.Column)),
            WeightColumn = attribute.NamedText(nameof(DataOptions.WeightColumn)),
            UpperColumn = attribute.NamedText(nameof(DataOptions.UpperColumn)),
            Interpolate = attribute.Named(nameof(DataOptions.Interpolate))?.Value is true,
            Weight = weight,
            Delimiter = attribute.Named(nameof(DataOptions.Delimiter))?.Value as char? ?? default,
            DecimalMark = attribute.Named(nameof(DataOptions.DecimalMark))?.Value as char? ?? default,
        });
    }

    /// <summary>Returns the measurements, or none and the reason.</summary>
    public (DataSpec Data, Finding? Finding) Load(IEnumerable<DataSource> sources, CancellationToken cancellation)
    {
        try
        {
            EquatableArray<AdditionalText> files = sources.First(source => source.Path == Options.Path).Matches;
            SourceText text = files.Count switch
            {
                0 =>
                    throw Options.Error(
                        "The project has no such file among its AdditionalFiles. "
                            + $"Add <AdditionalFiles Include=\"{Options.Path}\" /> to it."),
                1 => files[0].GetText(cancellation) ?? throw Options.Error("The file is missing or cannot be read as text."),
                _ => throw Options.Error($"Both {files[0].Path} and {files[1].Path} have this name. Add the folder to tell them apart."),
            };
            return (Parsed.GetOrCreateValue(text).GetOrAdd(Options, options => DataFile.Read(text, options, cancellation)), null);
        }
        catch (FaultException fault)
        {
            return (new(Options.Attribute, default, default, false), fault.Finding);
        }
    }
}
