using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// A term within its mixture: whether it applies, its bounds, the way in which it is computed, and its scaling to a weight.
/// </summary>
internal sealed unsafe class WeightedTerm
{
    private readonly Quantity when, from, to;
    private readonly Quantity? weight;
    private readonly (Quantity From, Quantity To)? whole;

    /// <summary>The way that is tried first, and the one that takes over if that declines.</summary>
    private readonly TermLaw preferred;
    private readonly TermLaw? fallback;
    private readonly TermKind kind;
    private readonly int stateAt;

    public WeightedTerm(Term term, MemoryLayout layout, ErrorShares accuracy)
    {
        (when, from, to, kind) = (new(term.When), new(term.From), new(term.To), term.Kind);
        weight = term.Weight is null ? null : new(term.Weight);
        whole = term.Whole is var (first, last) ? (new(first), new(last)) : null;
        (preferred, fallback) = WaysOf(term, layout, accuracy);
        stateAt = layout.Reserve<State>();
    }

    public bool MayHaveAtoms => kind != TermKind.Density;

    public bool MayHaveDensity => kind is not (TermKind.Atom or TermKind.Mass);

    /// <summary>Takes in the memory's inputs, and returns whether the term carries anything at them.</summary>
    public bool Bind(SolverMemory memory)
    {
        ref State state = ref StateIn(memory);
        state = default;
        Wide applies = when.Near(memory.Slots);
        state.Weight = applies.IsZero ? Wide.Zero : weight?.Near(memory.Slots) ?? Wide.One;
        if (applies.IsNaN || !(state.Weight >= AtomLaw.RoundingBelowZero && state.Weight.IsFinite))
        {
            memory.Fail(Failure.Undefined);
        }

        if (state.Weight.Sign <= 0 || memory.HasFailed)
        {
            return false;
        }

        state.Bounds = BoundsOf(from, to, memory);
        (state.First, state.Last) = ((double)state.Bounds.From + 0.0, (double)state.Bounds.To + 0.0);
        preferred.Bind(memory, state.Bounds);
        return state.IsActive = !memory.HasFailed;
    }

    public bool IsActive(SolverMemory memory) => StateIn(memory).IsActive;

    /// <summary>Makes ready for <see cref="Tail"/>, and returns the term's probability before the mixture is scaled to total 1.</summary>
    public Wide Tabulate(SolverMemory memory)
    {
        ref State state = ref StateIn(memory);
        Wide divisor = WholeMass(memory);
        Wide mass = preferred.Tabulate(memory, state.Bounds);
        if (mass.IsNaN && TryFallback(memory, ref state))
        {
            mass = fallback!.Tabulate(memory, state.Bounds);
        }

        return Scale(memory, ref state, mass, divisor);
    }

    /// <summary>The term's probability, which a weight gives without any integration.</summary>
    public Wide Probability(SolverMemory memory) => weight is null ? TabulateAndRelease(memory) : StateIn(memory).Weight;

    public Wide Tail(SolverMemory memory, double x, bool upper)
    {
        ref State state = ref StateIn(memory);
        int side = SideOf(state, x);
        if (side == 0)
        {
            return state.Factor * Law(state).Tail(memory, state.Bounds, x, upper);
        }

        bool holdsAll = upper ? side < 0 : side > 0;
        return holdsAll ? state.Probability : Wide.Zero;
    }

    /// <summary>
    /// The probabilities on both sides of x, each right in proportion to itself. It needs no <see cref="Tabulate"/> before it.
    /// </summary>
    public (Wide Below, Wide Above) Split(SolverMemory memory, double x)
    {
        ref State state = ref StateIn(memory);
        if (SideOf(state, x) is not 0 and int side)
        {
            return side < 0 ? (Wide.Zero, Probability(memory)) : (Probability(memory), Wide.Zero);
        }

        Wide divisor = WholeMass(memory);
        (Wide below, Wide above) = preferred.Split(memory, state.Bounds, x);
        if ((below + above).IsNaN && TryFallback(memory, ref state))
        {
            (below, above) = fallback!.Split(memory, state.Bounds, x);
        }

        Scale(memory, ref state, below + above, divisor);
        return (state.Factor * below, state.Factor * above);
    }

    /// <summary>
    /// Whether the term has a density on the stretch that starts at x, or with <paramref name="ending"/> on one that ends there.
    /// </summary>
    public bool Covers(SolverMemory memory, double x, bool ending = false)
    {
        ref State state = ref StateIn(memory);
        return state.IsActive && MayHaveDensity && (ending ? x == state.Last : x >= state.First && x < state.Last);
    }

    public Wide Density(SolverMemory memory, double x)
    {
        ref State state = ref StateIn(memory);
        Wide factor = Factor(memory, ref state);
        return factor.IsZero ? factor : factor * Law(state).Density(memory, state.Bounds, x);
    }

    public Wide MassAt(SolverMemory memory, double x)
    {
        ref State state = ref StateIn(memory);
        bool mayHold = state.IsActive && MayHaveAtoms && x >= state.First && x <= state.Last;
        return mayHold ? Factor(memory, ref state) * Law(state).MassAt(memory, state.Bounds, x) : Wide.Zero;
    }

    /// <inheritdoc cref="TermLaw.Knot"/>
    public double Knot(SolverMemory memory, in Bracket bracket)
    {
        ref State state = ref StateIn(memory);
        if (!state.IsActive || state.Last <= bracket.Low || state.First >= bracket.High)
        {
            return double.NaN;
        }

        return bracket.Holds(state.First) ? state.First
            : bracket.Holds(state.Last) ? state.Last
            : Law(state).Knot(memory, state.Bounds, bracket.Low, bracket.High);
    }

    /// <inheritdoc cref="TermLaw.Quantile"/>
    public double Quantile(SolverMemory memory, double u)
    {
        ref State state = ref StateIn(memory);
        return Math.Max(state.First, Math.Min(state.Last, Law(state).Quantile(memory, state.Bounds, u)));
    }

    private static (TermLaw Preferred, TermLaw? Fallback) WaysOf(Term term, MemoryLayout layout, ErrorShares accuracy)
    {
        switch (term)
        {
            case { Kind: TermKind.Atom }:
                return (new AtomLaw(IntegratedLaw.IntegrandOf(term, layout, accuracy)), null);
            case { Table: { } table }:
                return (new BinnedLaw(table), null);
            case { Kind: TermKind.Quantile }:
                return (new QuantileLaw(term, layout, accuracy), null);
            case { Family: not null }:
                return (new RoutineLaw(term, layout, accuracy), term.Formula.Is(0) ? null : new IntegratedLaw(term, layout, accuracy));
            default:
                // The differences of an antiderivative do not reach the farthest tails of a draw.
                var integrated = new IntegratedLaw(term, layout, accuracy);
                bool usesAntiderivative = term.Companion is not null && !accuracy.KeepsTails;
                return usesAntiderivative ? (new CdfLaw(term, integrated, layout, accuracy), integrated) : (integrated, null);
        }
    }

    /// <summary>-1 if all the term lies above x, 1 if it lies at or below x, and else 0.</summary>
    private int SideOf(in State state, double x) => x >= state.Last ? 1 : x < state.First || (x == state.First && !MayHaveAtoms) ? -1 : 0;

    private TermBounds BoundsOf(Quantity lower, Quantity upper, SolverMemory memory)
    {
        Wide first = lower.Exact(memory.Slots), last = kind == TermKind.Atom ? first : upper.Exact(memory.Slots);
        if (first.IsNaN || last.IsNaN)
        {
            memory.Fail(Failure.Undefined);
        }

        return kind == TermKind.Mass ? new(Wide.Ceiling(first), Wide.Floor(last)) : new(first, last);
    }

    /// <summary>What the formula of a term without a weight is divided by.</summary>
    private Wide WholeMass(SolverMemory memory)
    {
        if (whole is not var (first, last))
        {
            return Wide.One;
        }

        int panels = memory.State.PanelsUsed;
        Wide mass = (fallback ?? preferred).Tabulate(memory, BoundsOf(first, last, memory));
        memory.State.PanelsUsed = panels;
        return mass;
    }

    private Wide TabulateAndRelease(SolverMemory memory)
    {
        int panels = memory.State.PanelsUsed;
        Wide probability = Tabulate(memory);
        memory.State.PanelsUsed = panels;
        return probability;
    }

    private Wide Factor(SolverMemory memory, ref State state)
    {
        if (!state.IsScaled && (weight is not null || whole is not null))
        {
            TabulateAndRelease(memory);
        }

        return state.IsScaled ? state.Factor : Wide.One;
    }

    private Wide Scale(SolverMemory memory, ref State state, Wide mass, Wide divisor)
    {
        if (!mass.IsFinite || !(divisor.Sign > 0) || (weight is not null && mass.IsZero))
        {
            return memory.Fail(mass.IsNaN ? Failure.Unresolved : Failure.Total);
        }

        state.Factor = mass.IsZero ? mass : weight is null ? 1 / divisor : state.Weight / mass;
        state.Probability = weight is null ? mass * state.Factor : state.Weight;
        (state.IsScaled, state.IsActive) = (true, !mass.IsZero);
        return state.Probability;
    }

    private bool TryFallback(SolverMemory memory, ref State state)
    {
        state.UsesFallback = fallback is not null && !memory.HasFailed;
        if (state.UsesFallback)
        {
            fallback!.Bind(memory, state.Bounds);
        }

        return state.UsesFallback;
    }

    private TermLaw Law(in State state) => state.UsesFallback ? fallback! : preferred;

    private ref State StateIn(SolverMemory memory) => ref *memory.At<State>(stateAt);

    private struct State
    {
        public TermBounds Bounds;

        /// <summary>The bounds as doubles.</summary>
        public double First, Last;
        public Wide Weight, Factor, Probability;
        public bool IsActive, IsScaled, UsesFallback;
    }
}
