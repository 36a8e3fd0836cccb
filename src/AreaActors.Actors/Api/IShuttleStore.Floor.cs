using AreaActors.Planning;

namespace AreaActors.Actors;

// The floor's plan and clock.
public partial interface IShuttleStore
{
    /// <summary>The store's floor plan.</summary>
    Layout Layout { get; }

    /// <summary>The floor's clock, which starts at 0 when the store is made and never goes back.</summary>
    /// <exception cref="InvalidOperationException">The host has not started.</exception>
    long NowMs { get; }

    /// <summary>A floor time as a date, at the clock's present <see cref="ShuttleStoreOptions.Speed"/>.</summary>
    /// <param name="floorMs">A time on the floor's clock.</param>
    /// <exception cref="InvalidOperationException">The host has not started.</exception>
    DateTimeOffset ToWallTime(long floorMs);

    /// <summary>The inverse of <see cref="ToWallTime"/>. A date before the store was made counts as 0.</summary>
    /// <param name="wallTime">A date.</param>
    /// <exception cref="InvalidOperationException">The host has not started.</exception>
    long ToFloorMs(DateTimeOffset wallTime);
}
