using System.Globalization;

namespace Variates;

/// <summary>The direction numbers of S. Joe and F. Y. Kuo (2008), set new-joe-kuo-6. Their licence is in THIRD-PARTY-NOTICES.md.</summary>
internal static class SobolDirections
{
    // For each coordinate after the first: its number, the degree and inner coefficients of its polynomial, and the initial numbers.
    private static readonly ulong[][] Rows = Read();

    public static int Dimensions => Rows.Length + 1;

    /// <summary>Writes the first direction numbers of a coordinate, counted from 0, as 64-bit binary fractions.</summary>
    public static void Compute(int coordinate, Span<ulong> directions)
    {
        if (coordinate == 0)
        {
            for (int k = 0; k < directions.Length; k++)
            {
                directions[k] = 1ul << (63 - k);
            }

            return;
        }

        ulong[] row = Rows[coordinate - 1];
        int degree = (int)row[1];
        for (int k = 0; k < directions.Length; k++)
        {
            if (k < degree)
            {
                directions[k] = row[3 + k] << (63 - k);
                continue;
            }

            directions[k] = directions[k - degree] ^ (directions[k - degree] >> degree);
            for (int i = 1; i < degree; i++)
            {
                directions[k] ^= ((row[2] >> (degree - 1 - i)) & 1) * directions[k - i];
            }
        }
    }

    private static ulong[][] Read()
    {
        using var reader = new StreamReader(typeof(SobolDirections).Assembly.GetManifestResourceStream("sobol-joe-kuo.txt")!);
        return [.. reader.ReadToEnd()
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => Array.ConvertAll(line.Split(' '), number => ulong.Parse(number, CultureInfo.InvariantCulture)))];
    }
}
