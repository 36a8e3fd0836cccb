using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// Chooses the input for a bag that may come to any. Each bag looks at the next few inputs in turn, so the work does not grow with
/// the store, and a few are enough to keep queues and areas even.
/// </summary>
internal sealed class InputChoice(Layout layout, Ledger ledger, Presence presence, IReadOnlyList<Quote?> quotes, int longestQueue)
{
    private const int InputsCompared = 8;

    /// <summary>An input this near a border stores on both sides.</summary>
    private const int NearBorder = 2;

    // Prices are in steps.
    private const double PerQueuedBag = 3;
    private const double PerFullArea = 40;
    private const double PerBagOfTheFlight = 0.1;
    private const double ForNoSpace = 1_000;
    private const double ForNotWorking = 1_000_000;

    /// <summary>Areas quote their inputs only once a caller has left one to the store.</summary>
    public bool IsUsed { get; private set; }

    private (Port Input, int Place, int[] Areas, int Steps, int Capacity)[] Inputs => field ??= [.. layout.Inputs.Select(Survey)];

    /// <summary>While every input is blocked, paused, away or has a full queue, it is one of those.</summary>
    public string Choose(string flight)
    {
        IsUsed = true;
        var stored = ledger.Flights.GetValueOrDefault(flight)?.StoredByArea;
        var first = (int)((ledger.Delivered + ledger.Stored + ledger.Queued) * InputsCompared % Inputs.Length);
        var best = (Price: double.MaxValue, Id: "");
        for (var i = 0; i < Inputs.Length && (i < InputsCompared || best.Price >= ForNotWorking); i++)
        {
            var (input, place, areas, steps, capacity) = Inputs[(first + i) % Inputs.Length];
            var (queue, space) = (ledger.QueueLengths[input.Id], areas.Sum(ledger.SpaceIn));
            var works = !presence.IsOutOfService(areas[0]) && !ledger.Notices.IsBlocked(input.Cell);

            // With no quote, a bag is taken to go the farther the fuller its areas are.
            var way =
                quotes[areas[0]]?.FromInputs is { } prices && place < prices.Count && prices[place] >= 0
                    ? prices[place] / 100.0
                    : steps + (PerFullArea * (1 - ((double)space / capacity)));
            var price =
                way
                + (PerQueuedBag * queue)
                + (PerBagOfTheFlight * areas.Average(area => stored?.GetValueOrDefault(area) ?? 0))
                + (space > queue ? 0 : ForNoSpace)
                + (works ? 0 : ForNotWorking)
                + (queue < longestQueue ? 0 : 2 * ForNotWorking);
            best = price < best.Price ? (price, input.Id) : best;
        }

        return best.Id;
    }

    private (Port, int, int[], int, int) Survey(Port input)
    {
        int[] columns = [input.Cell.X, Math.Max(1, input.Cell.X - NearBorder), Math.Min(layout.Width, input.Cell.X + NearBorder)];
        int[] areas = [.. columns.Select(layout.AreaAt).Distinct()];
        return (
            input,
            layout.InputsByArea[areas[0]].TakeWhile(other => other != input).Count(),
            areas,
            areas.SelectMany(area => layout.OutputsByArea[area]).Min(output => output.Cell.StepsTo(input.Cell)),
            Math.Max(1, areas.Sum(area => new AreaShape(layout, area).Capacity))
        );
    }
}
