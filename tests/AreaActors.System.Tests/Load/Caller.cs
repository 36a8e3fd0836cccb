using System.Net;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.SystemTests;

/// <summary>A call, and the final answer that it got.</summary>
internal sealed record Exchange(WorkloadRow Row, HttpCall Call, HttpAnswer Answer)
{
    /// <summary>The request that the call opened, if it did.</summary>
    public long? Opened =>
        Answer.Succeeded && Row.Kind is RowKind.Request or RowKind.Fetch
            ? long.Parse(Answer.Json["id"]!.GetValue<string>()[1..])
            : null;
}

/// <summary>
/// Makes up one client's calls of every kind, about bags and flights of its own. It blocks cells only in the row of its number.
/// </summary>
internal sealed class Caller(int number, Layout layout)
{
    private const int BagsInFlight = 8;

    private readonly SeededRandom random = new(number);
    private readonly List<string> flights = [];
    private readonly List<string> bags = [];
    private readonly Dictionary<string, string> flightOfBag = [];
    private readonly HashSet<string> cancelledFlights = [];
    private (long Number, WorkloadRow Row)? lastRequest;
    private Cell? blocked;
    private int arrivals;
    private int flightsMade;

    public WorkloadRow Next(bool hasRoom) =>
        random.Next(100) switch
        {
            < 6 when bags.Count > 0 => new(0, RowKind.Fetch) { Bag = RecentBag() },
            < 14 when bags.Count > 0 && flights.Count > 0 => new(0, RowKind.Rebook)
            {
                Bag = RecentBag(),
                Flight = flights[random.Next(flights.Count)],
            },
            < 19 when flights.Count > 0 => new(0, RowKind.Request)
            {
                Flight = flights[random.Next(flights.Count)],
                Count = random.Next(1, 5),
            },
            < 23 when lastRequest is { } request => new(0, RowKind.Cancel) { Request = request.Number },
            < 28 when blocked is null => new(0, RowKind.Block) { Cell = new Cell(random.Next(1, layout.Width + 1), number) },
            < 45 when blocked is { } cell => new(0, RowKind.Unblock) { Cell = cell },
            _ when hasRoom || flights.Count == 0 => Arrival(),
            _ => new(0, RowKind.Request) { Flight = flights[0] },
        };

    /// <summary>What opens its cell again and asks for all of its bags that are left.</summary>
    public IEnumerable<WorkloadRow> Closing()
    {
        if (blocked is { } cell)
        {
            yield return new(0, RowKind.Unblock) { Cell = cell };
        }

        foreach (var flight in flights.ToList())
        {
            yield return new(0, RowKind.Request) { Flight = flight };
        }
    }

    /// <summary>An area that is away frees a cancelled request's bags only on its return, after the next request.</summary>
    public List<WorkloadRow> RequestsForCancelledFlights() =>
        [.. cancelledFlights.Select(flight => new WorkloadRow(0, RowKind.Request) { Flight = flight })];

    public void Learn(Exchange exchange)
    {
        var (row, answer) = (exchange.Row, exchange.Answer);
        Assert.True(
            answer.Succeeded || (answer.Status == HttpStatusCode.Conflict && row.Kind is RowKind.Fetch or RowKind.Rebook),
            $"{row} got {answer}"
        );
        lastRequest = exchange.Opened is { } opened ? (opened, row) : lastRequest;
        switch (row.Kind)
        {
            case RowKind.Arrive or RowKind.Rebook when answer.Succeeded:
                flightOfBag[row.Bag] = row.Flight;
                break;
            case RowKind.Request when row.Count is null:
                flights.Remove(row.Flight);
                break;
            case RowKind.Cancel:
                // The bags that it was owed stay, so their flight must be asked for again.
                var cancelled = lastRequest!.Value.Row;
                var flight = cancelled.Kind == RowKind.Fetch ? flightOfBag[cancelled.Bag] : cancelled.Flight;
                flights.Remove(flight);
                flights.Insert(0, flight);
                cancelledFlights.Add(flight);
                lastRequest = null;
                break;
            case RowKind.Block or RowKind.Unblock:
                blocked = row.Kind == RowKind.Block ? row.Cell : null;
                break;
        }
    }

    // Some of these have left by now, or are fetched already, and the call is then refused.
    private string RecentBag() => bags[^random.Next(1, Math.Min(bags.Count, 60) + 1)];

    private WorkloadRow Arrival()
    {
        if (arrivals++ % BagsInFlight == 0 || flights.Count == 0)
        {
            flights.Add($"F{number}-{++flightsMade}");
        }

        bags.Add($"{number:00}{arrivals:000000}");
        return new(0, RowKind.Arrive)
        {
            Bag = bags[^1],
            Flight = flights[^random.Next(1, Math.Min(flights.Count, 3) + 1)],
            Input = layout.Inputs[random.Next(layout.Inputs.Count)].Id,
        };
    }
}
