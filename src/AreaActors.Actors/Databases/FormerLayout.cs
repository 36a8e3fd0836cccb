using System.Data.Common;
using AreaActors.Actors.Journal;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>A layout that the store had before a relayout. The first relayout makes the table.</summary>
/// <param name="Json">As a layout file.</param>
/// <param name="UntilMs">The floor's time at which the next one began.</param>
/// <param name="HighestOrder">The highest id that any area had given an order by then.</param>
internal sealed record FormerLayout(string Json, long UntilMs, long HighestOrder)
{
    public const string Table = "area_actors_former_layouts";

    /// <summary>
    /// The journal says how many there are. Restoring a backup from before the first relayout leaves this table as it was.
    /// </summary>
    /// <exception cref="BadInputException">The journal cannot be read.</exception>
    public static int Count(Database database, DbConnection connection)
    {
        try
        {
            return new JournalReader(connection, MachineId.Coordinator).Last()?.Relayouts ?? 0;
        }
        catch (InvalidDataException problem)
        {
            throw new BadInputException($"{database.Name}: {problem.Message}", problem);
        }
    }

    /// <summary>Oldest first.</summary>
    /// <exception cref="BadInputException">The journal cannot be read, or some are missing.</exception>
    public static List<FormerLayout> ReadAll(Database database, DbConnection connection)
    {
        var count = Count(database, connection);
        var sql = $"SELECT layout, until_ms, highest_order FROM {Table} WHERE number <= @p0 ORDER BY number";
        List<FormerLayout> found =
            count == 0
                ? []
                : [.. connection.Rows(row => new FormerLayout(row.GetString(0), row.GetInt64(1), row.GetInt64(2)), sql, count)];
        return found.Count == count
            ? found
            : throw new BadInputException($"{database.Name} is damaged: the table {Table} lacks rows. Restore a backup.");
    }

    /// <param name="connection">In the transaction of a relayout.</param>
    /// <param name="number">Counts from 1.</param>
    public void Write(DbConnection connection, int number)
    {
        connection.Execute(
            $"CREATE TABLE IF NOT EXISTS {Table} (number integer PRIMARY KEY, layout text NOT NULL, until_ms bigint NOT NULL, highest_order bigint NOT NULL)"
        );
        connection.Execute($"DELETE FROM {Table} WHERE number >= @p0", number);
        connection.Execute($"INSERT INTO {Table} VALUES (@p0, @p1, @p2, @p3)", number, Json, UntilMs, HighestOrder);
    }
}
