using System.Globalization;

namespace Variates;

/// <summary>An estimate, with its error.</summary>
public readonly record struct Estimate
{
    /// <summary>Up to here a double holds every digit of a whole number.</summary>
    private const double LargestSpelledOut = 1e15;

    /// <summary>The estimate.</summary>
    public double Value { get; internal init; }

    /// <summary>The estimated standard deviation of <see cref="Value"/>.</summary>
    public double StandardError { get; internal init; }

    /// <summary>Half the width of the confidence interval. Only that of a mean is sure to be centred on <see cref="Value"/>.</summary>
    public double HalfWidth { get; internal init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public double Lower => Ends?.Lower ?? (Value - HalfWidth);

    /// <summary>The upper end of the confidence interval.</summary>
    public double Upper => Ends?.Upper ?? (Value + HalfWidth);

    /// <summary>The level of the confidence interval.</summary>
    public double Confidence { get; internal init; }

    /// <summary>The number of draws that the estimate rests on.</summary>
    public long Draws { get; internal init; }

    /// <summary>The moments of the function's values. In antithetic sampling, the mean of a pair counts as one value.</summary>
    public Moments Moments { get; internal init; }

    /// <summary>
    /// False when the variance shows no sign of settling, because one value carries more than a twentieth of it or all values are equal.
    /// The interval then means little: the variance may be infinite, or the event too rare for so few draws.
    /// </summary>
    public bool IsReliable { get; internal init; }

    /// <summary>True when a precision was wanted and has been reached.</summary>
    public bool ReachedPrecision { get; internal init; }

    /// <summary>The ends of an interval that need not be centred on the value.</summary>
    internal (double Lower, double Upper)? Ends { get; init; }

    /// <summary>
    /// Returns text such as "0.25012 ± 0.00085 (95%, 1,000,000 draws)", or for a quantile "10.24, from 10.17 to 10.32 (95%, …)".
    /// </summary>
    public override string ToString()
    {
        string interval = Ends is null
            ? FormattableString.Invariant($" ± {HalfWidth:G2}")
            : $", from {Rounded(Lower)} to {Rounded(Upper)}";
        string warning = IsReliable ? "" : ", unreliable";
        return FormattableString.Invariant($"{Rounded(Value)}{interval} ({100 * Confidence:G6}%, {Draws:N0} draws{warning})");
    }

    /// <summary>Shows a number down to the second digit of the error.</summary>
    private string Rounded(double number)
    {
        double digits = Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(HalfWidth)) + 2;
        int shown = double.IsNaN(digits) || (Ends is not null && double.IsInfinity(HalfWidth)) ? 17 : (int)Math.Clamp(digits, 1, 17);
        string text = number.ToString($"G{shown}", CultureInfo.InvariantCulture);

        // With three numbers in a row, 6,780 reads better than 6.78E+03.
        bool spellsOut = Ends is not null && Math.Abs(number) < LargestSpelledOut && text.Contains("E+", StringComparison.Ordinal);
        return spellsOut ? double.Parse(text, CultureInfo.InvariantCulture).ToString("N0", CultureInfo.InvariantCulture) : text;
    }
}
