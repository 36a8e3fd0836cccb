using System.Diagnostics;
using AreaActors.Actors.Databases;
using AreaActors.Planning;
using Npgsql;

namespace AreaActors.Actors.Tests;

public sealed class UrlTests : IDisposable
{
    private const string Refused = "refused";

    private const string WhereAmI =
        "SELECT concat_ws(' ', user, current_database(), inet_server_port(), ssl, current_setting('work_mem')) "
        + "FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

    private readonly Scratch scratch = new();

    [PostgresFact]
    public void A_URL_takes_the_store_where_it_takes_psql_and_the_documented_backup_works_with_it()
    {
        using var primary = new PostgresServer();
        using var standby = new PostgresServer();
        var url = primary.NewDatabase();
        var (authority, stranger) = (new Authority(scratch, "ours"), new Authority(scratch, "theirs"));
        OpenStore.Open(Database.Parse(url), Scratch.Tiny, StoreUse.Alone, 1, TimeProvider.System).Dispose();
        Scratch.Sql(url, "CREATE ROLE store1 SUPERUSER LOGIN; CREATE ROLE \"me@home\" SUPERUSER LOGIN");
        standby.StandByFor(primary);
        primary.OfferTls(authority.Issue("localhost"));

        var (port, nobody) = (primary.Address.Split(':')[1], $"127.0.0.1:{FreePorts.Next()}");
        var (right, wrong, named) = (authority.TrustFile, stranger.TrustFile, url.Replace("127.0.0.1", "localhost"));
        string At(string hosts, string query) => $"postgres://postgres@{hosts}/store1?{query}";
        File.Copy(wrong, Path.Combine(Directory.CreateDirectory(scratch.PathOf("wary/.postgresql")).FullName, "root.crt"));
        File.WriteAllText(
            scratch.PathOf(".pg_service.conf"),
            $"[bags]\n# Ours\nhost=127.0.0.1\nport={port}\nuser=store1\n[other]\nport=1"
        );

        (bool Connects, string Url, string Variables)[] cases =
        [
            (true, url, ""),
            (true, $"{url}?sslmode=disable", "PGSSLMODE=require"),
            (true, url, "PGSSLMODE=disable"),
            (true, $"{url}?sslmode=allow", ""),
            (true, $"{url}?sslmode=require", ""),
            (true, $"{url}?sslmode=require&sslrootcert={right}", ""),
            (true, $"{url}?sslmode=require&sslrootcert={right}.missing", ""),
            (false, $"{url}?sslmode=require&sslrootcert={wrong}", ""),
            (false, url, $"PGSSLMODE=require PGSSLROOTCERT={wrong}"),
            (false, $"{url}?ssl=true", $"HOME={scratch.PathOf("wary")}"),
            (true, $"{url}?sslmode=verify-ca&sslrootcert={right}", ""),
            (false, $"{url}?sslmode=verify-ca", ""),
            (false, $"{url}?sslrootcert={right}", "PGSSLMODE=verify-full"),
            (true, $"{named}?sslrootcert={right}", "PGSSLMODE=verify-full"),
            (false, $"{named}?sslmode=verify-full&sslrootcert={wrong}", ""),
            (false, At(standby.Address, ""), "PGSSLMODE=require"),
            (false, url, "PGSSLMODE=perhaps"),
            (false, url, "PGCHANNELBINDING=require"),
            (true, At($"{nobody},{primary.Address}", ""), ""),
            (true, At($"{standby.Address},{primary.Address}", "target_session_attrs=read-write"), ""),
            (true, At($"{primary.Address},{standby.Address}", ""), "PGTARGETSESSIONATTRS=standby"),
            (true, At($"{standby.Address},{primary.Address}", "target_session_attrs=any"), ""),
            (true, At(primary.Address, "target_session_attrs=primary"), ""),
            (false, At(standby.Address, "target_session_attrs=read-write"), ""),
            (false, At($"{nobody},{standby.Address}", "target_session_attrs=read-write"), ""),
            (true, At(nobody, $"host=localhost,127.0.0.1&port={port}&user=me@home&connect_timeout=9&keepalives=1"), ""),
            (true, At($"127.0.0.2:{port}", "hostaddr=127.0.0.1"), ""),
            (true, $"postgresql://me%40home:a%2Fb?c@{primary.Address}/other?dbname=store1&application_name=x", ""),
            (true, $"postgres://store1@{primary.Address}", ""),
            (true, "postgres://127.0.0.1", $"PGPORT={port} PGUSER=postgres PGDATABASE=store1 PGOPTIONS=-cwork_mem=7MB"),
            (true, "postgres:///store1?options=-c%20work_mem%3D9MB", $"PGHOST=127.0.0.1 PGPORT={port} PGUSER=postgres"),
            (true, "postgres://?service=bags", "PGUSER=nobody"),
            (false, url, "PGSERVICE=missing"),
            (false, $"{url}?colour=red", ""),
        ];

        var backup = File.ReadLines(Repository.PathOf("docs/cluster.md"))
            .Single(line => line.StartsWith("pg_dump ", StringComparison.Ordinal));
        Assert.All(cases, tried =>
        {
            var variables = new Dictionary<string, string> { ["HOME"] = scratch.FullName, ["AREAACTORS_DB"] = tried.Url };
            foreach (var variable in tried.Variables.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                variables[variable.Split('=')[0]] = variable.Split('=', 2)[1];
            }

            var psql = Shell($"psql -XAtc \"{WhereAmI}\" \"$AREAACTORS_DB\"", variables);
            Assert.Equal(tried.Connects, psql != Refused);
            Assert.Equal(psql, Connect(tried.Url, variables));
            if (tried.Connects)
            {
                var contents = Shell($"{backup} && pg_restore -l backup.dump", variables);
                Assert.Contains("TABLE DATA public area_actors_journal", contents);
            }
        });
    }

    [Theory]
    [InlineData("POSTGRES://u:p@db/bags/ ", "Host=db;Port=5432;Database=bags;Username=u;Password=p")]
    [InlineData("postgres://u:100%@[::1]:6/bags", "Host=[::1];Port=6;Password=100%")]
    [InlineData("postgres://db/bags?Command%20Timeout=2&Maximum Pool Size=3", "Command Timeout=2;Maximum Pool Size=3")]
    [InlineData("postgres://db/bags?SslMode=VerifyFull&Search%20Path=s", "SSL Mode=VerifyFull;Search Path=s")]
    [InlineData("postgres://u@db/bags?Username=v&Database=other&Server=far", "Username=v;Database=other;Host=far")]
    [InlineData("postgres://db/bags?Host=a:1,b:2&TargetSessionAttributes=any", "Host=a:1,b:2;Target Session Attributes=any")]
    [InlineData("postgres://db:7/bags?host=/run/pg", "Host=/run/pg;Port=7")]
    [InlineData("postgres://db/bags?SSL%20Mode=Require&Timeout=9", "SSL Mode=Require;Timeout=9")]
    public void A_URL_that_the_first_release_took_keeps_its_meaning(string url, string meaning)
    {
        var variables = new Dictionary<string, string> { ["PGSSLMODE"] = "disable", ["PGUSER"] = "x" };
        var settings = new NpgsqlConnectionStringBuilder(new PostgresDatabase(url, variables.GetValueOrDefault).ConnectionString);

        Assert.All(meaning.Split(';').Select(pair => pair.Split('=')), pair => Assert.Equal(pair[1], $"{settings[pair[0]]}"));
    }

    public void Dispose() => scratch.Dispose();

    private static string Connect(string url, Dictionary<string, string> variables)
    {
        try
        {
            var database = new PostgresDatabase(url, variables.GetValueOrDefault);
            using var connection = database.ConnectUnpooled();
            return connection.Rows(row => row.GetString(0), WhereAmI).Single();
        }
        catch (Exception problem) when (problem is BadInputException || Database.IsOutage(problem))
        {
            return Refused;
        }
    }

    private string Shell(string line, Dictionary<string, string> variables)
    {
        var start = new ProcessStartInfo("sh", ["-c", line]) { WorkingDirectory = scratch.FullName };
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        start.Environment.Clear();
        start.Environment["PATH"] = PostgresServer.Programs;
        variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        using var shell = Process.Start(start)!;
        var output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return shell.ExitCode == 0 ? output.Trim() : Refused;
    }
}
