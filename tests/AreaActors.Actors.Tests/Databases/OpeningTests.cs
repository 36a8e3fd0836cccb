using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Npgsql;

namespace AreaActors.Actors.Tests;

public sealed class OpeningTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_second_lock_on_a_SQLite_file_is_refused_until_the_first_ends()
    {
        using (Open(scratch.Db))
        {
            Assert.Contains("in use by another process", Refusal(scratch.Db));
            Assert.Contains("in use by another process", Refusal(Path.Combine(scratch.FullName, ".", "store.db")));
        }

        Open(scratch.Db).Dispose();
    }

    [Theory]
    [InlineData("UPDATE area_actors_store SET format = 99", "newer version")]
    [InlineData(
        "UPDATE area_actors_store SET layout = replace(layout, '\"loadSeconds\": 3', '\"loadSeconds\": 4')",
        "loadSeconds: 4 becomes 3. Give the layout that the store has, or change that with \"area-actors relayout\""
    )]
    [InlineData("DROP TABLE area_actors_store", "not an AreaActors store")]
    [InlineData(
        "INSERT INTO area_actors_journal VALUES (1, 'area-1', 1, 0, 0, 0, 'entry', x'0102')",
        "Entry 1 of area-1 cannot be read"
    )]
    public void A_store_that_does_not_fit_is_refused_with_no_change(string change, string expected)
    {
        Open(scratch.Db).Dispose();
        Scratch.Sql(scratch.Db, change);
        var before = File.ReadAllBytes(scratch.Db);

        Assert.Contains(expected, Refusal(scratch.Db));
        Assert.Equal(before, File.ReadAllBytes(scratch.Db));
        Assert.Equal([scratch.Db], Directory.GetFiles(scratch.FullName));
    }

    [Fact]
    public void An_entry_in_a_newer_format_is_refused()
    {
        Open(scratch.Db).Dispose();
        var entry = Convert.ToHexString(StoredForm.Write(new JournalEntry { Format = MachineSettings.Format + 1 }));
        Scratch.Sql(scratch.Db, $"INSERT INTO area_actors_journal VALUES (1, 'coordinator', 1, 0, 0, 0, 'entry', x'{entry}')");

        Assert.Contains("newer version", Refusal(scratch.Db));
    }

    [Theory]
    [InlineData("time,event,bag\n0,arrive,1\n")]
    [InlineData("\n")]
    public void A_file_that_is_no_database_is_left_alone(string text)
    {
        File.WriteAllText(scratch.Db, text);

        Assert.Contains("not an AreaActors store", Refusal(scratch.Db));
        Assert.Equal(text, File.ReadAllText(scratch.Db));
    }

    [Fact]
    public void A_path_that_cannot_be_a_file_is_refused()
    {
        Assert.Contains("is a folder", Refusal(scratch.FullName));
        Assert.Contains("does not exist", Refusal(scratch.PathOf("missing/store.db")));
    }

    [Fact]
    public void A_layout_may_be_renamed()
    {
        Open(scratch.Db).Dispose();
        var renamed = Layout.Parse(Scratch.Tiny.ToJson().Replace("\"tiny\"", "\"terminal 2\""), "renamed");

        Assert.Null(
            Record.Exception(() =>
                OpenStore.Open(Database.Parse(scratch.Db), renamed, StoreUse.Alone, 1, TimeProvider.System).Dispose()
            )
        );
    }

    [Fact]
    public void A_URL_is_decoded_and_its_password_is_never_shown()
    {
        var database = Database.Parse("postgresql://plan%40ner:s3%2F%22cret@db.example:6543/bags?sslmode=verify-full");
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString);

        Assert.Equal(
            ("plan@ner", "s3/\"cret", "db.example", 6543, "bags", SslMode.VerifyFull),
            (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database, settings.SslMode)
        );
        Assert.Equal("postgres://plan%40ner@db.example:6543/bags", database.Name);
    }

    [Theory]
    [InlineData("postgres://user:12/x?secret@host/bags")]
    [InlineData("postgres://user:p@secret@host/bags")]
    [InlineData("postgres://user:secret@host:65536/bags")]
    [InlineData("postgres://user:secret@host/bags?sslcrl=revoked.pem")]
    [InlineData("postgres://user:12/secret@host/bags")]
    [InlineData("postgres://user:secret@host:port/bags")]
    [InlineData("postgres://user:secret@host/bags?colour=red")]
    [InlineData("mysql://user:secret@host/bags")]
    [InlineData("Host=db;Password=secret")]
    public void A_wrong_URL_is_refused_without_its_password(string url) =>
        Assert.DoesNotContain("secret", Assert.Throws<BadInputException>(() => Database.Parse(url)).ToString());

    [PostgresFact]
    public void A_missing_PostgreSQL_database_is_named_without_its_password()
    {
        var refusal = Refusal(postgres.NewDatabase().Replace("postgres@", "postgres:secret@") + "-missing");

        Assert.Contains("cannot be opened", refusal);
        Assert.DoesNotContain("secret", refusal);
    }

    [PostgresFact]
    public async Task Nodes_that_start_together_on_an_empty_database_agree_on_one_clock()
    {
        var url = postgres.NewDatabase();
        var nodes = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Sql.OffPool(() => Open(url, StoreUse.Clustered))));

        Assert.Single(nodes.Select(node => node.Origin).Distinct());
        Assert.Contains("in use by another process", Refusal(url));
        Assert.Contains(
            "the same speed",
            Assert.Throws<BadInputException>(() => Open(url, StoreUse.Clustered, speed: 2)).Message
        );

        Array.ForEach(nodes, node => node.Dispose());
        using var alone = Open(url, speed: 2);
        Assert.Equal(2, alone.Origin.Speed);
    }

    [PostgresFact]
    public async Task Nodes_that_start_together_may_change_the_speed()
    {
        var url = postgres.NewDatabase();
        Open(url).Dispose();

        var nodes = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => Sql.OffPool(() => Open(url, StoreUse.Clustered, speed: 2)))
        );

        Assert.Equal(2, Assert.Single(nodes.Select(node => node.Origin).Distinct()).Speed);
        Array.ForEach(nodes, node => node.Dispose());
    }

    [PostgresFact]
    public void A_node_does_not_raise_the_format_under_running_nodes_of_an_older_version()
    {
        var url = postgres.NewDatabase();
        using var connection = Database.Parse(url).Connect();
        using (Open(url, StoreUse.Clustered))
        {
            connection.Execute($"UPDATE {Database.IdentityTable} SET format = 1");

            Assert.Contains("Stop every node", Assert.Throws<BadInputException>(() => Open(url, StoreUse.Clustered)).Message);
        }

        Open(url, StoreUse.Clustered).Dispose();
        Assert.Equal(MachineSettings.Format, connection.Number($"SELECT format FROM {Database.IdentityTable}"));
    }

    public void Dispose() => scratch.Dispose();

    private static OpenStore Open(string db, StoreUse use = StoreUse.Alone, double speed = 1) =>
        OpenStore.Open(Database.Parse(db), Scratch.Tiny, use, speed, TimeProvider.System);

    private static string Refusal(string db) => Assert.Throws<BadInputException>(() => Open(db).Dispose()).Message;
}
