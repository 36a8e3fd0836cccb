using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Server.Floor;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;

namespace AreaActors.Cli.Commands;

/// <summary><c>emulate-floor</c>: stands in for a shuttle controller.</summary>
internal static class EmulateFloorCommand
{
    public static Command Create()
    {
        var url = new UrlOption();
        var command = new Command(
            "emulate-floor",
            $"Drive the shuttles of a store that runs with --floor external, over HTTP. Sends the key in {ServerSettings.FloorKeyVariable}.\n"
                + $"Example: area-actors emulate-floor --url {ListenAddresses.Default}"
        )
        {
            url,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var store = url.Read(parsed);
                var keys = new ServerOptions
                {
                    ApiKey = Environment.GetEnvironmentVariable(ServerSettings.ApiKeyVariable),
                    FloorKey = Environment.GetEnvironmentVariable(ServerSettings.FloorKeyVariable),
                };
                keys.Check();

                var error = parsed.InvocationConfiguration.Error;
                try
                {
                    await RemoteEmulator.RunAsync(store, keys.FloorKey ?? keys.ApiKey, error, cancellation);
                }
                catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
                {
                    await error.WriteLineAsync("Stopped.");
                }

                return ExitCode.Done;
            }
        );
        return command;
    }
}
