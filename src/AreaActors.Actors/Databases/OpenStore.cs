using System.Data.Common;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Machines;
using AreaActors.Planning;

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
/// A database that this process has claimed, and that holds a store with the right layout. A refusal changes nothing.
/// </summary>
internal sealed class OpenStore : IDisposable
{
    private OpenStore(Database database, IDatabaseClaim claim, ClockOrigin origin) =>
        (Database, Claim, Origin) = (database, claim, origin);

    public Database Database { get; }

    public IDatabaseClaim Claim { get; }

    public ClockOrigin Origin { get; }

    /// <exception cref="BadInputException">The database cannot be reached, is in use, or holds something else.</exception>
    public static OpenStore Open(Database database, Layout layout, StoreUse use, double speed, TimeProvider time)
    {
        IDatabaseClaim? claim = null;
        try
        {
            claim = use == StoreUse.Clustered ? null : database.Claim(shared: false);
            using var connection = database.Connect();
            ClockOrigin origin;
            using (var transaction = database.BeginOpening(connection))
            {
                // Nodes that start together claim in turn, so that the first finds itself alone and may set the clock.
                claim ??= database.Claim(shared: true);
                var wallMs = time.GetUtcNow().ToUnixTimeMilliseconds();
                var found = StoreIdentity.Read(database, connection);
                if (found is null)
                {
                    connection.Execute(database.Schema);
                    origin = new ClockOrigin(wallMs, 0, speed);
                }
                else
                {
                    origin = Resume(
                        database,
                        connection,
                        claim,
                        found,
                        CheckedLayout(database, found, layout, use),
                        new ClockOrigin(wallMs, 0, speed)
                    );
                }

                var wanted = new StoreIdentity(MachineSettings.Format, found?.LayoutJson ?? layout.ToJson(), origin);
                if (wanted != found)
                {
                    wanted.Write(connection);
                }

                transaction.Commit();
            }

            database.PrepareForWriting(connection);
            return new OpenStore(database, claim, origin);
        }
        catch (Exception problem)
        {
            database.CloseIdleConnections();
            claim?.Dispose();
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
        Claim.Dispose();
    }

    private static Layout CheckedLayout(Database database, StoreIdentity found, Layout layout, StoreUse use)
    {
        if (use == StoreUse.New)
        {
            throw new BadInputException(
                $"{database.Name} already holds a store, and was left as it is. Name a new file or an empty database."
            );
        }

        // Written out afresh, so that a change in how layouts are written refuses no old store. The name alone may differ.
        var (stored, given) = (found.ReadLayout(database).ToJson().Split('\n'), layout.ToJson().Split('\n'));
        var (was, now) = Enumerable
            .Zip(stored, given)
            .FirstOrDefault(lines =>
                lines.First != lines.Second && !lines.First.StartsWith("  \"name\"", StringComparison.Ordinal)
            );
        if (was is not null)
        {
            throw new BadInputException(
                $"{database.Name} holds a store with a different layout, and was left as it is: it has {was.Trim().TrimEnd(',')} where the given one has "
                    + $"{now.Trim().TrimEnd(',')}. Give the layout that the store was made with, or name a new database."
            );
        }

        return layout;
    }

    /// <summary>The stored origin, unless the speed has changed or the wall's clock has gone back.</summary>
    private static ClockOrigin Resume(
        Database database,
        DbConnection connection,
        IDatabaseClaim claim,
        StoreIdentity found,
        Layout layout,
        ClockOrigin now
    )
    {
        var journalledMs = 0L;
        foreach (var machine in MachineId.All(layout))
        {
            try
            {
                journalledMs = Math.Max(journalledMs, new JournalReader(connection, machine).Last()?.TimeMs ?? 0);
            }
            catch (InvalidDataException problem)
            {
                throw new BadInputException($"{database.Name}: {problem.Message}", problem);
            }
        }

        var floorMs = found.Origin.FloorMsAt(now.WallMs);
        var resumed = now with { FloorMs = Math.Max(floorMs, Math.Max(journalledMs, found.Origin.FloorMs)) };
        if (now.Speed == found.Origin.Speed)
        {
            return resumed.FloorMs > floorMs && claim.IsAlone() ? resumed : found.Origin;
        }

        return claim.IsAlone()
            ? resumed
            : throw new BadInputException(
                $"Other nodes run {database.Name} at speed {found.Origin.Speed}, not {now.Speed}. Give this one the same speed, or stop them all first."
            );
    }
}
