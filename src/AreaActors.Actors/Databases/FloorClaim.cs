using System.Data.Common;
using AreaActors.Actors.Journal;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>The kind of floor that a store has. The names are stored.</summary>
internal enum StoredFloor
{
    Emulator,
    External,

    /// <summary>An external floor that carries the made-up bags of a demo, such as <c>emulate-floor</c>.</summary>
    ExternalDemo,

    /// <summary>The emulator of a simulation, whose journal ends when no more work can be done.</summary>
    Simulation,
}

/// <summary>The floor that a process starts with, to be checked against the one that the store has.</summary>
/// <param name="IsEmulator">Whether it is the emulator.</param>
/// <param name="IsNamed">Whether the user has named this floor, and so allows a change to it.</param>
/// <param name="IsDemo">Whether the process will feed the store made-up bags.</param>
internal sealed record FloorClaim(bool IsEmulator, bool IsNamed, bool IsDemo = false)
{
    private const int EntriesSearched = 500;

    public StoredFloor OfNewStore =>
        IsEmulator ? StoredFloor.Emulator
        : IsDemo ? StoredFloor.ExternalDemo
        : StoredFloor.External;

    /// <summary>The floor that the store has from now on.</summary>
    /// <exception cref="BadInputException">The store has another, and may not change.</exception>
    public StoredFloor Settle(Database database, DbConnection connection, Layout layout, StoredFloor? stored, bool isAlone)
    {
        var had = stored ?? (FitsTheEmulator(connection, layout) ? OfNewStore : StoredFloor.External);
        had = had == StoredFloor.Simulation ? StoredFloor.Emulator : had;
        if (IsEmulator == (had == StoredFloor.Emulator))
        {
            return !IsDemo || had != StoredFloor.External ? had
                : new JournalReader(connection, MachineId.Coordinator).Last() is null or { LastAnnouncement: 0 } ? OfNewStore
                : throw Refusal(
                    database,
                    "has an external floor",
                    "--demo would send made-up bags to its shuttles. Leave it out, or name another database."
                );
        }

        var has = IsEmulator ? "has an external floor" : "has the emulator as its floor";
        return !IsNamed ? throw Refusal(database, has, Remedy)
            : !isAlone ? throw Refusal(database, has, "Other nodes run it so. To change its floor, stop them all first.")
            : OfNewStore;
    }

    private string Remedy =>
        IsEmulator
            ? "The emulator would book its real bags as delivered. Start it with --floor external, or the host's own IFloor. "
                + "To let the emulator have it, give --floor emulator, or set ShuttleStore:ChangeFloorTo to Emulator."
            : "Its bags are not real. Name a new database for real shuttles. "
                + "To keep this one, give --floor external, or set ShuttleStore:ChangeFloorTo to External.";

    private static BadInputException Refusal(Database database, string has, string remedy) =>
        new($"{database.Name} {has}, and was left as it is. {remedy}");

    /// <summary>
    /// Formats 1 and 2 do not say which floor they had. The emulator begins each order at the very millisecond at which it
    /// reaches the floor, so a report of any other start comes from an external floor.
    /// </summary>
    private static bool FitsTheEmulator(DbConnection connection, Layout layout)
    {
        foreach (var area in MachineId.All(layout).Where(id => !id.IsCoordinator))
        {
            var journal = new JournalReader(connection, area);
            var releasedMs = new Dictionary<long, long>();
            var last = journal.Page((journal.LastNumber ?? 0) - EntriesSearched + 1, EntriesSearched);
            foreach (var happened in last.SelectMany(row => row.Entry.Events))
            {
                if (happened.Released is { } order)
                {
                    releasedMs[order.Id] = order.ReleasedMs;
                }
                else if (happened.Reported is { } report && releasedMs.TryGetValue(report.Order, out var ms))
                {
                    if (report.StartedMs != ms && report.StartedMs != ms + layout.LatencyMs)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }
}
