using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Histories;

/// <summary>What a store accepted and what its shuttles did, as that stands at one instant, whether or not the store is running.</summary>
/// <param name="Layout">The one that it had in that time.</param>
/// <param name="Workload">The rows, in the sequence in which they took effect.</param>
/// <param name="Trace">In any order.</param>
/// <param name="FromMs">The floor's time at which it begins, or null if it begins with the empty store.</param>
internal sealed record StoredHistory(
    Layout Layout,
    IReadOnlyList<WorkloadRow> Workload,
    IReadOnlyList<TraceRecord> Trace,
    long? FromMs
)
{
    /// <summary>Which of the store's layouts it is of, and how many that has had. They count from 1.</summary>
    public (int Number, int Of) LayoutNumber { get; init; } = (1, 1);

    /// <summary>The time at which it ends while the store's work goes on. Null if all that was asked should be done by its end.</summary>
    public long? CutMs { get; init; }

    /// <summary>A history has one layout, so it ends at the next relayout.</summary>
    /// <param name="database">The store's.</param>
    /// <param name="fromMs">Where to begin. By default, as early in that layout's time as pruning has left it possible.</param>
    /// <param name="layoutNumber">By default, the layout that the store had at the start or else the end, or else has now.</param>
    /// <param name="toMs">Where to end. Memory is taken only for what lies between the two times.</param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <exception cref="BadInputException">There is no store there, it cannot be read, or that time has been pruned.</exception>
    public static StoredHistory Read(
        Database database,
        long? fromMs = null,
        int? layoutNumber = null,
        long? toMs = null,
        CancellationToken cancellation = default
    )
    {
        using var cut = JournalCut.Open(database);
        var former = cut.FormerLayouts;
        var relayouts = layoutNumber - 1 ?? former.Count(earlier => !((fromMs ?? toMs) < earlier.UntilMs));
        if (relayouts < 0 || relayouts > former.Count)
        {
            throw new BadInputException(
                $"{database.Name} has had {Wording.Count(former.Count + 1, "layout")}, numbered from 1. Give one of those."
            );
        }

        var layout =
            relayouts == former.Count
                ? cut.Layout
                : Layout.Parse(former[relayouts].Json, $"layout {relayouts + 1} in {database.Name}");
        var machines = MachineId.All(layout).Select(id => (Id: id, Start: cut.EarliestState(id))).ToList();
        var earliestMs = machines
            .Select(machine => machine.Start.State?.TimeMs)
            .Append(former.ElementAtOrDefault(relayouts - 1)?.UntilMs)
            .Max();
        if ((fromMs ?? toMs) < earliestMs || machines.Exists(machine => machine.Start.State?.Relayouts > relayouts))
        {
            throw new BadInputException(
                $"The history of {database.Name} before {earliestMs / 1000m:0.###} s has been pruned. Give that time or a later one, or export a backup."
            );
        }

        Snapshot? next = null;
        IEnumerable<JournalEntry> Entries(MachineId id, long after)
        {
            foreach (var entry in cut.Entries(id, after).Where(entry => entry.Relayouts >= relayouts))
            {
                cancellation.ThrowIfCancellationRequested();
                if (entry.Relayouts > relayouts)
                {
                    next = id.IsCoordinator && !(toMs < entry.TimeMs) ? Snapshot.Parser.ParseFrom(entry.Start) : next;
                    yield break;
                }

                yield return entry;
            }
        }

        var number = (relayouts + 1, former.Count + 1);
        var cutMs =
            relayouts == former.Count ? CutOf(cut, toMs)
            : toMs < former[relayouts].UntilMs ? toMs
            : null;
        if ((fromMs ?? earliestMs) is not { } startMs)
        {
            var history = new History(layout, toMs ?? long.MaxValue);
            foreach (var id in machines.Select(machine => machine.Id))
            {
                foreach (var entry in Entries(id, 0).TakeWhile(entry => !history.IsOverBy(id.Area, entry)))
                {
                    history.Add(id.Area, entry);
                }
            }

            history.AssumeOpenMoves();
            history.End(next);
            return new(layout, history.Workload, history.Trace, null) { LayoutNumber = number, CutMs = cutMs };
        }

        var late = new LateHistory(layout, startMs, relayouts, toMs ?? long.MaxValue);
        machines.ForEach(machine => late.Add(machine.Id.Area, machine.Start.State, Entries(machine.Id, machine.Start.Number)));
        var (workload, trace) = late.Finish(next);
        return new(layout, workload, trace, startMs) { LayoutNumber = number, CutMs = cutMs < startMs ? startMs : cutMs };
    }

    /// <summary>
    /// At the journal's end, the work that a live store has left is still to come. What a simulation has left is stuck, and must
    /// not pass for open. An older store does not say which of the two it is.
    /// </summary>
    private static long? CutOf(JournalCut cut, long? toMs)
    {
        var machines = MachineId.All(cut.Layout).ToList();
        var lastMs = machines.Max(cut.LastTimeMs);
        return toMs < lastMs ? toMs
            : cut.Identity.Floor is null or StoredFloor.Simulation ? null
            : cut.Recover(machines[0]) is Coordinator { Ledger: { Queued: 0, OpenRequests.Count: 0 } } ? null
            : lastMs;
    }
}
