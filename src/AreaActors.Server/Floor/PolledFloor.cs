using AreaActors.Domain;

namespace AreaActors.Server.Floor;

/// <summary>
/// The floor under <c>--floor external</c>. The controller reads open orders from the areas themselves, through any node,
/// so there is no copy to keep here and none to lose in a crash.
/// </summary>
internal sealed class PolledFloor : IFloor
{
    public void Release(FloorRelease release, IFloorListener listener) { }
}
