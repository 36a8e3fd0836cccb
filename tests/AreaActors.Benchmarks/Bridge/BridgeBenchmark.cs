using System.Diagnostics;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Web.Floor;

namespace AreaActors.Benchmarks;

/// <summary>
/// A real bridge and mosquitto, with the paper's store nearly full. The time runs from a vehicle's last state of a move until it
/// has the next order, so it holds two trips through the broker and two HTTP calls as well as the bridge's own work.
/// </summary>
internal static class BridgeBenchmark
{
    /// <summary>One in so many columns has a vehicle that drives into the lane and back, without end.</summary>
    private const int ColumnsForAMover = 2;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(60);

    public static async Task RunAsync(int vehicles)
    {
        var layout = Layout.Parse(
            Layout.Paper.ToJson().Replace("\"maxSpeed\"", "\"convoys\": false, \"maxSpeed\"", StringComparison.Ordinal),
            "paper"
        );
        using var folder = new TempFolder();
        using var broker = new Mosquitto(folder);
        using var stop = new CancellationTokenSource();
        var fleet = FleetMaker.Make(layout, vehicles);
        var site = FleetFile.SiteFor(fleet, layout, "fleet");
        var cells = Enumerable
            .Range(2, layout.Height - 1)
            .SelectMany(y => Enumerable.Range(1, layout.Width).Select(x => new Cell(x, y)));
        var carried = fleet
            .Vehicles.Reverse()
            .Zip(cells.Where(cell => !layout.IsLane(cell)).Take(layout.Capacity))
            .ToDictionary();
        var store = new InstantStore(
            layout,
            [.. carried.Select(each => new StoredBag(each.Key.SerialNumber, [each.Value.X, each.Value.Y]))]
        );
        await using var server = await store.StartAsync();
        await broker.StartAsync();

        Timings? timings = null;
        foreach (var vehicle in fleet.Vehicles)
        {
            var place = carried.TryGetValue(vehicle, out var cell)
                ? new VehicleStart(site.NodeId(site.SpotOf(cell)), site.PositionOf(site.SpotOf(cell)))
                : vehicle.Start!;
            await new BenchVehicle(fleet, vehicle, place, await broker.ConnectAsync(), since =>
                timings?.AddSince(since)
            ).StartAsync(stop.Token);
        }

        var starting = Stopwatch.StartNew();
        using var bridge = new BridgeProcess(store.Url, broker.Url, folder.Write("fleet.json", FleetFile.ToJson(fleet)));
        await bridge.ReadyAsync();
        Console.WriteLine(
            $"{vehicles:N0} vehicles, {carried.Count:N0} of them under bags. The bridge was ready after {starting.Elapsed.TotalSeconds:F1} s."
        );
        foreach (var (vehicle, cell) in carried.Where(each => each.Value.Y == 2 && each.Value.X % ColumnsForAMover == 0))
        {
            store.Release(vehicle.SerialNumber, [cell.X, 2], [cell.X, 1]);
        }

        await Task.Delay(WarmUp);
        (timings, var megabytes, var before) = (new Timings(), 0.0, bridge.Process.ProcessorTime);
        for (var measuring = Stopwatch.StartNew(); measuring.Elapsed < Measured; await Task.Delay(500))
        {
            megabytes = Math.Max(megabytes, bridge.Process.ResidentMegabytes);
        }

        Console.WriteLine($"From a report to the next order: {timings}");
        Console.WriteLine(
            $"The bridge took {(bridge.Process.ProcessorTime - before) / Measured:P0} of a core, and at most {megabytes:F0} MB."
        );
        await stop.CancelAsync();
    }
}
