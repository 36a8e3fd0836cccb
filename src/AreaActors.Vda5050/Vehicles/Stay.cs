using AreaActors.Vda5050.Messages;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>
/// A stay is an order of one node, where the vehicle stands. The standard cannot take back an order that a vehicle has yet to
/// accept. But a vehicle considers its orders in turn, so its answer to a stay shows that no earlier one is still to come.
/// </summary>
/// <remarks>
/// A stay replaces the last order in the vehicle's state. So its id repeats that order's id and how its pick or drop ended, for
/// a later run of the bridge to read.
/// </remarks>
internal static class Stay
{
    private const char Mark = ':';
    private const int RunLetters = 4;
    private const int SuffixLength = RunLetters + 4;

    public static string NextId(Vehicle vehicle, string runId)
    {
        var before = vehicle.State.OrderId.Length <= Dialect.LongestId - SuffixLength ? vehicle.State.OrderId : "";
        string id;
        do
        {
            id = $"{before}{Mark}{(int)vehicle.State.Handling}{runId[..RunLetters]}{++vehicle.Stays:x2}";
        } while (id == vehicle.State.StayId);
        return id;
    }

    /// <summary>Moves a stay's id to <see cref="VehicleState.StayId"/>, and puts the order before it back in its place.</summary>
    public static VehicleState LookBehind(VehicleState state, VehicleState last)
    {
        var id = state.OrderId;
        if (id.Length < SuffixLength || id[^SuffixLength] != Mark)
        {
            return state;
        }

        var (orderId, handling) =
            last.Timestamp == default ? (id[..^SuffixLength], (Handling)Math.Clamp(id[^(SuffixLength - 1)] - '0', 0, 3))
            // A load that has come or gone shows an order whose states were all missed.
            : state.IsLoaded != last.IsLoaded && last.Handling != Handling.UnderWay ? ("", Handling.None)
            : (last.OrderId, last.Handling);
        return state with
        {
            StayId = id,
            OrderId = orderId,
            Handling = state.Handling == Handling.UnderWay || handling == Handling.UnderWay ? state.Handling : handling,
        };
    }
}
