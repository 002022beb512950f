namespace Variates;

/// <summary>How a type that is stored as one string is read and written. Serializers and configuration binders go through it.</summary>
internal abstract class TextForm
{
    /// <summary>Returns the form of a type, or null if it has none. Naming each type here keeps it safe to trim.</summary>
    public static TextForm? Of(Type type) =>
        For(type, Xoshiro256PlusPlus.Restore, source => source.Save())
        ?? For(type, Xoshiro256PlusPlusX8.Restore, source => source.Save())
        ?? For(type, Philox4x32.Restore, source => source.Save())
        ?? For(type, MinimalStandard.Restore, source => source.Save())
        ?? For(type, XoshiroRandom.Restore, source => source.Save());

    /// <exception cref="FormatException">The text is wrong.</exception>
    public abstract object Read(string text);

    public abstract string Write(object value);

#if NET
    public abstract System.Text.Json.Serialization.JsonConverter ToJsonConverter();
#endif

    private static TextForm? For<T>(Type type, Func<string, T> read, Func<T, string> write)
        where T : notnull => type == typeof(T) ? new Typed<T>(read, write) : null;

    private sealed class Typed<T>(Func<string, T> read, Func<T, string> write) : TextForm
        where T : notnull
    {
        public override object Read(string text) => read(text);

        public override string Write(object value) => write((T)value);

#if NET
        public override System.Text.Json.Serialization.JsonConverter ToJsonConverter() => new JsonStringConverter<T>(read, write);
#endif
    }
}
