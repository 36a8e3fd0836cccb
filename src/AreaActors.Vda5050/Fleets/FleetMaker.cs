using AreaActors.Planning;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Fleets;

/// <summary>Makes a fleet for a layout, with parking for all of it.</summary>
internal static class FleetMaker
{
    private const int VehiclesForACharger = 50;

    public static Fleet Make(Layout layout, int count)
    {
        // Each deck's share follows its width.
        int[] counts =
        [
            .. Deck.AllOf(layout).Select(deck => Share(count, deck.ToX, layout) - Share(count, deck.FromX - 1, layout)),
        ];
        var shallow = new Site(layout, chargers: (counts.Max() + VehiclesForACharger - 1) / VehiclesForACharger, parkingDepth: 1);
        var chargers = shallow.Loops.Min(loop => loop.ByKind[BayKind.Charger].Count());
        var depth = (int)
            shallow.Loops.Zip(counts, (loop, share) => Math.Ceiling((double)share / loop.ByKind[BayKind.Parking].Count())).Max();
        if (depth > Fleet.MostParkingDepth)
        {
            throw new BadInputException($"There is no room round {layout.Name} to park {count} vehicles. Give fewer.");
        }

        var site = new Site(layout, chargers, depth);
        var starts = site.Loops.SelectMany((loop, deck) => StartsOn(loop).Take(counts[deck]));
        return new Fleet
        {
            AllowedDeviation = Math.Min(new Fleet().AllowedDeviation, FleetFile.MostDeviation(layout)),
            Chargers = chargers,
            ParkingDepth = depth,
            Vehicles =
            [
                .. starts.Select(
                    (spot, index) =>
                        new FleetVehicle(
                            "virtual",
                            $"S{index + 1:0000}",
                            new VehicleStart(site.NodeId(spot), site.PositionOf(spot))
                        )
                ),
            ],
        };
    }

    private static int Share(int count, int columns, Layout layout) => (int)((long)count * columns / layout.Width);

    /// <summary>Where they would drive to by themselves: gates, stands, and then the far ends of the rows just before a gate.</summary>
    private static IEnumerable<Spot> StartsOn(Loop loop)
    {
        int ToGate(Bay bay) =>
            loop.ByKind[BayKind.Gate].Select(gate => loop.Distance(bay.Mouth, gate.Mouth)).DefaultIfEmpty().Min();

        return new[] { BayKind.Gate, BayKind.Stand, BayKind.Parking }
            .SelectMany(kind => loop.ByKind[kind].OrderBy(ToGate))
            .SelectMany(bay => bay.Spots.Reverse());
    }
}
