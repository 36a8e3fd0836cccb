using AreaActors.Files.Workloads;

namespace AreaActors.Studies.Tests;

/// <summary>Plays a generated workload by the contract's rules.</summary>
internal static class DayLedger
{
    /// <summary>Every row finds what it names, every request is owed its whole count, and no bag is left.</summary>
    public static void AssertEveryBagIsAskedFor(IReadOnlyList<WorkloadRow> rows)
    {
        var (flightOf, waiting, opened) = (
            new Dictionary<string, string>(),
            new Dictionary<string, int>(),
            new HashSet<string>()
        );
        var lastMs = 0L;
        foreach (var row in rows)
        {
            Assert.True(row.TimeMs >= lastMs && row.TimeMs % 100 == 0);
            lastMs = row.TimeMs;
            if (row.Kind is RowKind.Rebook or RowKind.Fetch)
            {
                Assert.True(flightOf.Remove(row.Bag, out var flight));
                Assert.False(opened.Contains(flight), "The bag may have left already.");
                waiting[flight]--;
            }

            if (row.Kind is RowKind.Arrive or RowKind.Rebook)
            {
                flightOf.Add(row.Bag, row.Flight);
                waiting[row.Flight] = waiting.GetValueOrDefault(row.Flight) + 1;
            }
            else if (row.Kind == RowKind.Request)
            {
                Assert.InRange(row.Count!.Value, 1, waiting[row.Flight]);
                waiting[row.Flight] -= row.Count.Value;
                opened.Add(row.Flight);
            }
        }

        Assert.DoesNotContain(waiting.Values, bags => bags != 0);
    }

    /// <summary>The most bags stored at once, if each leaves a minute after it is asked for.</summary>
    public static int PeakStored(IEnumerable<WorkloadRow> rows)
    {
        var stored = 0;
        return rows.Where(row => row.Kind != RowKind.Rebook)
            .Select(row =>
                row.Kind == RowKind.Arrive ? (row.TimeMs, Change: 1) : (TimeMs: row.TimeMs + 60_000, Change: -(row.Count ?? 1))
            )
            .Order()
            .Max(edge => stored += edge.Change);
    }

    public static int BusiestQuarterHour(IEnumerable<WorkloadRow> rows, RowKind kind)
    {
        var times = rows.Where(row => row.Kind == kind)
            .SelectMany(row => Enumerable.Repeat(row.TimeMs, row.Count ?? 1))
            .ToArray();
        var (first, most) = (0, 0);
        for (var last = 0; last < times.Length; last++)
        {
            while (times[last] - times[first] >= 900_000)
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }
}
