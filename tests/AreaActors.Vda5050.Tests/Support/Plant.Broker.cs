using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Tests;

// The broker between the bridge and the vehicles.
internal sealed partial class Plant
{
    private readonly List<(long AtMs, ModelVehicle To, Outgoing Message)> toVehicles = [];
    private readonly List<(long AtMs, string From, VehicleState State)> toBridge = [];

    /// <summary>What the bridge last heard on each vehicle's topic <c>connection</c>.</summary>
    private readonly Dictionary<ModelVehicle, bool> toldOnline = [];

    /// <summary>The share of messages that are lost. As many are repeated, and any may be late.</summary>
    public double Loss { get; set; }

    public bool HasBroker
    {
        get;
        set
        {
            field = value;
            toVehicles.Clear();
            Reconnect();
        }
    } = true;

    /// <summary>Changes each state on its way to the bridge.</summary>
    public Func<VehicleState, VehicleState>? Tamper { get; set; }

    public List<Outgoing> Sent { get; } = [];

    public IEnumerable<OrderMessage> OrdersInFlight => toVehicles.Select(each => each.Message).OfType<OrderMessage>();

    /// <summary>The bridge gets the retained messages again.</summary>
    private void Reconnect()
    {
        toBridge.Clear();
        toldOnline.Clear();
        Control?.BrokerChanged(HasBroker);
        Array.ForEach(everyVehicle, vehicle => vehicle.OwesFactsheet = true);
    }

    private void StepVehicles()
    {
        // A broker keeps the order of one sender's messages.
        var arrived = 0;
        for (; arrived < toVehicles.Count && toVehicles[arrived].AtMs <= NowMs; arrived++)
        {
            if (toVehicles[arrived] is { To.IsOnline: true } each)
            {
                each.To.Hear(each.Message);
            }
        }

        toVehicles.RemoveRange(0, arrived);
        foreach (var vehicle in everyVehicle)
        {
            vehicle.Step(NowMs);

            // No bridge can keep clear of a person's driving that it never hears of, so a manual vehicle's link is good.
            if (vehicle.Tell(NowMs) is { } state)
            {
                for (var copies = Copies(state.IsManual ? 0 : Loss); copies > 0; copies--)
                {
                    toBridge.Add((Arrival(), vehicle.Name, Tamper?.Invoke(state) ?? state));
                }
            }
        }
    }

    /// <returns>Whether a state came.</returns>
    private bool TellBridge(FleetControl control)
    {
        foreach (var vehicle in HasBroker ? everyVehicle : [])
        {
            if (!toldOnline.TryGetValue(vehicle, out var wasOnline) || wasOnline != vehicle.IsOnline)
            {
                toldOnline[vehicle] = vehicle.IsOnline;
                control.Tracking.Hear(control.Vehicles[vehicle.Name], new Connection("2.0.0", vehicle.IsOnline));
            }

            if (vehicle is { OwesFactsheet: true, Habits: { MostNodes: { } nodes } habits })
            {
                vehicle.OwesFactsheet = false;
                var dialect = Dialect.Of(Fleet) with { MostNodes = nodes, OrderIntervalMs = habits.OrderIntervalMs };
                Tracking.Hear(control.Vehicles[vehicle.Name], dialect);
            }
        }

        foreach (var (atMs, from, state) in toBridge)
        {
            if (atMs <= NowMs)
            {
                Story?.Add($"{NowMs} {from} says {Describe(state)}");
                control.Tracking.Hear(control.Vehicles[from], state);
                control.React();
            }
        }

        return toBridge.RemoveAll(message => message.AtMs <= NowMs) > 0;
    }

    private void TellVehicles(List<Outgoing> outbox)
    {
        Sent.AddRange(outbox);
        foreach (var message in outbox)
        {
            Story?.Add($"{NowMs} {message.To.SerialNumber} is sent {Describe(message)}");
            for (var copies = Copies(Loss); copies > 0; copies--)
            {
                toVehicles.Add((Arrival(), Vehicles[message.To.SerialNumber], message));
            }
        }

        outbox.Clear();
    }

    private int Copies(double loss) =>
        !HasBroker || random.NextDouble() < loss ? 0
        : random.NextDouble() < loss ? 2
        : 1;

    private long Arrival() => NowMs + (Loss > 0 && random.Next(4) == 0 ? random.Next(Tracking.InFlightMs) : 0);

    private string Describe(Outgoing message) =>
        message is OrderMessage { Order: var order }
            ? $"{order.Id} {string.Join(' ', order.Way.Select(Site.NodeId))} {order.Handling}"
            : $"{((ActionMessage)message).Action}";

    private string Describe(VehicleState state)
    {
        (bool Holds, string Word)[] flags =
        [
            (state.IsDriving, "driving"),
            (state.IsManual, "manual"),
            (state.IsHalted, "halted"),
            (state.IsLoaded == true, "loaded"),
            (state.IsCharging, "charging"),
        ];
        var nodes = string.Join(' ', Site.Covered(state.Position, 0.05).Select(Site.NodeId));
        return $"#{state.HeaderId} '{state.OrderId}' on {nodes}, "
            + $"{state.NodesLeft.Count} left, {state.Handling} {string.Join(' ', flags.Where(flag => flag.Holds).Select(flag => flag.Word))} "
            + $"{state.FatalError} {state.LastWarning}";
    }
}
