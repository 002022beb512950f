using System.ComponentModel;
using System.Globalization;

namespace Variates;

/// <summary>Converts a sampler or a source from and to its text, for configuration binders and Newtonsoft.Json.</summary>
/// <param name="type">The type that is converted. <see cref="TypeDescriptor"/> passes it.</param>
internal sealed class TextTypeConverter(Type type) : TypeConverter
{
    private readonly TextForm form = TextForm.Of(type) ?? throw new NotSupportedException($"{type} has no text form.");

    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string text ? form.Read(text) : base.ConvertFrom(context, culture, value);

    public override object? ConvertTo(ITypeDescriptorContext? context, CultureInfo? culture, object? value, Type destinationType) =>
        value is not null && destinationType == typeof(string)
            ? form.Write(value)
            : base.ConvertTo(context, culture, value, destinationType);
}
