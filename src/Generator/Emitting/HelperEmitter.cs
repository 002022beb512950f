using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes what a valid model's members call besides its samplers.</summary>
internal static class HelperEmitter
{
    public static void Write(Model model, SourceWriter code, SourceWriter tables)
    {
    }
}
