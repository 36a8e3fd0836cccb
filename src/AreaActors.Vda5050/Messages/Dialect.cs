using AreaActors.Vda5050.Fleets;

namespace AreaActors.Vda5050.Messages;

/// <summary>What may be sent to one vehicle: by its factsheet, or else by the fleet file.</summary>
internal sealed record Dialect
{
    /// <summary>No order, node, edge or action that the bridge sends has a longer id.</summary>
    public const int LongestId = 32;

    public required string Version { get; init; }

    /// <summary>The name of the list in an <c>instantActions</c> message.</summary>
    public required string InstantActionsKey { get; init; }

    /// <summary>Those of <see cref="Fleet.KnownFields"/> that it takes.</summary>
    public required IReadOnlyList<string> OptionalFields { get; init; }

    /// <summary>The keys of each action's parameters, by the action's type. Null for a vehicle that has no factsheet.</summary>
    public IReadOnlyDictionary<string, string[]>? Actions { get; init; }

    public int MostNodes { get; init; } = int.MaxValue;

    public int MostParameters { get; init; } = int.MaxValue;

    public int LongestLoadId { get; init; } = int.MaxValue;

    public int OrderIntervalMs { get; init; }

    public double MostSpeed { get; init; } = double.MaxValue;

    /// <summary>Why it can never be driven, if it cannot.</summary>
    public string? Unfit { get; init; }

    public static Dialect Of(Fleet fleet) =>
        new()
        {
            Version = fleet.Version,
            InstantActionsKey = fleet.InstantActionsKey,
            OptionalFields = fleet.OptionalFields,
        };

    public bool Takes(string field) => OptionalFields.Contains(field);

    public bool Takes(InstantAction action) => Actions?.ContainsKey(action.ToType()) != false;
}
