using AreaActors.Domain.Coordination;
using AreaActors.Domain.Coordination.Alarms;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Google.Protobuf;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Relayouts;

/// <summary>
/// Deals a stopped store's state out to the machines of another layout. What is promised to callers carries on. Shares,
/// hand-overs and links are only between the machines, and begin afresh.
/// </summary>
/// <param name="store">A store that <see cref="RelayoutChecks"/> has passed.</param>
/// <param name="layout">The new layout.</param>
/// <param name="relayouts">How many relayouts the store will have had, this one included.</param>
/// <param name="highestOrder">
/// The highest order id of any area that the store has ever had. A new area counts on from it, since the floor may remember the
/// orders of an earlier area with the same id.
/// </param>
internal sealed class Relayout(StoppedStore store, Layout layout, int relayouts, long highestOrder)
{
    /// <summary>The time of the relayout, just after the last entry under the old layout.</summary>
    public long TimeMs => store.TimeMs + 1;

    /// <summary>Each machine's first entry and its state after that: the coordinator's, and then the areas' in order.</summary>
    public List<(JournalEntry Entry, Snapshot State)> Starts()
    {
        var areas = NewAreas();
        return [StartCoordinator(areas), .. areas.Select(StartArea)];
    }

    private List<AreaSnapshot> NewAreas()
    {
        var earlier = store.Areas.Index().ToDictionary(area => store.Layout.Areas[area.Index].Id, area => area.Item);
        var lastUnloadMs = store.Areas.Max(area => area.LastUnloadStartedMs);
        var areas = layout
            .Areas.Select(span => new AreaSnapshot
            {
                LastOrder = earlier.GetValueOrDefault(span.Id)?.LastOrder ?? highestOrder,
                Steps = earlier.GetValueOrDefault(span.Id)?.Steps ?? 0,
                LastUnloadStartedMs = lastUnloadMs,
                Paused = WasPaused(span),
            })
            .ToList();
        var inputs = layout.Inputs.ToDictionary(input => input.Id, input => input.Cell.X);
        foreach (var bag in store.Queued.Concat(store.OnGrid))
        {
            var x = bag.Stage == AreaBag.Types.Kind.Queued ? inputs[bag.Facts.Input] : bag.X;
            areas[layout.AreaAt(x)]
                .Bags.Add(
                    new AreaBag
                    {
                        Facts = bag.Facts,
                        Stage = bag.Stage,
                        X = bag.X,
                        Y = bag.Y,
                    }
                );
        }

        foreach (
            var block in store.Areas.SelectMany(area => area.Blocks).Where(block => layout.Contains(new Cell(block.X, block.Y)))
        )
        {
            areas[layout.AreaAt(block.X)].Blocks.Add(block);
        }

        foreach (var cell in store.Ledger.Cleared.Where(cell => !IsGone(cell)))
        {
            areas[layout.AreaAt(cell.X)].Cleared.Add(ClearedCell.At(cell.Cell));
            areas[layout.AreaAt(cell.X)].ClearedUpTo = store.Ledger.LastAnnouncement;
        }

        return areas;
    }

    private bool IsGone(ClearedCell cell) => !layout.Contains(cell.Cell) || layout.Obstacles.Contains(cell.Cell);

    /// <summary>
    /// Whether a new area starts paused, which it does if any of its columns was paused. An area of new columns starts paused if
    /// the whole store was paused.
    /// </summary>
    private bool WasPaused(AreaSpan span)
    {
        var (first, last) = (store.Layout.AreaAt(span.FromX), store.Layout.AreaAt(span.ToX));
        return span.FromX > store.Layout.Width
            ? store.Areas.All(area => area.Paused)
            : Enumerable.Range(first, last - first + 1).Any(area => store.Areas[area].Paused);
    }

    private CoordinatorSnapshot NewLedger(List<AreaSnapshot> areas)
    {
        var ledger = store.Ledger.Clone();
        var areaOfBag = areas.SelectMany((area, index) => area.Bags.Select(bag => (bag.Id, index))).ToDictionary();
        foreach (var bag in ledger.Bags)
        {
            bag.Area = bag.IsFinished ? 0 : areaOfBag[bag.Facts.Id];
        }

        foreach (var request in ledger.Requests)
        {
            request.Shares.Clear();
        }

        var draining = ledger.DrainingDecks.Select(deck => layout.DeckNamed(store.Layout.Decks[deck].Id)).OfType<int>().ToList();

        // A controller that was left running has the old layout, so it must lose its lease and begin again.
        ledger.Controller = "";
        ledger.HandOvers.Clear();
        ledger.Joins.Clear();
        ledger.PausedAreas.Clear();
        ledger.PausedAreas.Add(Enumerable.Range(0, areas.Count).Where(area => areas[area].Paused));
        ledger.DrainingDecks.Clear();
        ledger.DrainingDecks.Add(draining.Count < layout.DeckCount ? draining : []);
        return ledger;
    }

    /// <summary>
    /// Makes the coordinator's first entry. The entry announces each alarm, block and clear that the relayout ends, so that a
    /// host that follows the events still agrees with the lists.
    /// </summary>
    private (JournalEntry, Snapshot) StartCoordinator(List<AreaSnapshot> areas)
    {
        var start = Blank();
        start.Coordinator = NewLedger(areas);
        var coordinator = new Coordinator(layout, new MachineSettings { Relayouts = relayouts });
        coordinator.Restore(start);
        coordinator.Record(new Event { ActivatedMs = TimeMs });
        var announcer = new Announcer(coordinator, coordinator.Ledger);
        announcer.Announce(new Announcement { Topic = Topic.LayoutChanged, Text = layout.Name });

        // Any other alarm is raised again if its cause lasts.
        new AlarmList(coordinator, layout, coordinator.Ledger, announcer).Clear(
            start.Coordinator.Alarms.Where(alarm => !alarm.BlocksItsCell || !layout.Contains(alarm.Cell))
        );
        var unblocked = start.Coordinator.Blocked.Where(cell => !layout.Contains(new Cell(cell.X, cell.Y)));
        var refilled = start.Coordinator.Cleared.Where(IsGone).Select(cell => (Topic: Topic.CellRefilled, cell.X, cell.Y));
        foreach (var gone in unblocked.Select(cell => (Topic: Topic.CellUnblocked, cell.X, cell.Y)).Concat(refilled))
        {
            announcer.Announce(
                new Announcement
                {
                    Topic = gone.Topic,
                    X = gone.X,
                    Y = gone.Y,
                    By = BlockedCell.ByTheStore,
                }
            );
        }

        var entry = coordinator.TakeCommit().Entry!;
        entry.Start = start.ToByteString();
        return (entry, coordinator.TakeSnapshot());
    }

    private (JournalEntry, Snapshot) StartArea(AreaSnapshot area)
    {
        var start = Blank();
        start.Area = area;
        var entry = new JournalEntry
        {
            Format = start.Format,
            TimeMs = TimeMs,
            Relayouts = relayouts,
            Start = start.ToByteString(),
            Events = { new Event { ActivatedMs = TimeMs } },
        };
        return (entry, start);
    }

    private Snapshot Blank() =>
        new()
        {
            Format = MachineSettings.Format,
            TimeMs = TimeMs,
            Relayouts = relayouts,
        };
}
