using System.ComponentModel;
using System.Text;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.CompilerServices;

/// <summary>Answers questions about a Markov chain over finitely many states. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChainFunctions
{
    private readonly double[] states;
    private readonly double[] transitions;
    private readonly Lazy<double[]> stationary;

    /// <summary>Reads the chain from the <see cref="GeneratedModelAttribute"/> of a class.</summary>
    public ChainFunctions(Type carrier)
        : this(Carrier.Text(carrier))
    {
    }

    /// <summary>Reads the chain from the same text in UTF-8.</summary>
    public ChainFunctions(ReadOnlySpan<byte> text)
        : this(Encoding.UTF8.GetString(text))
    {
    }

    private ChainFunctions(string text)
    {
        (states, transitions) = SpecText.ReadChain(text);
        stationary = new(Solve);
    }

    /// <summary>Returns the states, in increasing order, as the model's type.</summary>
    public T[] States<T>(Converter<double, T> convert) => Array.ConvertAll(states, convert);

    /// <summary>Returns a copy of the transition matrix.</summary>
    public double[,] TransitionMatrix()
    {
        double[,] matrix = new double[states.Length, states.Length];
        Buffer.BlockCopy(transitions, 0, matrix, 0, transitions.Length * sizeof(double));
        return matrix;
    }

    /// <summary>Returns the probability of one step, which is 0 if either end is no state.</summary>
    public double Step(double from, double to)
    {
        (int row, int column) = (Array.BinarySearch(states, from), Array.BinarySearch(states, to));
        return row < 0 || column < 0 ? 0 : Transition(row, column);
    }

    /// <summary>Returns a copy of the stationary distribution.</summary>
    /// <exception cref="InvalidOperationException">There are several.</exception>
    public double[] StationaryDistribution() => [.. stationary.Value];

    private double Transition(int from, int to) => transitions[(from * states.Length) + to];

    /// <summary>Marks the states that a state leads to, or with <paramref name="backward"/> those that lead to it.</summary>
    private void Mark(int origin, bool[] marked, bool backward)
    {
        var pending = new Stack<int>([origin]);
        marked[origin] = true;
        while (pending.TryPop(out int state))
        {
            for (int other = 0; other < states.Length; other++)
            {
                if (!marked[other] && (backward ? Transition(other, state) : Transition(state, other)) > 0)
                {
                    marked[other] = true;
                    pending.Push(other);
                }
            }
        }
    }

    /// <summary>The stationary law is unique just when one class of states is closed, and it gives the others nothing.</summary>
    private int[] ClosedClass()
    {
        // The last state from which a backward search must start leads to nothing that an earlier search reached, and
        // all that it leads to leads back to it.
        bool[] reached = new bool[states.Length];
        int recurrent = 0;
        for (int state = 0; state < states.Length; state++)
        {
            if (!reached[state])
            {
                Mark(recurrent = state, reached, backward: true);
            }
        }

        bool[] leadsThere = new bool[states.Length];
        Mark(recurrent, leadsThere, backward: true);
        if (Array.IndexOf(leadsThere, false) is >= 0 and int apart)
        {
            throw new InvalidOperationException(
                Invariant($"The stationary distribution is not unique: states {states[apart]} and {states[recurrent]} ")
                + "never lead to each other, so the long run depends on the start.");
        }

        bool[] closed = new bool[states.Length];
        Mark(recurrent, closed, backward: false);
        return [.. Enumerable.Range(0, states.Length).Where(state => closed[state])];
    }

    /// <summary>The elimination of Grassmann, Taksar and Heyman, which never subtracts and so keeps small probabilities accurate.</summary>
    private double[] Solve()
    {
        int[] members = ClosedClass();
        double[][] rows = [.. members.Select(from => members.Select(to => Transition(from, to)).ToArray())];
        for (int last = members.Length - 1; last > 0; last--)
        {
            double leaving = rows[last].Take(last).Sum();
            for (int row = 0; row < last; row++)
            {
                double share = rows[row][last] /= leaving;
                for (int column = 0; share > 0 && column < last; column++)
                {
                    rows[row][column] += share * rows[last][column];
                }
            }
        }

        // The law is kept normalized as it grows, or a long chain with a drift would overflow.
        double[] law = new double[states.Length];
        law[members[0]] = 1;
        for (int next = 1; next < members.Length; next++)
        {
            double weight = law[members[next]] = Enumerable.Range(0, next).Sum(row => law[members[row]] * rows[row][next]);
            for (int member = 0; member <= next; member++)
            {
                law[members[member]] /= 1 + weight;
            }
        }

        return law;
    }
}
