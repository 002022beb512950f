namespace Variates;

/// <summary>
/// Draws random probability vectors and transition matrices, by the methods of Kutsuwa, Morita, Kosako and Kojima (1972).
/// </summary>
public static class ProbabilityVector
{
    // A law that is 0 with probability 0.999 gives this many zeros in a row with probability e^-100.
    private const int MostAttempts = 100_000;

    /// <summary>Writes independent draws of <paramref name="law"/>, divided by their sum. If all are 0, they are drawn again.</summary>
    /// <remarks>
    /// Draws too small for a double, as most of gamma(1e-4, 1) are, are continued from the law's CDF with one more word each.
    /// </remarks>
    /// <param name="rng">The source of the words.</param>
    /// <param name="law">A non-negative law: a model's, or one of <see cref="ComponentLaws"/>.</param>
    /// <param name="into">One probability for each state.</param>
    /// <exception cref="ArgumentException">
    /// The law gave a negative draw or nothing but zeros, or its underflow cannot be continued.
    /// </exception>
    public static void Fill<TRng, TLaw>(ref TRng rng, TLaw law, Span<double> into)
        where TRng : struct, IRandomSource
        where TLaw : IDistribution<double>
    {
        if (into.IsEmpty)
        {
            throw new ArgumentException("A probability vector has at least one state.", nameof(into));
        }

        // Testing a struct for null would box it in unoptimized code.
        if (!typeof(TLaw).IsValueType && law is null)
        {
            throw new ArgumentNullException(nameof(law));
        }

        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            law.Fill(ref rng, into);
            double sum = 0;
            bool anyTiny = false;
            foreach (double draw in into)
            {
                anyTiny |= draw < Underflow.Limit;
                sum += draw is >= 0 and <= double.MaxValue ? draw : throw Unusable(draw, nameof(law));
            }

            if (anyTiny && sum < Underflow.HarmlessSum && Underflow.Of(law, into) is { } underflow)
            {
                sum = underflow.Rescale(ref rng, into);
            }

            if (sum > 0)
            {
                // No span is long enough for the sum to overflow again after the first division.
                _ = Divide(into, double.IsFinite(sum) ? sum : Divide(into, uint.MaxValue));
                return;
            }
        }

        throw new ArgumentException(
            $"The law gave nothing but zeros in {MostAttempts} attempts, and zeros cannot be scaled to sum to 1.", nameof(law));
    }

    /// <summary>Writes a transition matrix row by row, each row an independent vector as <see cref="Fill"/> draws it.</summary>
    /// <param name="rng">The source of the words.</param>
    /// <param name="law">A non-negative law: a model's, or one of <see cref="ComponentLaws"/>.</param>
    /// <param name="into">The n × n entries.</param>
    public static void FillMatrix<TRng, TLaw>(ref TRng rng, TLaw law, Span<double> into)
        where TRng : struct, IRandomSource
        where TLaw : IDistribution<double>
    {
        int states = StatesOfMatrix(into);
        for (int row = 0; row < states; row++)
        {
            Fill(ref rng, law, into.Slice(row * states, states));
        }
    }

    /// <summary>
    /// Gives each of n states a basic value B, and lets two random states share the rest, so that each of the two is uniform
    /// from B to 1 − (n − 1) B.
    /// </summary>
    /// <param name="rng">The source of the three words that a vector takes.</param>
    /// <param name="basicValue">B, from 0 to 1 / n.</param>
    /// <param name="into">One probability for each of at least two states.</param>
    public static void FillUniform<TRng>(ref TRng rng, double basicValue, Span<double> into) where TRng : struct, IRandomSource
    {
        int states = into.Length;
        if (states < 2)
        {
            throw new ArgumentException("Two states share the rest, so there must be at least two.", nameof(into));
        }

        if (!(basicValue >= 0 && basicValue <= 1.0 / states))
        {
            throw new ArgumentOutOfRangeException(
                nameof(basicValue), basicValue, $"With {states} states the basic value must lie from 0 to 1/{states}.");
        }

        int first = (int)(Uniform.FromBits(rng.NextUInt64()) * states);
        int second = (int)(Uniform.FromBits(rng.NextUInt64()) * (states - 1));
        double share = Uniform.FromBits(rng.NextUInt64());
        double rest = Math.Max(0, 1 - (states * basicValue));
        into.Fill(basicValue);
        into[first] += share * rest;
        into[second < first ? second : second + 1] += (1 - share) * rest;
    }

    /// <summary>Writes a transition matrix row by row, each row an independent vector as <see cref="FillUniform"/> draws it.</summary>
    /// <param name="rng">The source of the words.</param>
    /// <param name="basicValue">The least probability of a transition, from 0 to 1 / n.</param>
    /// <param name="into">The n × n entries.</param>
    public static void FillUniformMatrix<TRng>(ref TRng rng, double basicValue, Span<double> into) where TRng : struct, IRandomSource
    {
        int states = StatesOfMatrix(into);
        for (int row = 0; row < states; row++)
        {
            FillUniform(ref rng, basicValue, into.Slice(row * states, states));
        }
    }

    private static int StatesOfMatrix(Span<double> into)
    {
        int states = (int)Math.Sqrt(into.Length);
        return states > 0 && states * states == into.Length
            ? states
            : throw new ArgumentException($"A transition matrix has n × n entries, but there is room for {into.Length}.", nameof(into));
    }

    private static ArgumentException Unusable(double draw, string name) =>
        new(FormattableString.Invariant($"The law gave the draw {draw}, but must be non-negative and finite. Cut it off at 0."), name);

    /// <summary>Divides each value, and returns their new sum.</summary>
    private static double Divide(Span<double> values, double divisor)
    {
        double sum = 0;
        foreach (ref double value in values)
        {
            sum += value /= divisor;
        }

        return sum;
    }
}
