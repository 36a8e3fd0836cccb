using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;

namespace AreaActors.Simulation.Histories;

/// <summary>What a store accepted and what its shuttles did, as that stands at one instant, whether or not the store is running.</summary>
/// <param name="Layout">The store's.</param>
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
    /// <param name="database">The store's.</param>
    /// <param name="fromMs">Where to begin. By default, as early as pruning has left it possible.</param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <exception cref="BadInputException">There is no store there, it cannot be read, or that time has been pruned.</exception>
    public static StoredHistory Read(Database database, long? fromMs = null, CancellationToken cancellation = default)
    {
        using var cut = JournalCut.Open(database);
        var machines = MachineId.All(cut.Layout).Select(id => (Id: id, Start: cut.EarliestState(id))).ToList();
        IEnumerable<JournalEntry> Entries(MachineId id, long after) =>
            cut.Entries(id, after).TakeWhile(_ => !cancellation.IsCancellationRequested);

        var earliestMs = machines.Max(machine => machine.Start.State?.TimeMs);
        if (fromMs < earliestMs)
        {
            throw new BadInputException(
                $"The history of {database.Name} before {earliestMs / 1000m:0.###} s has been pruned. Give that time or a later one, or export a backup."
            );
        }

        if ((fromMs ?? earliestMs) is not { } startMs)
        {
            var history = new History(cut.Layout);
            foreach (
                var (id, entry) in machines.SelectMany(machine => Entries(machine.Id, 0), (machine, entry) => (machine.Id, entry))
            )
            {
                history.Add(id.Area, entry);
            }

            cancellation.ThrowIfCancellationRequested();
            return new(cut.Layout, history.Workload, history.Trace, null);
        }

        var late = new LateHistory(cut.Layout, startMs);
        machines.ForEach(machine => late.Add(machine.Id.Area, machine.Start.State, Entries(machine.Id, machine.Start.Number)));
        cancellation.ThrowIfCancellationRequested();
        var (workload, trace) = late.Finish();
        return new(cut.Layout, workload, trace, startMs);
    }
}
