using System.Text.RegularExpressions;
using AreaActors.Actors.Databases;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.SystemTests;

/// <summary>The command is held up at the last table that it writes, and killed there.</summary>
public sealed class RelayoutTests
{
    [Fact]
    public async Task A_killed_relayout_leaves_a_SQLite_store_as_it_was()
    {
        using var folder = new WorkFolder(MixedLoad.SmallStore);
        await KillAndRepeatAsync(folder, folder.PathOf("store.db"), async (database, start) =>
        {
            using var connection = database.Connect();
            connection.Execute(
                $"CREATE TRIGGER endless BEFORE DELETE ON {Database.IdentityTable} BEGIN "
                    + "SELECT count(*) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n); END"
            );
            using (var relayout = start())
            {
                // Opening a database and reading it are far quicker than this much work.
                await Wait.UntilAsync("it is in the trigger", () => relayout.ProcessorTime > TimeSpan.FromSeconds(3));
            }

            connection.Execute("DROP TRIGGER endless");
        });
    }

    [PostgresFact]
    public async Task A_killed_relayout_leaves_a_PostgreSQL_store_as_it_was()
    {
        using var folder = new WorkFolder(MixedLoad.SmallStore);
        using var postgres = new PostgresServer();
        await KillAndRepeatAsync(folder, postgres.NewDatabase(), async (database, start) =>
        {
            using var connection = database.Connect();
            using var transaction = database.BeginReading(connection);
            connection.Execute($"LOCK TABLE {Database.IdentityTable} IN SHARE MODE");
            using var relayout = start();
            await Wait.UntilAsync("it waits for the table", () =>
                connection.IsTrue("SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted)")
            );
        });
    }

    private static async Task KillAndRepeatAsync(WorkFolder folder, string db, Func<Database, Func<ToolProcess>, Task> kill)
    {
        using var node = new ServeNode(folder, db, speed: 200);
        var client = new StoreClient(node.Url);
        await node.StartAsync();
        await client.DemandAsync(new HttpCall(HttpMethod.Put, "/v1/pause", null, "pause"));
        await client.DemandAsync(
            new WorkloadRow(0, RowKind.Arrive)
            {
                Bag = "a",
                Flight = "F",
                Input = Layout.AnyInput,
            }.ToCall()
        );
        await node.StopAsync();
        var slower = Regex.Replace(folder.Layout.ToJson(), "\"loadSeconds\": [^,]*", "\"loadSeconds\": 9");
        string[] command = ["relayout", "--db", db, "--layout", folder.Write("slower.json", slower)];
        var database = Database.Parse(db);
        var before = Contents(database);

        await kill(database, () => new ToolProcess(command));

        Assert.Equal(before, Contents(database));
        Assert.Contains("becomes 9", await ToolProcess.RunAsync(command));
        await File.WriteAllTextAsync(folder.LayoutFile, slower);
        await node.StartAsync();
        await client.DemandAsync(new HttpCall(HttpMethod.Delete, "/v1/pause", null, "resume"));
        await client.DemandAsync(new WorkloadRow(0, RowKind.Request) { Flight = "F" }.ToCall());
        Assert.Equal(1, (await client.SettleAsync()).Delivered);
        await Export.VerifiedAsync(folder, db, "relayout");
        database.CloseIdleConnections();
    }

    private static (long? Entries, long? Snapshots, int FormerLayouts, string Layout) Contents(Database database)
    {
        using var connection = database.Connect();
        return (
            connection.Number($"SELECT count(*) FROM {Database.JournalTable}"),
            connection.Number($"SELECT count(*) FROM {Database.SnapshotTable}"),
            FormerLayout.ReadAll(database, connection).Count,
            StoreIdentity.Read(database, connection)!.LayoutJson
        );
    }
}
