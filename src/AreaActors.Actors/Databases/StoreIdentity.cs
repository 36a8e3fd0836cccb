using System.Data.Common;
using AreaActors.Actors.Clock;
using AreaActors.Domain.Machines;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>The one row that says whose journal this is. Formats 1 and 2 have no <see cref="Floor"/>.</summary>
internal sealed record StoreIdentity(int Format, string LayoutJson, ClockOrigin Origin, StoredFloor? Floor)
{
    private const string FloorColumn = "floor";

    /// <summary>Null if no store has been made there.</summary>
    /// <exception cref="BadInputException">The database holds something else, or a store in a newer format.</exception>
    public static StoreIdentity? Read(Database database, DbConnection connection)
    {
        if (!database.HoldsStore(connection))
        {
            return null;
        }

        // The format is read by itself, since a newer one may have other columns.
        var format = connection.Number($"SELECT format FROM {Database.IdentityTable}")
            ?? throw new BadInputException(
                $"{database.Name} is damaged: the table {Database.IdentityTable} is empty. Restore a backup."
            );
        if (format > MachineSettings.Format)
        {
            throw Newer(database, format);
        }

        var layout = connection.Rows(row => row.GetString(0), $"SELECT layout FROM {Database.IdentityTable}").First();
        var floor = HasFloorColumn(connection)
            ? connection.Rows(row => row[0] as string, $"SELECT {FloorColumn} FROM {Database.IdentityTable}").First()
            : null;
        return new((int)format, layout, ReadOrigin(connection)!, Enum.TryParse<StoredFloor>(floor, out var kind) ? kind : null);
    }

    public static ClockOrigin? ReadOrigin(DbConnection connection) =>
        connection
            .Rows(
                row => new ClockOrigin(row.GetInt64(0), row.GetInt64(1), row.GetDouble(2)),
                $"SELECT origin_wall_ms, origin_floor_ms, speed FROM {Database.IdentityTable}"
            )
            .FirstOrDefault();

    /// <summary>False if another node has moved it first.</summary>
    public static bool MoveOrigin(DbConnection connection, ClockOrigin from, ClockOrigin to) =>
        connection.Execute(
            $"UPDATE {Database.IdentityTable} SET origin_wall_ms = @p2, origin_floor_ms = @p3 "
                + "WHERE origin_wall_ms = @p0 AND origin_floor_ms = @p1",
            from.WallMs,
            from.FloorMs,
            to.WallMs,
            to.FloorMs
        ) > 0;

    private static bool HasFloorColumn(DbConnection connection)
    {
        using var command = connection.Command($"SELECT * FROM {Database.IdentityTable}", []);
        using var reader = command.ExecuteReader();
        return Enumerable.Range(0, reader.FieldCount).Any(column => reader.GetName(column) == FloorColumn);
    }

    private static BadInputException Newer(Database database, long format) =>
        new(
            $"{database.Name} was written by a newer version of AreaActors (format {format}; this version reads up to {MachineSettings.Format}), "
                + "and was left as it is. Upgrade, or restore a backup from before the upgrade."
        );

    public Layout ReadLayout(Database database) => Layout.Parse(LayoutJson, $"the layout in {database.Name}");

    public void Write(DbConnection connection)
    {
        if (!HasFloorColumn(connection))
        {
            connection.Execute($"ALTER TABLE {Database.IdentityTable} ADD COLUMN {FloorColumn} text");
        }

        connection.Execute($"DELETE FROM {Database.IdentityTable}");
        connection.Execute(
            $"INSERT INTO {Database.IdentityTable} (format, layout, origin_wall_ms, origin_floor_ms, speed, {FloorColumn}) "
                + "VALUES (@p0, @p1, @p2, @p3, @p4, @p5)",
            Format,
            LayoutJson,
            Origin.WallMs,
            Origin.FloorMs,
            Origin.Speed,
            $"{Floor}"
        );
    }
}
