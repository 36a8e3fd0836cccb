namespace AreaActors.Actors;

/// <summary>What carries out a store's orders. The database remembers it, so that the emulator never plays real bags.</summary>
public enum StoreFloor
{
    /// <summary>The emulator of <c>AddEmulatedFloor</c>.</summary>
    Emulator,

    /// <summary>Any other floor: a controller over HTTP, or the host's own <see cref="Domain.IFloor"/>.</summary>
    External,
}
