using AreaActors.Actors.Databases;
using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

/// <summary>A temporary folder for one test's store.</summary>
internal sealed class Scratch : TempFolder
{
    public static Layout Tiny { get; } = Layout.Read(Repository.LayoutPath("tiny"));

    public string Db => PathOf("store.db");

    /// <summary>
    /// Runs a statement on a store, as an operator or a failing disk might, and gives the number that it selects.
    /// </summary>
    public static long? Sql(string db, string sql)
    {
        var database = Database.Parse(db);
        try
        {
            using var connection = database.Connect();
            return connection.Number(sql);
        }
        finally
        {
            database.CloseIdleConnections();
        }
    }
}
