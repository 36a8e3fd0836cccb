using AreaActors.Files.Workloads;

namespace AreaActors.Simulation.Sweeps;

/// <summary>
/// Adds holds and releases to a random day, most of them just after a request, where they race with its unloads.
/// </summary>
internal sealed class RandomHolds(SeededRandom random)
{
    private readonly List<WorkloadRow> rows = [];
    private readonly List<WorkloadRow> arrivals = [];
    private readonly List<string> held = [];

    /// <param name="day">It has one round of arrivals, or a second whose flights' names begin with G.</param>
    /// <param name="isJudgedAsWritten">
    /// The rows alone do not say whether the store has forgotten a bag that left while held, so none may then come again.
    /// </param>
    public IReadOnlyList<WorkloadRow> AddTo(IReadOnlyList<WorkloadRow> day, bool isJudgedAsWritten)
    {
        var firstRound = day.TakeWhile(row => !row.Flight.StartsWith('G')).Count();
        var hasOneRound = firstRound == day.Count;
        var (share, evenIfHeld) = (0.3 * random.NextDouble(), isJudgedAsWritten && !hasOneRound ? 0 : random.NextDouble());
        foreach (var (index, row) in day.Index())
        {
            // A fetch often names a held bag. No row is added for that, since later rows name requests by their numbers.
            rows.Add(
                row.Kind == RowKind.Fetch && index < firstRound
                    ? row with
                    {
                        Bag = held.Count > 0 && random.Chance(0.5) ? AnyOf(held) : row.Bag,
                        EvenIfHeld = random.Chance(evenIfHeld),
                    }
                    : row
            );
            arrivals.AddRange(row.Kind is RowKind.Arrive or RowKind.Adopt ? [row] : []);
            var untilMs = Math.Min(row.TimeMs + 40_000, day.ElementAtOrDefault(index + 1)?.TimeMs ?? long.MaxValue);
            while (arrivals.Count > 0 && random.Chance(row.Kind is RowKind.Request or RowKind.Fetch ? 0.3 + share : share))
            {
                var gapMs = random.Chance(0.3) ? 0 : (long)((untilMs - rows[^1].TimeMs) * random.NextDouble());
                AddOne(rows[^1].TimeMs + gapMs, row);
            }

            // Some days end with bags held, and the oracle then judges what is left.
            if ((index + 1 == firstRound || index + 1 == day.Count) && !(hasOneRound && random.Chance(0.4)))
            {
                rows.AddRange(held.Distinct().Select(bag => new WorkloadRow(untilMs, RowKind.Release) { Bag = bag }));

                // A bag that is held before it comes again would keep its own arrival, and so its release, waiting for ever.
                arrivals.Clear();
            }
        }

        return [.. rows.Select((row, index) => row with { Line = index + 2 })];
    }

    private void AddOne(long timeMs, WorkloadRow after)
    {
        if (held.Count > 0 && random.Chance(0.3))
        {
            rows.Add(new WorkloadRow(timeMs, RowKind.Release) { Bag = AnyOf(held) });
            return;
        }

        var concerned = arrivals.FindAll(arrival => arrival.Bag == after.Bag || arrival.Flight == after.Flight);
        held.Add(AnyOf(concerned.Count > 0 ? concerned : arrivals).Bag);
        rows.Add(new WorkloadRow(timeMs, RowKind.Hold) { Bag = held[^1] });
    }

    private T AnyOf<T>(List<T> items) => items[random.Next(items.Count)];
}
