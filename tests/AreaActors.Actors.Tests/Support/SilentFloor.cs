using System.Collections.Concurrent;
using AreaActors.Domain;

namespace AreaActors.Actors.Tests;

/// <summary>A host's own floor that notes its orders, and reports nothing.</summary>
internal sealed class SilentFloor : IFloor
{
    public ConcurrentQueue<FloorOrder> Orders { get; } = new();

    public void Release(FloorRelease release, IFloorListener listener) => release.Orders.ToList().ForEach(Orders.Enqueue);
}
