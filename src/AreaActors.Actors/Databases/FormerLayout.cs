using System.Data.Common;

namespace AreaActors.Actors.Databases;

/// <summary>A layout that the store had before a relayout. The first relayout makes the table.</summary>
/// <param name="Json">As a layout file.</param>
/// <param name="UntilMs">The floor's time at which the next one began.</param>
/// <param name="HighestOrder">The highest id that any area had given an order by then.</param>
internal sealed record FormerLayout(string Json, long UntilMs, long HighestOrder)
{
    public const string Table = "area_actors_former_layouts";

    /// <summary>Oldest first.</summary>
    public static List<FormerLayout> ReadAll(Database database, DbConnection connection) =>
        database.HasTable(connection, Table)
            ?
            [
                .. connection.Rows(
                    row => new FormerLayout(row.GetString(0), row.GetInt64(1), row.GetInt64(2)),
                    $"SELECT layout, until_ms, highest_order FROM {Table} ORDER BY number"
                ),
            ]
            : [];

    /// <param name="connection">In the transaction of a relayout.</param>
    /// <param name="number">Counts from 1.</param>
    public void Write(DbConnection connection, int number)
    {
        if (number == 1)
        {
            connection.Execute(
                $"CREATE TABLE {Table} (number integer PRIMARY KEY, layout text NOT NULL, until_ms bigint NOT NULL, highest_order bigint NOT NULL)"
            );
        }

        connection.Execute($"INSERT INTO {Table} VALUES (@p0, @p1, @p2, @p3)", number, Json, UntilMs, HighestOrder);
    }
}
