using System.Net;
using System.Net.Sockets;
using AreaActors.Actors.Databases;
using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

public sealed class ConnectingTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Theory]
    [InlineData("sslmode=verify-ca")]
    [InlineData("sslmode=verify-ca&sslrootcert=missing.pem")]
    public void Checking_the_authority_needs_its_file(string query) =>
        Assert.Contains(
            "sslrootcert",
            Assert.Throws<BadInputException>(() => new PostgresDatabase($"postgres://127.0.0.1/bags?{query}", _ => null)).Message
        );

    [PostgresFact]
    public async Task The_store_starts_although_its_first_host_is_silent_for_longer_than_a_query_may_take()
    {
        var url = postgres.NewDatabase();
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        await using var node = await TestNode.StartAsync(
            url.Replace(postgres.Address, $"{silent.LocalEndpoint},{postgres.Address}") + "?connect_timeout=6"
        );
        await node.FillAsync("F", 1);

        Assert.False(node.HasLogged("The journal of"));
    }

    [PostgresFact]
    public async Task Events_need_no_right_beyond_the_stores_own_tables_and_a_failure_to_read_them_is_logged()
    {
        var url = postgres.NewDatabase();
        Scratch.Sql(
            url,
            """
            CREATE ROLE plain LOGIN; GRANT CREATE ON SCHEMA public TO plain;
            DO $$ DECLARE f regprocedure; BEGIN
              FOR f IN SELECT oid FROM pg_proc WHERE proname = 'pg_logical_emit_message' LOOP
                EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', f);
              END LOOP;
            END $$
            """
        );
        await using var node = await TestNode.StartAsync(url.Replace("postgres@", "plain@"));
        await node.QueueAsync("F", 1);
        Assert.Equal("F-0", (await node.EventsAsync())[0].Bag);

        Scratch.Sql(url, "REVOKE UPDATE ON area_actors_store FROM plain");
        var waiting = node.EventsAsync();
        await Wait.UntilAsync(() => node.HasLogged("Events cannot be read"));
        Scratch.Sql(url, "GRANT UPDATE ON area_actors_store TO plain");
        Assert.NotEmpty(await waiting);
    }
}
