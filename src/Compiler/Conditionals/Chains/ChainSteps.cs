using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>The laws of a chain's next state, at a few settings of its other inputs.</summary>
internal sealed class ChainSteps
{
    /// <summary>The first probes of a grid hold the middle and the ends of its ranges, so all of these are kept.</summary>
    private const int FirstSettings = 12;

    /// <summary>About this many more are taken from the rest of the grid.</summary>
    private const int FurtherSettings = 20;

    private readonly Probe[] settings;

    public ChainSteps(ConditionalLaw law, Axis previous)
    {
        (Law, Previous) = (law, previous);
        Axis[] others = [.. law.Axes.Where(axis => axis != previous)];
        Probe[] grid = [.. law.Grid.Over(others).Where(probe => probe.IsFirm)];
        int stride = 1 + (grid.Length / FurtherSettings);
        settings = [.. grid.Take(FirstSettings), .. grid.Skip(FirstSettings).Where((_, i) => i % stride == 0)];
    }

    public ConditionalLaw Law { get; }

    /// <summary>The axis of the state before. Its support is still empty.</summary>
    public Axis Previous { get; }

    public int SettingCount => settings.Length;

    public IEnumerable<Law> From(double state) => ProbesAt(state).Select(Law.At).OfType<Law>();

    public bool IsValid(double state)
    {
        try
        {
            List<Law> laws = [.. From(state)];
            return laws.Count > 0 && laws.All(next => next.Count > 0);
        }
        catch (FaultException) when (!Law.Budget.IsSpent)
        {
            return false;
        }
    }

    public bool Absorbs(double state) => From(state).All(next => next.Minimum == state && next.Maximum == state);

    public bool HasConditionFor(double state) => ProbesAt(state).Any(probe => Law.Conditions.Any(probe.Satisfies));

    private IEnumerable<Probe> ProbesAt(double state) => settings.Select(probe => probe.With(Previous.Input, state));
}
