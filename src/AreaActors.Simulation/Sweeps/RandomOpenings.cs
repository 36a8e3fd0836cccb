using AreaActors.Files.Workloads;

namespace AreaActors.Simulation.Sweeps;

/// <summary>Makes some of a day's requests ahead of their time, and changes the time and priority of some.</summary>
internal sealed class RandomOpenings(SeededRandom random)
{
    /// <summary>A request that opens this long after the day's last row stands for one that never does.</summary>
    public const long NeverMs = 4 * 3_600_000;

    private const int LongestNoticeMs = 400_000;

    /// <param name="day">Its requests keep their numbers.</param>
    /// <param name="mayStayAhead">Whether the run may end with requests that have not opened.</param>
    public IReadOnlyList<WorkloadRow> AddTo(IReadOnlyList<WorkloadRow> day, bool mayStayAhead)
    {
        var (ahead, changed, never) = (random.NextDouble(), random.NextDouble() / 4, mayStayAhead && random.Chance(0.3) ? 0.3 : 0);
        long Opening(long timeMs) =>
            random.Chance(never) ? day[^1].TimeMs + NeverMs
            : random.Chance(0.1) ? Math.Max(0, timeMs - random.Next(10_000))
            : timeMs + random.Next(random.Chance(0.3) ? 20_000 : LongestNoticeMs);

        var (rows, requests) = (new List<WorkloadRow>(), 0);
        foreach (var row in day)
        {
            var isRequest = row.Kind is RowKind.Request or RowKind.Fetch;
            requests += isRequest ? 1 : 0;
            rows.Add(isRequest && random.Chance(ahead) ? row with { NotBeforeMs = Opening(row.TimeMs) } : row);
            if (requests > 0 && random.Chance(changed))
            {
                var isPutOff = random.Chance(0.6);
                rows.Add(
                    new WorkloadRow(row.TimeMs, RowKind.Redirect)
                    {
                        Request = random.Next(Math.Max(1, requests - 4), requests + 1),
                        NotBeforeMs = isPutOff ? Opening(row.TimeMs) : null,
                        GivenPriority = !isPutOff || random.Chance(0.3) ? random.Next(-1, 3) : null,
                    }
                );
            }
        }

        return [.. rows.Select((row, index) => row with { Line = index + 2 })];
    }
}
