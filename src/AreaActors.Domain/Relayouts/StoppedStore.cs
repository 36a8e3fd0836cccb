using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Relayouts;

/// <summary>
/// The state of a store that nobody runs, once every note that was on its way has been heard. No machine is asked to decide, so
/// nothing is released.
/// </summary>
internal sealed class StoppedStore
{
    /// <param name="layout">The store's present layout.</param>
    /// <param name="coordinator">Recovered, and not activated.</param>
    /// <param name="areas">The areas, also recovered and not activated.</param>
    public StoppedStore(Layout layout, Coordinator coordinator, IReadOnlyList<Area> areas)
    {
        Layout = layout;
        Machine[] machines = [coordinator, .. areas];
        TimeMs = machines.Max(machine => machine.NowMs);
        Array.ForEach(machines, machine => machine.Activate(TimeMs));
        for (var written = -1; written < LastEntries.Count;)
        {
            written = LastEntries.Count;
            foreach (var (index, machine) in machines.Index())
            {
                var commit = machine.TakeCommit();
                LastEntries.AddRange(commit.Entry is null ? [] : [(index - 1, commit.Entry)]);
                foreach (var packet in commit.Packets)
                {
                    (machine == coordinator ? areas[packet.Area] : (Machine)coordinator).Handle(
                        new Mail { Packet = packet },
                        TimeMs
                    );
                }
            }
        }

        Ledger = coordinator.TakeSnapshot().Coordinator;
        Areas = [.. areas.Select(area => area.TakeSnapshot().Area)];
    }

    public Layout Layout { get; }

    /// <summary>The floor's time of the last entry in any journal.</summary>
    public long TimeMs { get; }

    /// <summary>
    /// The entries that hearing the last notes has added to the journals, each with its area, or -1 for the coordinator. Each
    /// machine has at least one entry.
    /// </summary>
    public List<(int Machine, JournalEntry Entry)> LastEntries { get; } = [];

    public CoordinatorSnapshot Ledger { get; }

    public IReadOnlyList<AreaSnapshot> Areas { get; }

    public IEnumerable<AreaBag> Queued =>
        Areas.SelectMany(area => area.Bags).Where(bag => bag.Stage == AreaBag.Types.Kind.Queued);

    public IEnumerable<AreaBag> OnGrid =>
        Areas.SelectMany(area => area.Bags).Where(bag => bag.Stage != AreaBag.Types.Kind.Queued);

    public IEnumerable<LedgerRequest> OpenRequests => Ledger.Requests.Where(request => !request.IsFinished);
}
