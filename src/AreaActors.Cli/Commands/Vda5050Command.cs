using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Hosting;
using AreaActors.Web.Settings;

namespace AreaActors.Cli.Commands;

/// <summary><c>vda5050</c>: makes a fleet file, and drives its vehicles for a store.</summary>
internal static class Vda5050Command
{
    private const string InitExample = "Example: area-actors vda5050 init --layout store.json --vehicles 30 --out fleet.json";

    public static Command Create() =>
        new("vda5050", $"Drive vehicles that speak VDA 5050 over MQTT.\n{InitExample}") { CreateInit(), CreateBridge() };

    private static Command CreateInit()
    {
        var layoutFile = Needed("--layout", "FILE", "The store, as JSON.");
        var vehicles = new Option<int>("--vehicles")
        {
            HelpName = "N",
            Description = "How many. Each stored bag needs one.",
            Required = true,
        };
        var file = new Option<string>("--out")
        {
            HelpName = "FILE",
            Description = "Where to write the fleet. [default: standard output]",
        };
        var command = new Command("init", $"Write a fleet file: vehicles, where they start, and their parking.\n{InitExample}")
        {
            layoutFile,
            vehicles,
            file,
        };
        command.SetAction(parsed =>
        {
            var (count, error) = (
                vehicles.InRange(parsed.GetValue(vehicles), 1, Fleet.MostVehicles),
                parsed.InvocationConfiguration.Error
            );
            CommandOutput.Check([parsed.GetValue(file)], [parsed.GetValue(layoutFile)]);
            var layout = LayoutOption.Read(parsed.GetRequiredValue(layoutFile), error);
            var json = FleetFile.ToJson(FleetMaker.Make(layout, count));
            CommandOutput.Write(parsed, file, writer => writer.Write(json));
            if (layout.Convoys)
            {
                error.WriteLine($"warning: the bridge will refuse this layout. {Bridge.NeedsNoConvoys}");
            }

            if (count < layout.Capacity)
            {
                error.WriteLine(
                    $"warning: {layout.Name} holds {Wording.Count(layout.Capacity, "bag")}. Beyond {count:N0}, a bag waits at its input for a vehicle."
                );
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static Command CreateBridge()
    {
        var url = new UrlOption();
        var broker = Needed(
            "--broker",
            "URL",
            $"mqtt://HOST:PORT, or with TLS mqtts://USER@HOST:PORT. The password is read from {Broker.PasswordVariable}."
        );
        var fleetFile = Needed("--fleet", "FILE", "The vehicles, as vda5050 init writes them.");
        var authority = new Option<string>("--broker-authority")
        {
            HelpName = "FILE",
            Description = "Who signs the broker's certificate, as PEM. [default: the machine's roots]",
        };
        var certificate = new Option<string>("--broker-certificate")
        {
            HelpName = "FILE",
            Description =
                $"The bridge's own certificate, as PEM, .pfx or .p12. Its password is read from {ClientCertificate.PasswordVariable}.",
        };
        var key = new Option<string>("--broker-key")
        {
            HelpName = "FILE",
            Description = "The key of a PEM certificate, if that is in a file of its own.",
        };
        var unencrypted = new Option<bool>("--broker-allow-unencrypted")
        {
            Description = "Allow a broker beyond loopback without TLS.",
        };
        var urls = new Option<string>("--urls")
        {
            HelpName = "URL",
            Description = $"Where to serve health, metrics and the vehicles. [default: {Bridge.DefaultUrl}]",
        };
        var command = new Command(
            "bridge",
            $"Be the floor of a store that runs with --floor external. Sends the key in {ServerSettings.FloorKeyVariable}.\n"
                + "Example: area-actors vda5050 bridge --broker mqtt://127.0.0.1:1883 --fleet fleet.json"
        )
        {
            url,
            broker,
            fleetFile,
            authority,
            certificate,
            key,
            unencrypted,
            urls,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (path, error) = (parsed.GetRequiredValue(fleetFile), parsed.InvocationConfiguration.Error);
                var password = Environment.GetEnvironmentVariable(Broker.PasswordVariable);
                var bridge = new Bridge(
                    url.Read(parsed),
                    new Broker(
                        parsed.GetRequiredValue(broker),
                        password,
                        parsed.GetValue(authority),
                        parsed.GetValue(unencrypted),
                        CertificateIn(parsed.GetValue(certificate), parsed.GetValue(key))
                    ),
                    FleetFile.Parse(TextFile.ReadUtf8(path, FleetFile.MostMegabytes).Span, path),
                    path
                );
                var settings = ServerSettings.Gather(
                    null,
                    ServerSettings.ProcessEnvironment,
                    new Dictionary<string, string?> { ["Urls"] = parsed.GetValue(urls) }
                );
                var failure = await bridge.RunAsync(settings, error, cancellation);
                await error.WriteLineAsync(failure is null ? "Stopped." : $"error: {failure}");
                return failure is null ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }

    private static ClientCertificate? CertificateIn(string? path, string? keyPath) =>
        path is not null ? new(path, keyPath, Environment.GetEnvironmentVariable(ClientCertificate.PasswordVariable))
        : keyPath is null ? null
        : throw new BadInputException("--broker-key is the key of a certificate. Add --broker-certificate.");

    private static Option<string> Needed(string name, string helpName, string description) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            Required = true,
        };
}
