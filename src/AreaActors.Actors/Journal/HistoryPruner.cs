using System.Data.Common;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Journal;

/// <summary>Deletes old journal entries that two snapshots cover, so that recovery still survives the damage of one.
/// It keeps a few older snapshots too, so that an export can begin about where the remaining entries do.</summary>
internal static class HistoryPruner
{
    // Small enough for a writer to wait only milliseconds.
    private const int BatchSize = 1000;

    private const int SnapshotsKept = 8;
    private const string Range = "persistence_id = @p0 AND sequence_number <= @p1";

    /// <summary>Prunes one batch of a machine's entries from before a time. False if there was nothing to prune.</summary>
    public static bool PruneBatch(DbConnection connection, MachineId machine, DateTimeOffset before)
    {
        var id = machine.PersistenceId;
        var covered = ThinSnapshots(connection, id, before.UtcTicks);
        var old = connection
            .Rows(
                row => (Number: row.GetInt64(0), Ticks: row.GetInt64(1)),
                $"SELECT sequence_number, created FROM {Database.JournalTable} WHERE {Range} AND NOT deleted ORDER BY sequence_number LIMIT {BatchSize}",
                id,
                covered ?? 0
            )
            .TakeWhile(row => row.Ticks < before.UtcTicks)
            .ToList();
        if (old.Count == 0 || !IsIntact(connection, id, covered!.Value))
        {
            return false;
        }

        // An activation keeps its number taken for good, so that an owner paused for however long still cannot write.
        using var transaction = connection.BeginTransaction();
        connection.Execute(
            $"UPDATE {Database.JournalTable} SET deleted = true, message = @p3 WHERE {Range} AND manifest = @p2 AND NOT deleted",
            id,
            old[^1].Number,
            StoreSerializer.ActivationManifest,
            Array.Empty<byte>()
        );
        connection.Execute($"DELETE FROM {Database.JournalTable} WHERE {Range} AND NOT deleted", id, old[^1].Number);
        transaction.Commit();
        return true;
    }

    /// <summary>
    /// Keeps the last two, the newest from before the time, and a few evenly spread between. Gives the number of the oldest that
    /// is left, unless there is only one.
    /// </summary>
    private static long? ThinSnapshots(DbConnection connection, string id, long beforeTicks)
    {
        var all = connection
            .Rows(
                row => (Number: row.GetInt64(0), Ticks: row.GetInt64(1)),
                $"SELECT sequence_number, created FROM {Database.SnapshotTable} WHERE persistence_id = @p0 ORDER BY sequence_number",
                id
            )
            .ToList();
        if (all.Count < 2)
        {
            return null;
        }

        var oldest = Math.Max(0, all.FindLastIndex(all.Count - 2, snapshot => snapshot.Ticks < beforeTicks));
        var (gapTicks, keptTicks) = ((DateTimeOffset.UtcNow.UtcTicks - beforeTicks) / SnapshotsKept, all[oldest].Ticks);
        for (var i = 0; i < all.Count - 2; i++)
        {
            if (i == oldest || (i > oldest && all[i].Ticks - keptTicks >= gapTicks))
            {
                keptTicks = all[i].Ticks;
                continue;
            }

            connection.Execute(
                $"DELETE FROM {Database.SnapshotTable} WHERE persistence_id = @p0 AND sequence_number = @p1",
                id,
                all[i].Number
            );
        }

        return all[oldest].Number;
    }

    private static bool IsIntact(DbConnection connection, string id, long number) =>
        connection
            .Rows(
                row => StoredForm.IsIntact(row.GetFieldValue<byte[]>(0)),
                $"SELECT snapshot FROM {Database.SnapshotTable} WHERE persistence_id = @p0 AND sequence_number = @p1",
                id,
                number
            )
            .FirstOrDefault();
}
