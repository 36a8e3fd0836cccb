using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using AreaActors.Simulation.Histories;
using AreaActors.Verification.Traces;

namespace AreaActors.Simulation.Engines;

/// <summary>What an engine runs in: a layout, a floor and a virtual clock.</summary>
internal sealed class World(Layout layout)
{
    public Layout Layout => layout;

    public List<TraceRecord> Trace => Floor.Trace!;

    public FloorEmulator Floor { get; } = new(layout) { Trace = [] };

    public long NowMs { get; set; }

    /// <summary>Finds the load of a bag that the floor has kept silent about.</summary>
    public Func<string, FloorOrder?>? LostLoad { get; set; }

    /// <summary>Has people do on the floor what an entry of the coordinator says that they have done.</summary>
    public void FollowPeople(JournalEntry entry)
    {
        for (var i = 0; i < entry.Events.Count; i++)
        {
            if (entry.Events[i].Told?.Note.Lift is { From: AreaPlace.OnInputPerhaps } lift)
            {
                SettleLostLoad(lift);
            }
            else if (HandRecords.Of(entry.Events[i]) is { } record)
            {
                Floor.Witness(record);
            }
        }
    }

    /// <summary>Only the floor knows whether the bag had entered. A person who relocates it has it on a shuttle either way.</summary>
    private void SettleLostLoad(Lift lift)
    {
        var hasEntered = Trace.FindLast(record => record.Bag == lift.Bag) is { Bag: not null, Kind: TraceKind.Enter };
        if (hasEntered && lift.ForGood)
        {
            Trace.Add(TraceRecord.ByHand(TraceKind.Remove, lift.TimeMs, lift.Bag));
        }
        else if (!hasEntered && !lift.ForGood && LostLoad?.Invoke(lift.Bag) is { } load)
        {
            Trace.Add(TraceRecord.Enter(lift.TimeMs - (long)Math.Ceiling(layout.LoadSeconds * 1000), lift.Bag, load.Port));
        }
    }
}
