namespace AreaActors.Vda5050.Vehicles;

/// <summary>The time, as the host last set it.</summary>
internal sealed class Clock
{
    /// <summary>The wall's, from the start of this run. Every deadline goes by it.</summary>
    public long NowMs { get; set; }

    /// <summary>The store's, with which reports are stamped.</summary>
    public long FloorMs { get; set; }

    /// <summary>After this another bridge may have the floor, so no order is sent.</summary>
    public long LeaseEndsAtMs { get; set; }

    public bool HasLease => NowMs < LeaseEndsAtMs;
}
