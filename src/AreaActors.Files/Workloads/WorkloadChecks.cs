using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Workloads;

/// <summary>
/// Refuses rows that no run could make sense of. Which bag a request takes, and whether a fetch or a rebooking comes in time,
/// is only known at run time, so a row that might be valid is accepted.
/// </summary>
internal sealed class WorkloadChecks(string sourceName, string otherCause)
{
    private readonly Dictionary<string, Visit> visits = [];
    private readonly Dictionary<string, FlightBounds> flights = [];
    private long requestsMade;

    public void Run(IEnumerable<WorkloadRow> rows)
    {
        foreach (var row in rows)
        {
            requestsMade += row.Kind is RowKind.Request or RowKind.Fetch ? 1 : 0;
            switch (row.Kind)
            {
                case RowKind.Arrive or RowKind.Adopt:
                    Arrive(row);
                    break;
                case RowKind.Request when flights.TryGetValue(row.Flight, out var flight):
                    flight.Taken = Math.Min(flight.Taken + (row.Count ?? flight.Bags), flight.Bags);
                    break;
                case RowKind.Fetch or RowKind.Remove when visits.TryGetValue(row.Bag, out var visit):
                    visit.IsTakenByName = true;
                    break;
                case RowKind.Rebook when visits.TryGetValue(row.Bag, out var visit):
                    Join(visit, row.Flight);
                    break;
                case RowKind.Relocate when !visits.ContainsKey(row.Bag):
                    throw Mistake(
                        row,
                        $"bag {Wording.Quote(row.Bag)} is relocated before it has come. Check the id, or adopt it."
                    );
                case RowKind.Hold or RowKind.Release when !visits.ContainsKey(row.Bag):
                    var done = row.Kind == RowKind.Hold ? "held" : "released";
                    throw Mistake(row, $"bag {Wording.Quote(row.Bag)} is {done} before it has come. Check the id and the time.");
                case RowKind.Cancel or RowKind.Redirect when row.Request > requestsMade:
                    throw Mistake(
                        row,
                        $"R{row.Request} is {(row.Kind == RowKind.Cancel ? "cancelled" : "redirected")} before it is made: requests and fetches so far number {requestsMade}. Check the name and the time."
                    );
            }
        }
    }

    private void Arrive(WorkloadRow row)
    {
        if (visits.TryGetValue(row.Bag, out var last))
        {
            if (!last.IsTakenByName && !last.Flights.Exists(flight => flight.Taken > 0))
            {
                throw Mistake(
                    row,
                    $"bag {Wording.Quote(row.Bag)} comes again, but no request, fetch or removal since line {last.Line} could have taken it out. Add one, or remove this row."
                );
            }

            var spent = !last.IsTakenByName && last.Flights.Count == 1 ? 1 : 0;
            foreach (var flight in last.Flights)
            {
                flight.Bags--;
                flight.Taken = Math.Min(flight.Taken - spent, flight.Bags);
            }
        }

        Join(visits[row.Bag] = new Visit(row.Line), row.Flight);
    }

    private BadInputException Mistake(WorkloadRow row, string text) =>
        Wording.Mistake(sourceName, row.Line, $"{text} {otherCause}".TrimEnd());

    private void Join(Visit visit, string name)
    {
        if (!flights.TryGetValue(name, out var flight))
        {
            flights[name] = flight = new FlightBounds();
        }

        flight.Bags++;
        visit.Flights.Add(flight);
    }

    private sealed class Visit(int line)
    {
        public int Line => line;

        public bool IsTakenByName { get; set; }

        /// <summary>Every flight that the bag may have belonged to when it left.</summary>
        public List<FlightBounds> Flights { get; } = new(1);
    }

    /// <summary>
    /// Upper bounds on a flight's bags that have not come again, and on those of them that requests can have taken.
    /// </summary>
    private sealed class FlightBounds
    {
        public long Bags { get; set; }

        public long Taken { get; set; }
    }
}
