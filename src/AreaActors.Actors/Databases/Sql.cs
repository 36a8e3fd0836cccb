using System.Data.Common;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Plain SQL that both databases take. Values are <c>@p0</c>, <c>@p1</c> and so on, and join the connection's open transaction.
/// </summary>
internal static class Sql
{
    public static int Execute(this DbConnection connection, string sql, params object[] values)
    {
        using var command = Command(connection, sql, values);
        return command.ExecuteNonQuery();
    }

    public static IEnumerable<T> Rows<T>(
        this DbConnection connection,
        Func<DbDataReader, T> read,
        string sql,
        params object[] values
    )
    {
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    /// <summary>The first column of the first row, or null if there is none.</summary>
    public static long? Number(this DbConnection connection, string sql, params object[] values) =>
        connection.Rows(row => row.IsDBNull(0) ? (long?)null : row.GetInt64(0), sql, values).FirstOrDefault();

    public static bool IsTrue(this DbConnection connection, string sql, params object[] values) =>
        connection.Rows(row => row.GetBoolean(0), sql, values).First();

    /// <summary>
    /// Runs blocking database work on a thread of its own, so that an outage cannot use up the pool that actors run on.
    /// </summary>
    public static Task<T> OffPool<T>(Func<T> work) =>
        Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );

    public static DbCommand Command(this DbConnection connection, string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"p{i}", values[i]);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
