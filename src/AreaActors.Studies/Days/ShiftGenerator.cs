using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;
using static System.FormattableString;

namespace AreaActors.Studies.Days;

/// <summary>
/// Makes up a warehouse's shift. The store is filled, and then orders take totes to pack stations, which are the outputs. Each
/// tote comes back under a new id, since when the old one leaves is up to the planner. A seed gives the same rows anywhere.
/// </summary>
internal sealed class ShiftGenerator
{
    /// <summary>From asking for a tote until it is back, at the least. The first order comes as long after the fill.</summary>
    private const double AwaySeconds = 300;

    /// <summary>A station draws on the stock of so many inputs of its deck, so that totes do not cross the whole of a long store.</summary>
    private const int InputsOfStation = 4;

    private readonly Layout layout;
    private readonly ShiftOptions options;
    private readonly SeededRandom random;
    private readonly double paceSeconds;
    private readonly List<WorkloadRow> rows = [];
    private readonly List<WorkloadRow>[] stockByInput;
    private readonly Dictionary<Port, int[]> inputsByStation = [];
    private readonly Queue<(WorkloadRow Tote, int Input)> coming = new();
    private double lastBackSeconds;
    private int totes;
    private int orders;

    private ShiftGenerator(Layout layout, ShiftOptions options, int seed)
    {
        (this.layout, this.options, random) = (layout, options, new SeededRandom(seed));
        paceSeconds = 3600 / options.RateOf(layout);
        stockByInput = [.. layout.Inputs.Select(_ => new List<WorkloadRow>())];
    }

    public static IReadOnlyList<WorkloadRow> Generate(
        Layout layout,
        ShiftOptions options,
        int seed,
        CancellationToken cancellation = default
    )
    {
        options.Check(layout);
        var shift = new ShiftGenerator(layout, options, seed);
        var seconds = shift.Fill() + AwaySeconds;
        for (var end = seconds + (options.Hours * 3600); seconds < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            seconds += shift.Order(seconds);
        }

        return [.. shift.rows.OrderBy(row => row.TimeMs)];
    }

    private static long ToMs(double seconds) => (long)Math.Round(seconds * 10) * 100;

    /// <summary>Gives the time at which the fill ends.</summary>
    private double Fill()
    {
        var (stock, skus) = (options.StockOf(layout), options.SkusOf(layout));
        var gapSeconds = ShiftOptions.EasyPace(layout.LoadSeconds) / layout.Inputs.Count;
        for (var i = 0; i < stock; i++)
        {
            // The first fifth of the SKUs have nearly half of the totes, and so of the picks.
            var rank = random.NextDouble();
            Arrive(i * gapSeconds, Invariant($"SKU{1 + (int)(rank * rank * skus)}"), i % layout.Inputs.Count);
        }

        return stock * gapSeconds;
    }

    /// <summary>Adds an order or an urgent fetch, and gives the seconds until the next.</summary>
    private double Order(double seconds)
    {
        while (coming.TryPeek(out var next) && next.Tote.TimeMs < ToMs(seconds))
        {
            stockByInput[next.Input].Add(coming.Dequeue().Tote);
        }

        // The share is one of totes, and an order has many.
        var urgentWeight = options.UrgentShare * options.OrderSize;
        var isUrgent = random.Chance(urgentWeight / (urgentWeight + 1 - options.UrgentShare));
        var spread = options.OrderSize * 2 / 3;
        var size = isUrgent ? 1 : options.OrderSize + random.Next(-spread, spread + 1);
        var station = layout.Outputs[random.Next(layout.Outputs.Count)];
        var fetch = new WorkloadRow(ToMs(seconds), RowKind.Fetch)
        {
            Output = station.Id,
            Priority = isUrgent ? 1 : 0,
            Sequence = isUrgent ? "" : Invariant($"S{++orders}"),
        };
        for (var i = 0; i < size && Pick(station) is var (tote, input); i++)
        {
            rows.Add(fetch with { Bag = tote.Bag });

            // The conveyor evens the orders out. It is a little faster than they are, so it never falls behind for good.
            lastBackSeconds = Math.Max(seconds + AwaySeconds, lastBackSeconds + (0.95 * paceSeconds));
            Arrive(lastBackSeconds, tote.Flight, input);
        }

        return size * paceSeconds * (0.5 + random.NextDouble());
    }

    /// <summary>Takes any tote out of the station's stock. Null if all are away.</summary>
    private (WorkloadRow Tote, int Input)? Pick(Port station)
    {
        if (!inputsByStation.TryGetValue(station, out var inputs))
        {
            inputsByStation[station] = inputs = [
                .. Enumerable
                    .Range(0, layout.Inputs.Count)
                    .Where(input => layout.DeckAt(layout.Inputs[input].Cell.X) == layout.DeckAt(station.Cell.X))
                    .OrderBy(input => layout.Inputs[input].Cell.StepsTo(station.Cell))
                    .Take(InputsOfStation),
            ];
        }

        var place = random.Next(Math.Max(1, inputs.Sum(input => stockByInput[input].Count)));
        foreach (var input in inputs)
        {
            var stock = stockByInput[input];
            if (place < stock.Count)
            {
                var tote = stock[place];
                stock[place] = stock[^1];
                stock.RemoveAt(stock.Count - 1);
                return (tote, input);
            }

            place -= stock.Count;
        }

        return null;
    }

    private void Arrive(double seconds, string sku, int input)
    {
        var tote = new WorkloadRow(ToMs(seconds), RowKind.Arrive)
        {
            Bag = Invariant($"T{++totes:D6}"),
            Flight = sku,
            Input = options.AnyInput ? Layout.AnyInput : layout.Inputs[input].Id,
        };
        rows.Add(tote);
        coming.Enqueue((tote, input));
    }
}
