namespace Variates.Benchmarks;

/// <summary>Times laws beside their peers. A peer's cell is its time, then how many times as fast Fill and Sample are.</summary>
internal abstract class SamplingGroup : Group
{
    protected static string Compare(Subject[] subjects, params (string Name, Func<Subject, Action?> Run)[] peers)
    {
        Action?[] Contenders(Subject subject) => [subject.Loops.Fill, subject.Loops.Sample, .. peers.Select(peer => peer.Run(subject))];
        Workload?[][] rows = [.. subjects.Select(subject => Array.ConvertAll(Contenders(subject), Subject.Time))];
        Workload.Measure(rows.SelectMany(row => row));
        return Table(
            ["Law", "`Fill`", "`Sample`", .. peers.Select(peer => peer.Name), "Bytes allocated"],
            subjects.Zip(rows, (subject, row) => Cells(subject.Name, row)));
    }

    protected static string[] Cells(string name, Workload?[] row) =>
    [
        name,
        $"{row[0]}",
        $"{row[1]}",
        .. row[2..].Select(peer => peer is null ? string.Empty : $"{peer} ({row[0]!.Against(peer)}, {row[1]!.Against(peer)})"),
        $"{row[0]!.Bytes + row[1]!.Bytes}",
    ];
}

internal sealed class ContinuousGroup : SamplingGroup
{
    public override string Name => "continuous";

    public override string Measure() =>
        Compare(
            Subject.Continuous,
            ("Math.NET", subject => subject.MathNet),
            ("UNU.RAN PINV", subject => subject.Unuran?.Invoke()),
            ("Ziggurat", subject => subject.Classic));
}

internal sealed class DiscreteGroup : SamplingGroup
{
    public override string Name => "discrete";

    public override string Measure() =>
        Compare(
            Subject.Discrete,
            ("Math.NET", subject => subject.MathNet),
            ("UNU.RAN DGT", subject => subject.Unuran?.Invoke()),
            ("Alias table", subject => subject.Classic));
}

internal sealed class VectorGroup : SamplingGroup
{
    public override string Name => "vectors";

    public override string Measure() => Compare(Subject.Vectors, ("By hand", subject => subject.Classic));
}

/// <summary>Fifty models in turn, beside one model called as often.</summary>
internal sealed class CrowdGroup : SamplingGroup
{
    private const int Turn = 256;

    public override string Name => "crowd";

    public override string Measure()
    {
        double[] into = new double[Turn];
        Loops[] loops = Crowd.All(into);
        Action? Pinv(double shape) => Unuran.Pinv(x => Math.Pow(x, shape - 1) * Math.Exp(-x), 0, double.PositiveInfinity, shape, into);
        Action?[] peers = [.. Crowd.Shapes.Select(Pinv)];
        Workload?[] Row(Func<int, int> model)
        {
            Workload? InTurn(Func<int, Action?> pick)
            {
                Action[] actions = [.. Enumerable.Range(0, loops.Length).Select(model).Select(pick).OfType<Action>()];
                return actions.Length < loops.Length ? null : new(Turn * actions.Length, () => Array.ForEach(actions, action => action()));
            }

            return [InTurn(i => loops[i].Fill), InTurn(i => loops[i].Sample), InTurn(i => peers[i])];
        }

        Workload?[] one = Row(_ => loops.Length / 2), all = Row(i => i);
        Workload.Measure([.. one, .. all]);
        return Table(["Models", "`Fill`", "`Sample`", "UNU.RAN PINV", "Bytes allocated"], [Cells("One", one), Cells("Fifty in turn", all)]);
    }
}
