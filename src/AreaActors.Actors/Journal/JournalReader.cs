using System.Data.Common;
using AreaActors.Actors.Databases;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Reads one machine's journal with plain SQL. A machine writes an entry only after the one before, so reading by number
/// never passes over a row that commits late. Akka.Persistence.Query needs an actor system, which opening and export lack, and
/// gives no hold on its connection, which a cut at one instant and the wait for a standby both need.
/// </summary>
/// <remarks>Each method throws <see cref="InvalidDataException"/> for an entry that is damaged or in a newer format.</remarks>
internal sealed class JournalReader(DbConnection connection, MachineId machine)
{
    private const string Rows = $"FROM {Database.JournalTable} WHERE persistence_id = @p0 AND NOT deleted";

    /// <summary>The number of the first entry that pruning has left, or null if there is none.</summary>
    public long? FirstNumber =>
        connection.Number($"SELECT sequence_number {Rows} ORDER BY sequence_number LIMIT 1", machine.PersistenceId);

    public long? LastNumber =>
        connection.Number($"SELECT sequence_number {Rows} ORDER BY sequence_number DESC LIMIT 1", machine.PersistenceId);

    public JournalEntry? Last() =>
        connection
            .Rows(
                Parse,
                $"SELECT sequence_number, message, created {Rows} ORDER BY sequence_number DESC LIMIT 1",
                machine.PersistenceId
            )
            .FirstOrDefault()
            .Entry;

    public List<(long Number, JournalEntry Entry, DateTimeOffset Written)> Page(long from, int most) =>
        [
            .. connection.Rows(
                Parse,
                $"SELECT sequence_number, message, created {Rows} AND sequence_number >= @p1 ORDER BY sequence_number LIMIT @p2",
                machine.PersistenceId,
                from,
                most
            ),
        ];

    private (long Number, JournalEntry Entry, DateTimeOffset Written) Parse(DbDataReader row)
    {
        try
        {
            return (row.GetInt64(0), StoredForm.ReadEntry(row.GetFieldValue<byte[]>(1)), new(row.GetInt64(2), TimeSpan.Zero));
        }
        catch (InvalidDataException problem)
        {
            throw new InvalidDataException($"Entry {row.GetInt64(0)} of {machine} cannot be read. {problem.Message}", problem);
        }
    }
}
