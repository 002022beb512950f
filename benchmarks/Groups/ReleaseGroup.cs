namespace Variates.Benchmarks;

/// <summary>How many times as fast the working tree is as the release, with the two taking turns in one process.</summary>
internal sealed class ReleaseGroup : ChildGroup
{
    public override string Name => "release";

    protected override IEnumerable<(string Name, string Cell)> Rows(Func<string, bool> wanted)
    {
        (string Name, Workload Now, Workload Released)[] rows =
        [
            .. Contests.All()
                .Zip(Release.LoadContests())
                .Where(pair => wanted(pair.First.Name))
                .Select(pair => (pair.First.Name, Timed(pair.First), Timed(pair.Second))),
        ];
        Workload.Measure(rows.SelectMany(row => new[] { row.Now, row.Released }));
        return rows.Select(row => (row.Name, $"{row.Now.SpeedUp(row.Released):F2}×"));
    }

    private static Workload Timed((string Name, int Draws, Action Run) contest) => new(contest.Draws, contest.Run);
}
