using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;

namespace AreaActors.Simulation.Engines;

/// <summary>What an engine runs in: a layout, a floor and a virtual clock.</summary>
internal sealed class World(Layout layout)
{
    public Layout Layout => layout;

    public List<TraceRecord> Trace => Floor.Trace!;

    public FloorEmulator Floor { get; } = new(layout) { Trace = [] };

    public long NowMs { get; set; }

    /// <summary>Has people do on the floor what an entry of the coordinator says that they have done.</summary>
    public void FollowPeople(JournalEntry entry)
    {
        for (var i = 0; i < entry.Events.Count; i++)
        {
            if (entry.Events[i].Told?.Note.Lift is { Bag.LostLoad: { } load } lift)
            {
                SettleLostLoad(lift, load);
            }
            else if (HandRecords.Of(entry.Events[i]) is { } record)
            {
                Floor.Witness(record);
            }
        }
    }

    /// <summary>Only the floor knows whether the bag had entered. A person who relocates it has it on a shuttle either way.</summary>
    private void SettleLostLoad(Lift lift, Order load)
    {
        var hasEntered = Trace.FindLast(record => record.Bag == lift.Id) is { Bag: not null, Kind: TraceKind.Enter };
        if (hasEntered && lift.ForGood)
        {
            Trace.Add(TraceRecord.ByHand(TraceKind.Remove, lift.TimeMs, lift.Id));
        }
        else if (!hasEntered && !lift.ForGood)
        {
            Trace.Add(TraceRecord.Enter(Floor.UnfinishedLoadsMs.GetValueOrDefault(lift.Id, load.ReleasedMs), lift.Id, load.Port));
        }
    }
}
