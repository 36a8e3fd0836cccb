namespace AreaActors.Actors.Tests;

/// <summary>A temporary folder for one test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("area-actors-test-");

    public static Layout Tiny { get; } = Layout.Read(Repository.LayoutPath("tiny"));

    public string Folder => folder.FullName;

    public string Db => PathOf("store.db");

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Runs a statement on a store, as an operator or a failing disk might, and gives the number that it selects.</summary>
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

    public void Dispose() => folder.Delete(recursive: true);
}
