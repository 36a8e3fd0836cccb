using System.Data.Common;
using AreaActors.Actors.Databases;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Journal;

/// <summary>
/// A store's whole journal at one instant, even while it runs. Nothing is acted on before it is journalled, so the cut holds
/// the cause of everything in it.
/// </summary>
internal sealed class JournalCut : IDisposable
{
    private const int PageSize = 1000;

    private readonly Database database;
    private readonly DbConnection connection;
    private readonly DbTransaction transaction;

    private JournalCut(Database database, DbConnection connection)
    {
        (this.database, this.connection) = (database, connection);
        transaction = database.BeginReading(connection);
        Identity = StoreIdentity.Read(database, connection)
            ?? throw new BadInputException($"There is no store in {database.Name}. Name the database that a store was run on.");
        (Layout, FormerLayouts) = (Identity.ReadLayout(database), FormerLayout.ReadAll(database, connection));
    }

    public StoreIdentity Identity { get; }

    public Layout Layout { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<FormerLayout> FormerLayouts { get; }

    /// <exception cref="BadInputException">
    /// There is no store there, or it cannot be read.
    /// </exception>
    public static JournalCut Open(Database database)
    {
        DbConnection? connection = null;
        try
        {
            return new JournalCut(database, connection = database.Connect());
        }
        catch (Exception problem)
        {
            connection?.Dispose();
            database.CloseIdleConnections();
            if (Database.IsOutage(problem))
            {
                throw database.Explain(problem);
            }

            throw;
        }
    }

    /// <summary>The oldest state from which the machine's entries are whole, and its number. It is null if nothing is pruned.</summary>
    public (long Number, Snapshot? State) EarliestState(MachineId machine) =>
        new JournalReader(connection, machine).FirstNumber is > 1 and var first ? SoundState(machine, first, "ASC") : (0, null);

    /// <summary>The machine as a new owner would recover it.</summary>
    public Machine Recover(MachineId id)
    {
        var machine = id.Create(Layout, new MachineSettings { Relayouts = FormerLayouts.Count });
        var (number, state) = SoundState(id, new JournalReader(connection, id).FirstNumber ?? 1, "DESC");
        if (state is not null)
        {
            machine.Restore(state);
        }

        foreach (var entry in Entries(id, number))
        {
            machine.Replay(entry);
        }

        return machine;
    }

    /// <summary>The number of the machine's last entry, pruned or not. It is 0 if it has none.</summary>
    public long LastNumber(MachineId machine) =>
        connection.Number(
            $"SELECT max(sequence_number) FROM {Database.JournalTable} WHERE persistence_id = @p0",
            machine.PersistenceId
        ) ?? 0;

    /// <summary>The floor's time of the machine's last entry, or 0 if it has none.</summary>
    public long LastTimeMs(MachineId machine) => Page(machine, LastNumber(machine)) is [var last] ? last.Entry.TimeMs : 0;

    public IEnumerable<JournalEntry> Entries(MachineId machine, long after = 0)
    {
        for (var next = after + 1; Page(machine, next) is { Count: > 0 } page;)
        {
            foreach (var (number, entry, _) in page)
            {
                yield return number == next++
                    ? entry
                    : throw new BadInputException(
                        $"{database.Name}: entry {next - 1} of {machine} is missing. Restore a backup."
                    );
            }
        }
    }

    public void Dispose()
    {
        transaction.Dispose();
        connection.Dispose();
        database.CloseIdleConnections();
    }

    private (long Number, Snapshot? State) SoundState(MachineId machine, long first, string order)
    {
        var sql =
            $"SELECT sequence_number, snapshot FROM {Database.SnapshotTable} WHERE persistence_id = @p0 AND sequence_number >= @p1 ORDER BY 1 {order}";
        var found = connection
            .Rows(
                row => (Number: row.GetInt64(0), State: StoredForm.ReadSnapshot(row.GetFieldValue<byte[]>(1))),
                sql,
                machine.PersistenceId,
                first - 1
            )
            .FirstOrDefault(snapshot => snapshot.State is not null);
        return found.State is not null || first == 1
            ? found
            : throw new BadInputException(
                $"{database.Name}: the early entries of {machine} are pruned, and no sound snapshot covers them. Restore a backup."
            );
    }

    private List<(long Number, JournalEntry Entry, DateTimeOffset Written)> Page(MachineId machine, long from)
    {
        try
        {
            return new JournalReader(connection, machine).Page(from, PageSize);
        }
        catch (Exception problem) when (problem is InvalidDataException || Database.IsOutage(problem))
        {
            throw new BadInputException($"{database.Name}: {problem.Message}", problem);
        }
    }
}
