using System.Globalization;

namespace Variates;

/// <summary>An estimate of an expectation, with its error.</summary>
public readonly record struct Estimate
{
    /// <summary>The estimate.</summary>
    public double Value { get; internal init; }

    /// <summary>The estimated standard deviation of <see cref="Value"/>.</summary>
    public double StandardError { get; internal init; }

    /// <summary>Half the width of Student's confidence interval.</summary>
    public double HalfWidth { get; internal init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public double Lower => Value - HalfWidth;

    /// <summary>The upper end of the confidence interval.</summary>
    public double Upper => Value + HalfWidth;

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

    /// <summary>Returns text such as "0.25012 ± 0.00085 (95%, 1,000,000 draws)".</summary>
    public override string ToString()
    {
        // The value is shown down to the second digit of its error.
        double digits = Math.Floor(Math.Log10(Math.Abs(Value))) - Math.Floor(Math.Log10(HalfWidth)) + 2;
        int shown = double.IsNaN(digits) ? 17 : (int)Math.Clamp(digits, 1, 17);
        string value = Value.ToString($"G{shown}", CultureInfo.InvariantCulture);
        return FormattableString.Invariant($"{value} ± {HalfWidth:G2} ({100 * Confidence:G6}%, {Draws:N0} draws{(IsReliable ? "" : ", unreliable")})");
    }
}
