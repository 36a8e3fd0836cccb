using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using AreaActors.Cli;

namespace AreaActors.Server.Tests;

public sealed class ServeCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--floor", "magic", "external")]
    [InlineData("--speed", "0", "--speed")]
    [InlineData("--speed", "fast", "--speed")]
    [InlineData("--strategy", "best", "lean")]
    [InlineData("--layout", "missing.json", "missing.json")]
    [InlineData("--settings", "missing.json", "missing.json")]
    [InlineData("--urls", "5080", "--urls")]
    [InlineData("--cluster", "127.0.0.1:4053", "SQLite")]
    public async Task A_bad_option_is_named_and_leaves_no_database(string option, string value, string cause)
    {
        Assert.Contains(cause, await RefusedAsync(option, value));

        Assert.False(File.Exists(folder.PathOf("store.db")));
    }

    [Theory]
    [InlineData("""{"Server": {"MaxStreamClient": 5}}""", "MaxStreamClients")]
    [InlineData("""{"ShuttleStore": {"Cluster": {"Adress": "a:1"}}}""", "Address")]
    [InlineData("""{"Sever": {"Floor": "external"}}""", "Server")]
    [InlineData("""{"ShuttleStore": {"MaxQueueLength": "many"}}""", "MaxQueueLength")]
    [InlineData("""{"Server": {"ApiKey": "same", "FloorKey": "same"}}""", "a key of its own")]
    [InlineData(
        """{"Server": {"ReadKey": "same", "Keys": {"day": "same"}}}""",
        "Server:Keys:day is the same as AREAACTORS_READ_KEY"
    )]
    [InlineData("""{"Server": {"Keys": {"day": " "}}}""", "Server:Keys:day is empty")]
    [InlineData("""{"Server": {"Keys": {"API": "one"}}}""", "none of api")]
    [InlineData("""{"Server": {"Keys": "one"}}""", "one key for each name")]
    [InlineData("""{"Server": {"Keys": {"day": {"key": "one"}}}}""", "one key for each name")]
    [InlineData("{\n\"Server\" 5}", "line 2")]
    [InlineData("[]", "settings.json")]
    public async Task A_mistake_in_the_settings_is_named(string json, string cause) =>
        Assert.Contains(cause, await RefusedAsync("--settings", folder.Write("settings.json", json)));

    [Fact]
    public async Task A_certificate_that_cannot_be_read_is_named_even_without_https()
    {
        var settings = new
        {
            Kestrel = new { Certificates = new { Default = new { Path = folder.Write("server.pfx", "no certificate") } } },
        };

        Assert.Contains(
            "Kestrel:Certificates cannot be read",
            await RefusedAsync("--settings", folder.Write("settings.json", JsonSerializer.Serialize(settings)))
        );
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();

        Assert.Contains(
            $"{other.LocalEndpoint}: the port is already in use",
            await RefusedAsync("--urls", $"http://{other.LocalEndpoint}")
        );
    }

    [UnixFact]
    public async Task With_no_other_file_it_serves_the_papers_store_and_SIGTERM_stops_it_cleanly_with_a_stream_attached()
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(CommandLineApp).Assembly.Location, "serve", "--urls", "http://127.0.0.1:0"]
        )
        {
            WorkingDirectory = folder.PathOf(""),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        using var limit = new CancellationTokenSource(Wait.Timeout);
        await using var killer = limit.Token.Register(process.Kill);
        try
        {
            var url = await Wait.ForAsync(
                async () =>
                    Regex.Match(await process.StandardError.ReadLineAsync() ?? "", @"Listening on (\S+)")
                        is { Success: true } found
                        ? found.Groups[1].Value
                        : null,
                "it listens"
            );
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            Assert.Contains("\"width\": 159", await http.GetStringAsync($"{url}/v1/layout"));
            await Wait.UntilAsync("the store is ready", async () =>
                (await http.GetAsync($"{url}/health/ready")).IsSuccessStatusCode
            );
            using var stream = new StreamReader(await http.GetStreamAsync($"{url}/v1/events"));

            using var kill = Process.Start("sh", ["-c", $"kill -s TERM {process.Id}"]);
            var log = await process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync();

            Assert.True(process.ExitCode == 0, log);
            Assert.DoesNotContain("Exception", log);
            Assert.Equal(": open\n\n", (await stream.ReadToEndAsync())[..8]);
            Assert.Empty(await process.StandardOutput.ReadToEndAsync());
            Assert.True(File.Exists(folder.PathOf("area-actors.db")));
        }
        finally
        {
            process.Kill();
        }
    }

    private async Task<string> RefusedAsync(params string[] options)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        using var limit = new CancellationTokenSource(Wait.Timeout);
        string[] urls = options.Contains("--urls") ? [] : ["--urls", "http://127.0.0.1:0"];

        Assert.Equal(
            2,
            await CommandLineApp.RunAsync(
                ["serve", "--db", folder.PathOf("store.db"), .. urls, .. options],
                output,
                error,
                limit.Token
            )
        );

        Assert.Empty(output.ToString());
        Assert.DoesNotContain("   at ", error.ToString());
        return error.ToString();
    }
}
