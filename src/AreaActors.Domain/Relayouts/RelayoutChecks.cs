using AreaActors.Domain.Areas.Orders;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Text;

namespace AreaActors.Domain.Relayouts;

/// <summary>Finds all that keeps a store from taking another layout. Each sentence names the thing and the remedy.</summary>
internal sealed class RelayoutChecks(StoppedStore store, Layout layout)
{
    private const int MostOfOneKind = 20;
    private const string ComeToRest = "Start the store with its present layout, pause it, and stop it once it is at rest.";

    private readonly AreaShape[] shapes = [.. layout.Areas.Select((_, area) => new AreaShape(layout, area))];

    public List<string> Run() =>
        [
            .. Few(OpenOrders(), "open orders"),
            .. Few(UnfinishedCalls(), "unfinished calls"),
            .. Few(LostCells(), "bags on cells that go away"),
            .. Few(LostQueues(), "queues at inputs that go away"),
            .. Few(OverfullAreas(), "areas that would be too full"),
            .. Few(LostOutputs(), "requests that would lose their outputs"),
        ];

    private static IEnumerable<string> Few(IEnumerable<string> sentences, string kind) =>
        sentences.ToList() is var all && all.Count > MostOfOneKind
            ? all.Take(MostOfOneKind).Append($"There are {all.Count - MostOfOneKind:N0} more {kind}.")
            : all;

    private IEnumerable<string> OpenOrders() =>
        from area in store.Areas.Index()
        from open in area.Item.Orders
        select $"{OrderAlarms.Describe(store.Layout.Areas[area.Index].Id, open.Order)}, is still open. {ComeToRest}"
            + (open.Order.Bag.Length > 0 ? " If the floor never reports it, relocate or remove the bag." : "");

    private IEnumerable<string> UnfinishedCalls() =>
        store
            .Ledger.Pending.Select(call =>
                $"A {call.Call.Command.Action.ToString().ToLowerInvariant()} call has not been answered."
            )
            .Concat(
                store
                    .Ledger.Bags.Where(bag => bag.AwaitsLift)
                    .Select(bag => $"Bag {bag.Facts.Id} is removed, but not yet lifted.")
            )
            .Concat(
                store
                    .OpenRequests.Where(request => request.Cancelled)
                    .Select(request => $"R{request.Id} is still being cancelled.")
            )
            .Select(sentence => $"{sentence} {ComeToRest}");

    private IEnumerable<string> LostCells() =>
        from bag in store.OnGrid
        let cell = new Cell(bag.X, bag.Y)
        let shape = shapes[layout.AreaAt(cell.X)]
        let fate = !layout.Contains(cell) ? "is off the new grid"
        : layout.Obstacles.Contains(cell) ? "becomes an obstacle"
        : shape.StepsToOutput[shape.Grid.IndexOf(cell)] == Board.Unreachable
            ? $"would have no way to an output of area {shape.Id}"
        : null
        where fate is not null
        select $"Bag {bag.Id} stands on {cell}, which {fate}. Clear that cell on the running store first.";

    private IEnumerable<string> LostQueues() =>
        from queue in store
            .Queued.ToLookup(bag => bag.Facts.Input, bag => bag.Id)
            .ExceptBy(layout.Inputs.Select(input => input.Id), bags => bags.Key)
        select $"Input {queue.Key} goes away, and its queue holds {Wording.Some([.. queue])}. "
            + "Let the store load them, or remove them, or keep the input's id.";

    private IEnumerable<string> OverfullAreas() =>
        from area in store.OnGrid.Where(bag => layout.Contains(new Cell(bag.X, bag.Y))).CountBy(bag => layout.AreaAt(bag.X))
        let shape = shapes[area.Key]
        where area.Value > shape.Capacity
        select $"Area {shape.Id} would be filled into its reserve: "
            + $"it would hold {Wording.Count(area.Value, "bag")} and has places for {shape.Capacity:N0}. "
            + $"Take {area.Value - shape.Capacity:N0} out of columns {shape.Grid.FromX} to {shape.Grid.ToX} first, "
            + "or widen the area.";

    private IEnumerable<string> LostOutputs()
    {
        var inputs = layout.Inputs.ToDictionary(input => input.Id, input => input.Cell.X);
        var bags = store
            .Queued.Concat(store.OnGrid)
            .ToDictionary(
                bag => bag.Id,
                bag => (bag.Facts, Deck: layout.DeckAt(bag.X > 0 ? bag.X : inputs.GetValueOrDefault(bag.Facts.Input)))
            );
        var unclaimed = bags.Values.Where(bag => !bag.Facts.Fetched).CountBy(bag => (bag.Facts.Flight, bag.Deck)).ToDictionary();
        foreach (var request in store.OpenRequests.Where(request => request is { Output.Length: > 0, Debt: > 0 }))
        {
            if (!layout.OutputsById.ContainsKey(request.Output))
            {
                yield return $"R{request.Id} names output {request.Output}, which goes away. "
                    + "Let it finish, cancel it or give it another output.";
                continue;
            }

            var place = (request.Flight, Deck: layout.DeckOfOutput(request.Output));
            if (
                request.IsFetch
                    ? bags[request.Bag].Deck != place.Deck
                    : (unclaimed[place] = unclaimed.GetValueOrDefault(place) - request.Debt) < 0
            )
            {
                yield return $"R{request.Id} is owed bags that would be on another deck than its output {request.Output}. "
                    + "Let it finish, or cancel it.";
            }
        }
    }
}
