using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Protocol;

namespace AreaActors.SystemTests;

/// <summary>Follows, in one machine's journal, the hand-overs that it has begun or been asked for and has not seen end.</summary>
internal sealed class HandOverWatch(string database, MachineId machine)
{
    private readonly Database store = Database.Parse(database);
    private readonly HashSet<long> open = [];
    private long next = 1;

    /// <summary>For each change of owner so far, how many hand-overs the last owner left open.</summary>
    public List<int> LeftOpen { get; } = [];

    /// <summary>Reads on to the journal's end, and gives how many are open there.</summary>
    public int CatchUp()
    {
        using (var connection = store.Connect())
        {
            foreach (var (number, entry, _) in new JournalReader(connection, machine).Page(next, int.MaxValue))
            {
                next = number + 1;
                foreach (var happened in entry.Events)
                {
                    Take(happened);
                }
            }
        }

        store.CloseIdleConnections();
        return open.Count;
    }

    private void Take(Event happened)
    {
        var note = (machine.IsCoordinator ? happened.Heard : happened.Told)?.Note;
        if (happened.BodyCase == Event.BodyOneofCase.ActivatedMs)
        {
            LeftOpen.Add(open.Count);
        }
        else if (note?.RoomWanted is { } wanted)
        {
            open.Add(wanted.Id);
        }
        else if ((note?.Crossed ?? note?.RoomUnused) is { } ended)
        {
            open.Remove(ended.Id);
        }
    }
}
