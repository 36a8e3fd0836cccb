using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Conformance;

namespace AreaActors.Testing;

/// <summary>Checks that an <see cref="IFloor"/> keeps the rules of the floor interface.</summary>
public static class FloorCheck
{
    /// <summary>
    /// Has an empty floor load, drive and unload two bags, with repeats, a lost report, a restart, convoys and blocks on the way.
    /// It runs in real time, and ends at the first broken rule.
    /// </summary>
    /// <param name="floorFor">Makes the floor for the layout. The check does not dispose of it.</param>
    /// <param name="layout">
    /// It needs an input with four open cells in a line from it, in its own area. Null for a small one.
    /// </param>
    /// <param name="speed">How many times as fast as the wall's the floor's clock runs.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <exception cref="StoreTestException">
    /// The floor broke the rule that <see cref="StoreTestException.Rule"/> names.
    /// </exception>
    /// <exception cref="BadInputException">The layout or the speed does not suit the check.</exception>
    public static async Task RunAsync(
        Func<Layout, IFloor> floorFor,
        Layout? layout = null,
        double speed = 1,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(floorFor);
        var areas = new StandInAreas(layout ?? SmallStore.Layout, speed);
        var drill = new FloorDrill(areas);
        if (await drill.RunAsync(floorFor(areas.Layout), _ => { }, cancellation) is { } breach)
        {
            throw new StoreTestException($"{breach}") { Rule = breach.Rule.Name };
        }
    }
}
