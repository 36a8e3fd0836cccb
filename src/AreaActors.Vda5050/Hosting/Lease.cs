using AreaActors.Planning;
using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Vehicles;
using AreaActors.Web.Floor;
using AreaActors.Web.Http;

namespace AreaActors.Vda5050.Hosting;

/// <summary>Keeps the store's lease on its floor. Each check-in also carries the alarms, and the bags whose vehicle has changed.</summary>
internal sealed class Lease(FloorClient client, string runId, SharedControl shared, BridgeMetrics metrics, BridgeLog log)
{
    private const int LeaseMs = FloorApi.LeaseSeconds * 1000;
    private const int CheckInMs = 500;

    /// <summary>Waits out the lease of a bridge that was killed.</summary>
    /// <exception cref="BadInputException">Another keeps renewing it.</exception>
    public async Task TakeAsync(Uri store, CancellationToken cancellation)
    {
        // Tries are counted, not seconds: the time for which the store is away proves nothing of the other bridge.
        for (var tries = 0; !await client.CheckInAsync(new CheckInBody(runId, Begins: true), cancellation); tries++)
        {
            if (tries == 0)
            {
                log.WaitingForLease(FloorApi.LeaseSeconds);
            }
            else if (tries * CheckInMs > LeaseMs + (2 * CheckInMs))
            {
                throw new BadInputException(
                    $"Another bridge drives the floor of {store}, and a store takes only one. Stop that one first."
                );
            }

            await Task.Delay(CheckInMs, cancellation);
        }
    }

    /// <summary>Returns only if the lease is lost.</summary>
    public async Task KeepAsync(CancellationToken cancellation)
    {
        List<Trouble> standing = [];
        while (true)
        {
            var (sentAtMs, before) = (shared.NowMs, standing);
            (standing, var rides) = shared.Change(control => (control.ListTroubles().ToList(), NextRides(control)));
            metrics.Alarms = standing.Count;
            standing.Except(before).Take(FloorApi.MostAlarms).ToList().ForEach(trouble => log.Alarmed(trouble.Text));
            var checkIn = new CheckInBody(runId, Alarms: AlarmsOf(standing), Rides: BodiesOf(rides));
            if (!await client.CheckInAsync(checkIn, cancellation))
            {
                return;
            }

            shared.Change(control =>
            {
                // An order that is sent at the last moment must arrive before the next bridge can ask where the vehicles are.
                control.Clock.LeaseEndsAtMs = sentAtMs + LeaseMs - Tracking.InFlightMs;
                control.Books.Told(rides);
            });
            var wait = TimeSpan.FromMilliseconds(Math.Max(0, sentAtMs + CheckInMs - shared.NowMs));
            await shared.HasUntoldRides.WaitAsync(wait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Spares the next bridge its wait, if the store answers soon.</summary>
    public async Task GiveBackAsync()
    {
        await Task.Delay(Tracking.InFlightMs);
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        var checkIn = new CheckInBody(runId, Ends: true, Rides: BodiesOf(shared.Change(NextRides)));
        Task giving = client.CheckInAsync(checkIn, timeout.Token);
        await giving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static List<KeyValuePair<string, string?>> NextRides(FleetControl control) =>
        [.. control.Books.Untold.Take(FloorApi.MostRides)];

    private static List<RideBody> BodiesOf(List<KeyValuePair<string, string?>> rides) =>
        rides.ConvertAll(ride => new RideBody(ride.Key, ride.Value));

    private static string Shortened(string text) => text.Length > FloorApi.LongestText ? text[..FloorApi.LongestText] : text;

    private static List<ControllerAlarm> AlarmsOf(List<Trouble> troubles) =>
        [
            .. troubles
                .Take(FloorApi.MostAlarms - 1)
                .Select(trouble => new ControllerAlarm(Shortened(trouble.Text), trouble.Bag, trouble.Cell?.ToPair())),
            .. troubles
                .Skip(FloorApi.MostAlarms - 1)
                .Take(1)
                .Select(_ => new ControllerAlarm("The bridge has more alarms than these. They follow as these are cleared.")),
        ];
}
