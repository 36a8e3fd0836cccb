using System.Data.Common;
using AreaActors.Actors.Databases;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Domain.Relayouts;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Gives the store in a database another layout, in one transaction. Nothing is deleted: each journal goes on with an entry that
/// holds its machine's new state. That entry also fences out an old owner that wakes.
/// </summary>
internal sealed class StoredRelayout
{
    // A large store's ledger is one value of many megabytes.
    private const int InsertSeconds = 300;

    private readonly Database database;
    private readonly Layout layout;
    private readonly StoreIdentity identity;
    private readonly IReadOnlyList<FormerLayout> formerLayouts;
    private readonly Dictionary<MachineId, long> lastNumbers;

    private StoredRelayout(Database database, Layout layout)
    {
        using var cut = JournalCut.Open(database);
        (this.database, this.layout, identity, formerLayouts) = (database, layout, cut.Identity, cut.FormerLayouts);
        var machines = MachineId.All(cut.Layout).Select(cut.Recover).ToList();
        lastNumbers = MachineId.All(cut.Layout).Union(MachineId.All(layout)).ToDictionary(id => id, cut.LastNumber);
        Store = new StoppedStore(cut.Layout, (Coordinator)machines[0], [.. machines.OfType<Area>()]);
        Changes = LayoutChanges.Between(cut.Layout, layout);
        Refusals = Changes.Count == 0 ? [] : new RelayoutChecks(Store, layout).Run();
    }

    /// <summary>As it was before.</summary>
    public StoppedStore Store { get; }

    /// <summary>Empty if the store has that layout already.</summary>
    public IReadOnlyList<string> Changes { get; }

    /// <summary>If there is any, nothing is written.</summary>
    public IReadOnlyList<string> Refusals { get; }

    /// <summary>Says what a relayout would do. The store may be running.</summary>
    /// <exception cref="BadInputException">There is no store there, or it cannot be read.</exception>
    public static StoredRelayout Try(Database database, Layout layout) =>
        Explained(database, () => new StoredRelayout(database, layout));

    /// <exception cref="BadInputException">The store is running, or is not there, or the database fails.</exception>
    public static StoredRelayout Apply(Database database, Layout layout, CancellationToken cancellation = default) =>
        Explained(database, () =>
        {
            // Taking the lock would make an empty file where there is no store.
            JournalCut.Open(database).Dispose();
            using var held = TakeLock(database);
            var relayout = new StoredRelayout(database, layout);
            if (relayout is { Changes.Count: > 0, Refusals.Count: 0 })
            {
                relayout.Write(cancellation);
            }

            return relayout;
        });

    private static IDatabaseLock TakeLock(Database database)
    {
        try
        {
            return database.TakeLock(shared: false);
        }
        catch (BadInputException inUse)
        {
            throw new BadInputException(
                $"{database.Name} is in use, and was left as it is. Pause the store, wait until it is at rest, and stop every node.",
                inUse
            );
        }
    }

    private static StoredRelayout Explained(Database database, Func<StoredRelayout> work)
    {
        try
        {
            return work();
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            throw new BadInputException(
                $"{database.Name} failed during the relayout: {problem.Message.TrimEnd('.')}. The store has the old layout or the new one, and nothing between. Run the command again.",
                problem
            );
        }
    }

    private static void Insert(DbConnection connection, string sql, params object[] values)
    {
        using var command = connection.Command(sql, values);
        command.CommandTimeout = InsertSeconds;
        command.ExecuteNonQuery();
    }

    private void Write(CancellationToken cancellation)
    {
        var highestOrder = Math.Max(
            Store.Areas.Max(area => area.LastOrder),
            formerLayouts is [.., var last] ? last.HighestOrder : 0
        );
        var relayout = new Relayout(Store, layout, formerLayouts.Count + 1, highestOrder);
        var starts = relayout.Starts();
        try
        {
            using var connection = database.Connect();
            using var transaction = database.BeginOpening(connection);

            // The new entries would hide a loss from the next start. Looking for it now has it noted.
            database.FindLoss(connection);
            Store.LastEntries.ForEach(written => Append(connection, new MachineId(written.Machine), written.Entry));
            foreach (var (id, (entry, state)) in MachineId.All(layout).Zip(starts))
            {
                Append(connection, id, entry);
                Insert(
                    connection,
                    $"INSERT INTO {Database.SnapshotTable} (persistence_id, sequence_number, created, serializer_id, manifest, snapshot) "
                        + $"VALUES (@p0, @p1, @p2, {StoreSerializer.Id}, '{StoreSerializer.SnapshotManifest}', @p3)",
                    id.PersistenceId,
                    lastNumbers[id],
                    DateTime.UtcNow.Ticks,
                    StoredForm.Write(state)
                );
            }

            new FormerLayout(identity.LayoutJson, relayout.TimeMs, highestOrder).Write(connection, formerLayouts.Count + 1);
            (identity with { Format = MachineSettings.Format, LayoutJson = layout.ToJson() }).Write(connection);
            cancellation.ThrowIfCancellationRequested();
            transaction.Commit();
            database.AwaitStandbys(connection);
        }
        finally
        {
            database.CloseIdleConnections();
        }
    }

    private void Append(DbConnection connection, MachineId id, JournalEntry entry) =>
        Insert(
            connection,
            $"INSERT INTO {Database.JournalTable} (persistence_id, sequence_number, created, deleted, identifier, manifest, message) "
                + $"VALUES (@p0, @p1, @p2, false, {StoreSerializer.Id}, @p3, @p4)",
            id.PersistenceId,
            ++lastNumbers[id],
            DateTime.UtcNow.Ticks,
            StoreSerializer.ManifestOf(entry),
            StoredForm.Write(entry)
        );
}
