namespace Variates;

/// <summary>How a type that is stored as one string is read and written. Serializers and configuration binders go through it.</summary>
internal abstract class TextForm
{
    // Naming each type here, in place of finding it by reflection, keeps this safe to trim.
    private static readonly TextForm[] All =
    [
        new Typed<Xoshiro256PlusPlus>(Xoshiro256PlusPlus.Restore, source => source.Save()),
        new Typed<Xoshiro256PlusPlusX8>(Xoshiro256PlusPlusX8.Restore, source => source.Save()),
        new Typed<Philox4x32>(Philox4x32.Restore, source => source.Save()),
        new Typed<MinimalStandard>(MinimalStandard.Restore, source => source.Save()),
        new Typed<XoshiroRandom>(XoshiroRandom.Restore, source => source.Save()),
        OfSampler<double>(),
        OfSampler<float>(),
        OfSampler<int>(),
        OfSampler<long>(),
    ];

    protected abstract Type Type { get; }

    /// <summary>Returns the form of a type, or null if it has none.</summary>
    public static TextForm? Of(Type type) => Array.Find(All, form => form.Type == type);

    /// <exception cref="FormatException">The text is wrong.</exception>
    public abstract object Read(string text);

    public abstract string Write(object value);

#if NET
    public abstract System.Text.Json.Serialization.JsonConverter ToJsonConverter();
#endif

    private static Typed<Sampler<T>> OfSampler<T>()
        where T : unmanaged => new(text => Sampler.Parse<T>(text), sampler => sampler.RequireText());

    private sealed class Typed<T>(Func<string, T> read, Func<T, string> write) : TextForm
        where T : notnull
    {
        protected override Type Type => typeof(T);

        public override object Read(string text) => read(text);

        public override string Write(object value) => write((T)value);

#if NET
        public override System.Text.Json.Serialization.JsonConverter ToJsonConverter() => new JsonStringConverter<T>(read, write);
#endif
    }
}
