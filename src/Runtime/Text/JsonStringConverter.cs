#if NET
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Variates;

/// <summary>Stores a value as a JSON string. Wrong text becomes a <see cref="JsonException"/> with the cause inside.</summary>
internal sealed class JsonStringConverter<T>(Func<string, T> read, Func<T, string> write) : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        // A bare number is the natural way to write a law that always takes that value.
        string text = reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString()!,
            JsonTokenType.Number => JsonElement.ParseValue(ref reader).GetRawText(),
            var other => throw new JsonException($"A {typeToConvert.Name.Split('`')[0]} is stored as a JSON string, but this is {other}."),
        };

        try
        {
            return read(text);
        }
        catch (FormatException wrong)
        {
            throw new JsonException(wrong.Message, wrong);
        }
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(write(value));
}
#endif
