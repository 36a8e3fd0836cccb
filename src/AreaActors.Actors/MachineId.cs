using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>An area, by its index in the layout, or the coordinator.</summary>
internal readonly record struct MachineId(int Area)
{
    public static MachineId Coordinator => new(-1);

    public bool IsCoordinator => Area < 0;

    public string PersistenceId => IsCoordinator ? Domain.Coordination.Coordinator.Id : Domain.Areas.Area.PersistenceIdOf(Area);

    /// <summary>The coordinator, and then the areas in order.</summary>
    public static IEnumerable<MachineId> All(Layout layout) =>
        Enumerable.Range(-1, layout.Areas.Count + 1).Select(area => new MachineId(area));

    public Machine Create(Layout layout, MachineSettings settings) =>
        IsCoordinator ? new Coordinator(layout, settings) : new Area(layout, Area, settings);

    public override string ToString() => PersistenceId;
}
