using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Server.Hosting;
using AreaActors.Simulation;
using AreaActors.Simulation.Conformance;
using AreaActors.Web.Access;
using AreaActors.Web.Settings;

namespace AreaActors.Cli.Commands;

/// <summary><c>check-floor</c>: stands in for a store, and checks the controller that connects.</summary>
internal static class CheckFloorCommand
{
    public static Command Create()
    {
        var layout = new Option<string>("--layout")
        {
            HelpName = "FILE",
            Description = "The store, as JSON. [default: 11 by 4 cells]",
        };
        var urls = new Option<string>("--urls")
        {
            HelpName = "URL",
            Description = $"Where to listen, with the same keys as serve. [default: {ListenAddresses.Default}]",
        };
        var speed = new Option<double>("--speed")
        {
            HelpName = "N",
            Description = "Run the floor's clock N times as fast as the wall's.",
            DefaultValueFactory = _ => 1,
        };
        var command = new Command(
            "check-floor",
            "Play the store for a shuttle controller, and name the rule of the floor interface that it breaks. Exits 1 if there is one.\n"
                + "Example: area-actors check-floor --layout store.json"
        )
        {
            layout,
            urls,
            speed,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
                var areas = new StandInAreas(
                    parsed.GetValue(layout) is { } path ? LayoutOption.Read(path, error) : SmallStore.Layout,
                    parsed.GetValue(speed)
                );
                var given = new Dictionary<string, string?> { ["Urls"] = parsed.GetValue(urls) };
                var settings = ServerSettings.Gather(null, ServerSettings.ProcessEnvironment, given);
                var breach = await FloorCheckServer.RunAsync(areas, settings, error, cancellation);
                await output.WriteLineAsync(breach?.ToString() ?? "The floor kept every rule.");
                return breach is null ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }
}
