using System.CommandLine;
using System.Globalization;
using AreaActors.Cli.Demo;
using AreaActors.Cli.Results;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Server.Hosting;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;
using Microsoft.Extensions.Configuration;

namespace AreaActors.Cli.Commands;

/// <summary><c>serve</c>: runs a store behind HTTP until it is told to stop.</summary>
internal static class ServeCommand
{
    private const string DemoSpeed = "10";

    public static Command Create()
    {
        var settingsFile = Text(
            "--settings",
            "FILE",
            "Settings, as JSON. The environment wins over them, and options over both."
        );
        var seeds = Text("--seeds", "HOST:PORT,...", "The nodes to join by: the same list on every node.");
        var demo = new Option<bool>("--demo")
        {
            Description = $"Feed the store a generated day, at --speed {DemoSpeed} unless told otherwise.",
        };
        var unencrypted = new Option<bool>("--cluster-allow-unencrypted")
        {
            Description = "Allow a cluster beyond loopback without TLS.",
        };
        var speed = Text("--speed", "N", "Run the floor's clock N times as fast as the wall's. [default: 1]");
        var settingOf = new Dictionary<Option<string>, string>
        {
            [Text("--layout", "FILE", "The store, as JSON. [default: the paper's]")] = "ShuttleStore:LayoutFile",
            [
                Text(
                    "--db",
                    "DB",
                    $"A SQLite file, or postgres://user@host:port/database. Also {ServerSettings.DatabaseVariable}. [default: area-actors.db]"
                )
            ] = "ShuttleStore:Database",
            [
                Text(
                    "--urls",
                    "URL",
                    $"Where to listen. Beyond loopback, set {ServerSettings.ApiKeyVariable}. [default: {ListenAddresses.Default}]"
                )
            ] = "Urls",
            [
                Choice(
                    "--floor",
                    "What drives the shuttles. A store changes its floor only if this names the other. [default: emulator]",
                    "emulator",
                    "external"
                )
            ] = "Server:Floor",
            [speed] = "ShuttleStore:Speed",
            [Choice("--strategy", "How bags are placed and retrieved. [default: lean]", "lean", "paper", "roadmap")] =
                "ShuttleStore:Strategy",
            [
                Text(
                    "--faults",
                    "KIND,...",
                    "For a host's tests: inject all, none, lose, shuttles, slow, no-start, stall or jam, and take scripted faults at /v1/faults."
                )
            ] = "Server:Faults",
            [Text("--seed", "N", "Seeds the faults. [default: 1]")] = "Server:Seed",
            [Text("--cluster", "HOST:PORT", "This node's address in a cluster, which needs PostgreSQL.")] =
                "ShuttleStore:Cluster:Address",
            [Text("--cluster-certificate", "FILE", "This node's PKCS#12 certificate, for mutual TLS.")] =
                "ShuttleStore:Cluster:CertificateFile",
            [Text("--cluster-authority", "FILE", "The authorities that sign the nodes' certificates, as PEM.")] =
                "ShuttleStore:Cluster:AuthorityFile",
        };
        var command = new Command("serve", "Run a store behind HTTP, with a live page at /.\nExample: area-actors serve --demo")
        {
            demo,
            settingsFile,
        };
        foreach (var option in settingOf.Keys.Concat<Option>([seeds, unencrypted]))
        {
            command.Add(option);
        }

        command.SetAction(
            (parsed, cancellation) =>
            {
                CheckSpeed(parsed.GetValue(speed));
                var given = settingOf.ToDictionary(pair => pair.Value, pair => parsed.GetValue(pair.Key));
                given["Server:Demo"] = parsed.GetValue(demo) ? "true" : null;
                given["ShuttleStore:Cluster:AllowUnencrypted"] = parsed.GetValue(unencrypted) ? "true" : null;
                foreach (
                    var (index, seed) in (parsed.GetValue(seeds) ?? "")
                        .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                        .Index()
                )
                {
                    given[$"{ServerSettings.SeedsKey}:{index}"] = seed;
                }

                var settings = ServerSettings.Gather(parsed.GetValue(settingsFile), ServerSettings.ProcessEnvironment, given);
                if (parsed.GetValue(demo))
                {
                    settings["ShuttleStore:Speed"] ??= DemoSpeed;
                }

                return ServeAsync(settings, parsed.InvocationConfiguration.Error, cancellation);
            }
        );
        return command;
    }

    private static async Task<int> ServeAsync(IConfiguration settings, TextWriter error, CancellationToken cancellation)
    {
        string? failure;
        try
        {
            await using var server = await StoreServer.StartAsync(settings, error, DemoFeed.AddTo, cancellation);
            failure = await server.RunAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Told to stop while still starting, which is as clean a stop as any.
            failure = null;
        }

        await error.WriteLineAsync(failure is null ? "Stopped." : $"error: {failure}");
        return failure is null ? ExitCode.Done : ExitCode.Failed;
    }

    private static void CheckSpeed(string? text)
    {
        if (
            text is not null
            && !(
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var speed)
                && speed > 0
                && double.IsFinite(speed)
            )
        )
        {
            throw new BadInputException($"--speed is {Wording.Quote(text)}. Give a number above 0, such as 1 or 2.5.");
        }
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices);
}
