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

/// <summary>What the bridge needs of a <c>state</c> message.</summary>
internal sealed record VehicleState
{
    public long HeaderId { get; init; }

    public DateTimeOffset Timestamp { get; init; }

    public string Version { get; init; } = "2.0.0";

    /// <summary>The last order that it accepted.</summary>
    public string OrderId { get; init; } = "";

    public string LastNodeId { get; init; } = "";

    public long LastNodeSequenceId { get; init; }

    /// <summary>The nodes of its order that it has yet to reach.</summary>
    public IReadOnlyList<string> NodesLeft { get; init; } = [];

    /// <summary>Null if the vehicle does not know.</summary>
    public Position? Position { get; init; }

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

    /// <summary>Its errors that name an order.</summary>
    public IReadOnlyList<(string OrderId, string Text)> OrderErrors { get; init; } = [];

    /// <summary>Whether its order is under way. <c>driving</c> does not tell: some vehicles stop at every node.</summary>
    public bool IsBusy => NodesLeft.Count > 0 || Handling == Handling.UnderWay || IsCancelling;
}
