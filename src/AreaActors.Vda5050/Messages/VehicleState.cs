using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>How far the pick or drop of a vehicle's order has got.</summary>
internal enum Handling
{
    None,
    UnderWay,
    Finished,
    Failed,
}

/// <summary>An error that is not fatal, with the order and the topic among its references, if it has those.</summary>
internal sealed record Warning(string Type, string Text, string? OrderId = null, string? Topic = null)
{
    /// <summary>A rejection need not name its order. The standard gives only its types, in section 6.6.4.</summary>
    public bool MayReject(string? orderId, string? stayId) =>
        OrderId is not null ? OrderId == orderId || OrderId == stayId
        : Topic is not null ? Topic.EndsWith("order", StringComparison.Ordinal)
        : Type is "validationError" or "orderError" or "orderUpdateError" or "noRouteError";
}

/// <summary>What the bridge needs of a <c>state</c> message.</summary>
internal sealed record VehicleState
{
    public long HeaderId { get; init; }

    public DateTimeOffset Timestamp { get; init; }

    public string Version { get; init; } = "2.0.0";

    /// <summary>The last order that it accepted.</summary>
    public string OrderId { get; init; } = "";

    /// <summary>Set if that was a stay. The order's id and handling are then those of the order before.</summary>
    public string? StayId { get; init; }

    /// <summary>Of an order or a stay. Empty once the vehicle has forgotten it.</summary>
    public string LastAcceptedId => StayId ?? OrderId;

    public string LastNodeId { get; init; } = "";

    public long LastNodeSequenceId { get; init; }

    /// <summary>The nodes of its order that it has yet to reach.</summary>
    public IReadOnlyList<string> NodesLeft { get; init; } = [];

    /// <summary>Null if the vehicle does not know.</summary>
    public Position? Position { get; init; }

    /// <summary>It moves or turns, so its position is already out of date.</summary>
    public bool IsDriving { get; init; }

    public Handling Handling { get; init; }

    public bool IsCancelling { get; init; }

    /// <summary>A person has it: any mode but automatic and semi-automatic.</summary>
    public bool IsManual { get; init; }

    /// <summary>It is paused, or stopped by an emergency stop or its protective field.</summary>
    public bool IsHalted { get; init; }

    public double Charge { get; init; } = 100;

    public bool IsCharging { get; init; }

    /// <summary>Null if the vehicle cannot tell.</summary>
    public bool? IsLoaded { get; init; }

    public string? FatalError { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public string? LastWarning => Warnings.Count > 0 ? Warnings[^1].Text : null;

    /// <summary>Whether its order is under way. <c>driving</c> does not tell: some vehicles stop at every node.</summary>
    public bool IsBusy => NodesLeft.Count > 0 || Handling == Handling.UnderWay || IsCancelling;
}
