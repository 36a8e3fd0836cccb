using System.Data.Common;
using AreaActors.Actors.Databases;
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
        Layout = StoreIdentity.Read(database, connection)?.ReadLayout(database)
            ?? throw new BadInputException($"There is no store in {database.Name}. Name the database that a store was run on.");
    }

    public Layout Layout { get; }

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
    public (long Number, Snapshot? State) EarliestState(MachineId machine)
    {
        if (new JournalReader(connection, machine).FirstNumber is not (> 1 and var first))
        {
            return (0, null);
        }

        var sql =
            $"SELECT sequence_number, snapshot FROM {Database.SnapshotTable} WHERE persistence_id = @p0 AND sequence_number >= @p1 ORDER BY 1";
        var found = connection
            .Rows(
                row => (Number: row.GetInt64(0), State: StoredForm.ReadSnapshot(row.GetFieldValue<byte[]>(1))),
                sql,
                machine.PersistenceId,
                first - 1
            )
            .FirstOrDefault(snapshot => snapshot.State is not null);
        return found.State is not null
            ? found
            : throw new BadInputException(
                $"{database.Name}: the early entries of {machine} are pruned, and no sound snapshot covers them. Restore a backup."
            );
    }

    public IEnumerable<JournalEntry> Entries(MachineId machine, long after = 0)
    {
        for (var next = after + 1; Page(machine, next) is { Count: > 0 } page; )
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
