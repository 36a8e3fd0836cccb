namespace AreaActors.Domain.Machines;

/// <summary>Marks a floor that has no real shuttles, so that a store with real bags can refuse it.</summary>
internal interface IEmulatedFloor : IFloor;
