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
        if (MachineId.All(Layout).Any(machine => new JournalReader(connection, machine).FirstNumber > 1))
        {
            throw new BadInputException(
                $"The early history of {database.Name} has been pruned, and a trace is whole only from an empty store. Export a backup from before the pruning."
            );
        }
    }

    public Layout Layout { get; }

    /// <exception cref="BadInputException">
    /// There is no store there, it cannot be read, or its history has been pruned.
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

    public IEnumerable<JournalEntry> Entries(MachineId machine)
    {
        for (var next = 1L; Page(machine, next) is { Count: > 0 } page;)
        {
            foreach (var (number, entry) in page)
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

    private List<(long Number, JournalEntry Entry)> Page(MachineId machine, long from)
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
