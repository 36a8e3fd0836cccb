using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>
/// Which vehicles claim each spot. It goes by what vehicles say and are told, never by the store's plan, so it also keeps them
/// apart where the store is wrong. Two claim one spot only if one has turned up there unbidden.
/// </summary>
internal sealed class Claims
{
    private static readonly List<Vehicle> Nobody = [];

    private readonly Dictionary<Spot, List<Vehicle>> bySpot = [];

    /// <summary>The vehicles that a person drives, or has in hand with no position. A state may be 30 s old, so each may be anywhere.</summary>
    public HashSet<Vehicle> Roaming { get; } = [];

    /// <summary>A vehicle that has never had a position may be on any deck.</summary>
    public bool IsRoamed(int deck) => Roaming.Any(vehicle => vehicle.Claims.Length == 0 || vehicle.Claims[0].Deck == deck);

    public IReadOnlyList<Vehicle> On(Spot spot) => bySpot.GetValueOrDefault(spot, Nobody);

    public bool IsFreeFor(Vehicle vehicle, Spot spot) =>
        !bySpot.TryGetValue(spot, out var claiming) || (claiming is [var only] && only == vehicle);

    public bool IsCoveredByAnother(Vehicle vehicle, Spot spot) =>
        !IsFreeFor(vehicle, spot) && On(spot).Any(other => other != vehicle && other.Covers.Contains(spot));

    /// <summary>The vehicle that is in touch and stands on the spot, if it alone claims it.</summary>
    public Vehicle? StandingOn(Spot spot) => On(spot) is [{ IsInTouch: true } only] && only.StandsOn == spot ? only : null;

    public void Set(Vehicle vehicle, IEnumerable<Spot> spots)
    {
        Spot[] claimed = [.. spots.Distinct()];
        foreach (var spot in vehicle.Claims)
        {
            if (bySpot[spot].Remove(vehicle) && bySpot[spot].Count == 0)
            {
                bySpot.Remove(spot);
            }
        }

        foreach (var spot in vehicle.Claims = claimed)
        {
            bySpot.TryAdd(spot, []);
            bySpot[spot].Add(vehicle);
        }
    }
}
