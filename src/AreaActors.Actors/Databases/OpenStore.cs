using System.Data.Common;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Actors.Databases;

/// <summary>What a process wants of a database.</summary>
internal enum StoreUse
{
    /// <summary>To run the store by itself, making it if there is none.</summary>
    Alone,

    /// <summary>The same, as one node of a cluster.</summary>
    Clustered,

    /// <summary>To make a new store. One that exists is refused.</summary>
    New,
}

/// <summary>
/// A database that this process has locked, and that holds a store with the right layout. A refusal changes nothing.
/// </summary>
internal sealed class OpenStore : IDisposable
{
    private OpenStore(Database database, IDatabaseLock held, FloorClock clock, TimeProvider time) =>
        (Database, Lock, Clock, ClockKeeper) = (database, held, clock, new ClockKeeper(database, clock, time));

    public Database Database { get; }

    public IDatabaseLock Lock { get; }

    public FloorClock Clock { get; }

    public ClockKeeper ClockKeeper { get; }

    public ClockOrigin Origin => Clock.Origin;

    /// <summary>How many layouts the store had before this one.</summary>
    public int Relayouts { get; private init; }

    /// <summary>Whether this opening made the store.</summary>
    public bool IsNew { get; private init; }

    /// <summary>What shows that the database has lost entries since it was last run, or null.</summary>
    public string? Loss { get; private init; }

    /// <summary>Without a <paramref name="floor"/>, the store is for the emulator.</summary>
    /// <exception cref="BadInputException">The database cannot be reached, is in use, or holds something else.</exception>
    public static OpenStore Open(
        Database database,
        Layout layout,
        StoreUse use,
        double speed,
        TimeProvider time,
        FloorClaim? floor = null
    )
    {
        floor ??= new FloorClaim(IsEmulator: true, IsNamed: false);
        IDatabaseLock? held = null;
        try
        {
            held = use == StoreUse.Clustered ? null : database.TakeLock(shared: false);
            using var connection = database.Connect();
            FloorClock clock;
            StoreIdentity? found;
            using (var transaction = database.BeginOpening(connection))
            {
                // Nodes that start together lock it in turn, so that the first finds itself alone and may set the clock.
                held ??= database.TakeLock(shared: true);
                var start = new ClockStart(database, connection, time);
                var floorFromNow = use == StoreUse.New ? StoredFloor.Simulation : floor.OfNewStore;
                found = StoreIdentity.Read(database, connection);
                if (found is null)
                {
                    connection.Execute(database.Schema);
                    clock = start.OfNewStore(speed);
                }
                else
                {
                    var journalledMs = LastJournalledMs(connection, CheckedLayout(database, found, layout, use));
                    var isAlone = held.IsAlone();
                    if (!isAlone && found.Format < MachineSettings.Format)
                    {
                        throw new BadInputException(
                            $"{database.Name} is in use by nodes of an older version (format {found.Format}), and was left as it is. Stop every node, and then start the new ones."
                        );
                    }

                    floorFromNow = floor.Settle(database, connection, layout, found.Floor, isAlone);
                    clock = isAlone
                        ? start.Resume(found.Origin, journalledMs, speed)
                        : start.Join(found.Origin, journalledMs, speed);
                }

                var layoutJson = found?.LayoutJson ?? layout.ToJson();
                var wanted = new StoreIdentity(MachineSettings.Format, layoutJson, clock.Origin, floorFromNow);
                if (wanted != found)
                {
                    wanted.Write(connection);
                }

                transaction.Commit();
            }

            database.PrepareForWriting(connection);
            return new OpenStore(database, held, clock, time)
            {
                Relayouts = FormerLayout.Count(database, connection),
                IsNew = found is null,
                Loss = database.FindLoss(connection),
            };
        }
        catch (Exception problem)
        {
            database.CloseIdleConnections();
            held?.Dispose();
            if (problem is InvalidDataException)
            {
                throw new BadInputException($"{database.Name}: {problem.Message}", problem);
            }

            if (Database.IsOutage(problem) || problem is UnauthorizedAccessException)
            {
                throw database.Explain(problem);
            }

            throw;
        }
    }

    public void Dispose()
    {
        Database.CloseIdleConnections();
        Lock.Dispose();
    }

    private static Layout CheckedLayout(Database database, StoreIdentity found, Layout layout, StoreUse use)
    {
        if (use == StoreUse.New)
        {
            throw new BadInputException(
                $"{database.Name} already holds a store, and was left as it is. Name a new file or an empty database."
            );
        }

        // The name alone may differ.
        var changes = LayoutChanges.Between(found.ReadLayout(database), layout);
        if (changes.Find(change => !change.StartsWith("name:", StringComparison.Ordinal)) is { } first)
        {
            throw new BadInputException(
                $"{database.Name} holds a store with a different layout, and was left as it is. The first difference is {first}. "
                    + "Give the layout that the store has, or change that with \"area-actors relayout\", or name a new database."
            );
        }

        return layout;
    }

    private static long LastJournalledMs(DbConnection connection, Layout layout) =>
        MachineId.All(layout).Max(machine => new JournalReader(connection, machine).Last()?.TimeMs ?? 0);
}
