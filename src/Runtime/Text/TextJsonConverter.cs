#if NET
using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Variates.CompilerServices;

/// <summary>Reads and writes samplers and sources as JSON strings. It is public for the code that a JSON context generates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TextJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => TextForm.Of(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        TextForm.Of(typeToConvert)?.ToJsonConverter();
}
#endif
