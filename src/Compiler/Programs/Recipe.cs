namespace Variates.Compiler.Programs;

/// <summary>Which <see cref="Recipe"/> an entry of a table holds. Compiled libraries store these numbers.</summary>
internal enum RecipeKind
{
    Curve = 1,
    FloatCurve = 2,
    WordGuide = 3,
}

/// <summary>
/// How a large, quick part of a table is computed from a small part that is stored. The build checks what a recipe gives, and
/// the run time makes it again on first use. So a recipe belongs to the stored format, and must give the same bits for good.
/// </summary>
internal abstract record Recipe
{
    // An entry is eight 32-bit integers: the kind, where the stored part and the result start, and five settings.
    private const int KindField = 0;
    private const int SourceField = 1;
    private const int TargetField = 2;
    private const int SettingsField = 3;

    /// <summary>The doubles in the result.</summary>
    public abstract int Length { get; }

    protected abstract RecipeKind Kind { get; }

    /// <summary>Follows all the recipes of a table whose stored part is in place, and whose rest is zero.</summary>
    public static unsafe void UnpackAll(double* table)
    {
        int* header = (int*)table;
        int* entry = header + (ProgramLayout.Stride * (1 + header[ProgramLayout.Instructions]));
        for (int i = 0; i < header[ProgramLayout.Recipes]; i++, entry += ProgramLayout.Stride)
        {
            Read(entry).Unpack(table + entry[SourceField], table + entry[TargetField]);
        }
    }

    /// <summary>Writes the result over zeros.</summary>
    public abstract unsafe void Unpack(double* source, double* target);

    public unsafe double[] Unpack(double[] source)
    {
        double[] result = new double[Length];
        fixed (double* from = source, to = result)
        {
            Unpack(from, to);
        }

        return result;
    }

    public int[] Entry(int source, int target) => [(int)Kind, source, target, .. Settings()];

    protected abstract int[] Settings();

    private static unsafe Recipe Read(int* entry)
    {
        int* settings = entry + SettingsField;
        var kind = (RecipeKind)entry[KindField];
        return kind switch
        {
            RecipeKind.Curve or RecipeKind.FloatCurve =>
                new CurveRecipe(new(settings[0], settings[1], settings[2] != 0), settings[3], settings[4], kind == RecipeKind.FloatCurve),
            RecipeKind.WordGuide => new WordGuide(settings[0], settings[1], settings[2] != 0, settings[3] != 0),
            _ => throw ProgramLayout.Unknown("recipe", (int)kind),
        };
    }
}
