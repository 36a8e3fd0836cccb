using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Planning;

namespace AreaActors.Simulation.Histories;

/// <summary>Reads a store's <see cref="History"/> as it stands at one instant, whether or not the store is running.</summary>
internal static class StoredHistory
{
    /// <exception cref="BadInputException">
    /// There is no store there, it cannot be read, or its history has been pruned.
    /// </exception>
    public static (Layout Layout, History History) Read(Database database, CancellationToken cancellation = default)
    {
        using var cut = JournalCut.Open(database);
        var history = new History();
        foreach (var machine in MachineId.All(cut.Layout))
        {
            foreach (var entry in cut.Entries(machine))
            {
                cancellation.ThrowIfCancellationRequested();
                history.Add(machine.Area, entry);
            }
        }

        return (cut.Layout, history);
    }
}
