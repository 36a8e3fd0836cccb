using System.Text.RegularExpressions;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using static AreaActors.Studies.Days.DepartureTimes;

namespace AreaActors.Studies.Days;

/// <summary>Reads a list of real departures from CSV.</summary>
internal static partial class TimetableFile
{
    private const int MostSeats = 10_000;
    private const long MostDelayMs = 7 * Moment.DayMs;
    private const long EarliestDepartureMs = 2 * Moment.HourMs;

    // The later names are those of the BTS's on-time tables, which have changed over the years.
    private static readonly TableColumn Flight = new(
        "flight", "flight number", "flight no", "flight num", "fl_num", "op_carrier_fl_num", "mkt_carrier_fl_num",
        "flight_number_reporting_airline", "flight_number_operating_airline"
    )
    { IsRequired = true };
    private static readonly TableColumn Carrier = new(
        "carrier", "airline", "unique_carrier", "op_unique_carrier", "op_carrier", "mkt_unique_carrier",
        "reporting_airline", "operating_airline"
    );
    private static readonly TableColumn Origin = new("origin");
    private static readonly TableColumn Delay = new(
        "delay", "dep_delay_min", "dep_delay", "dep_delay_minutes", "dep_delay_new"
    )
    { IsMeasure = true };
    private static readonly TableColumn Actual = new("actual", "actual_dep", "dep_time") { IsMeasure = true };
    private static readonly TableColumn Cancelled = new("cancelled", "canceled");
    private static readonly TableColumn Destination = new("destination", "dest");
    private static readonly TableColumn Seats = new("seats") { IsMeasure = true };

    public static IReadOnlyList<TimetableFlight> Read(string path, string? origin = null) =>
        Parse(TextFile.ReadText(path, TableReader.MostMegabytes), path, origin);

    /// <summary>
    /// At least one flight with seats, in the file's order, and no flight twice at one time. Of a list for several airports,
    /// it reads the flights from <paramref name="origin"/>.
    /// </summary>
    public static IReadOnlyList<TimetableFlight> Parse(string text, string sourceName, string? origin = null)
    {
        var table = TableReader.Parse(
            text,
            sourceName,
            [Flight, Scheduled, Date, Carrier, Delay, Actual, Cancelled, Destination, Seats, Origin, Year, Month, DayOfMonth]
        );
        var (rows, times) = (RowsFrom(origin, table), new DepartureTimes(table));
        Moment[] planned = [.. rows.Select(row => PlannedOf(row, times))];
        var timesMs = rows.Count > 0 ? TimesOf(rows, planned) : [];
        var lines = new Dictionary<(string Name, long TimeMs), int>();
        var flights = new List<TimetableFlight>();
        foreach (var (index, row) in rows.Index())
        {
            var (name, cancelled) = (NameOf(row), IsCancelled(row));
            if (!lines.TryAdd((name, timesMs[index]), row.Line))
            {
                throw row.Mistake(
                    $"flight {Wording.Quote(name)} is also on line {lines[(name, timesMs[index])]}, at the same time. Remove one, or add dates."
                );
            }

            flights.Add(
                new TimetableFlight(name, timesMs[index] / 1000.0)
                {
                    Cancelled = cancelled,
                    DelaySeconds = cancelled ? 0 : DelayMsOf(row, planned[index], times) / 1000,
                    Destination = row[Destination],
                    Seats = Has(row, Seats) ? row.WholeNumber(Seats, 0, MostSeats) : null,
                }
            );
        }

        return flights.Exists(flight => flight.Seats != 0)
            ? flights
            : throw new BadInputException($"{sourceName}: there is no flight with seats below the header. Add one.");
    }

    private static IReadOnlyList<TableRow> RowsFrom(string? origin, TableReader table)
    {
        var byOrigin = table.Rows.ToLookup(row => row[Origin], StringComparer.OrdinalIgnoreCase);
        string[] origins = [.. byOrigin.Select(rows => rows.Key).Where(name => name.Length > 0).Order(StringComparer.Ordinal)];
        if (origin is null ? origins.Length <= 1 : byOrigin.Contains(origin))
        {
            return origin is null ? table.Rows : [.. byOrigin[origin]];
        }

        var mistake =
            origin is null ? $"the flights leave from several airports: {Wording.Some(origins)}. Name yours with --origin."
            : origins.Length == 0 ? "no column \"origin\" says where the flights leave from. Leave out --origin."
            : $"no flight leaves from {Wording.Quote(origin)}. {Wording.Suggest(origin, origins)}";
        throw new BadInputException($"{table.SourceName}: {Wording.Printable(mistake)}");
    }

    // Statistics programs write words for a missing value.
    private static bool Has(TableRow row, TableColumn column) =>
        row[column].ToUpperInvariant() is not ("" or "NA" or "N/A" or "NAN" or "NULL" or "-");

    // What spreadsheets make of flight 3538: 3538.0, 3,538 or 3 538.
    [GeneratedRegex(@"^(?:(?<thousands>[0-9]{1,2})[.,'\s](?<units>[0-9]{3})|(?<units>[0-9]+))(?:[.,]00?)?$")]
    private static partial Regex FormattedNumber();

    private static string NameOf(TableRow row)
    {
        var (carrier, number) = (row.Id(Carrier) ?? "", row.Id(Flight) ?? throw row.Missing(Flight, "every row"));
        number = FormattedNumber().Replace(number, "${thousands}${units}");
        var name = (
            number.StartsWith(carrier, StringComparison.OrdinalIgnoreCase) ? number : carrier + number
        ).ToUpperInvariant();
        return name.Any(char.IsControl)
            ? throw row.Mistake($"flight {Wording.Quote(name)} has a control character. Take it out.")
            : name;
    }

    private static bool IsCancelled(TableRow row) =>
        Has(row, Cancelled)
        && row[Cancelled].ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "CANCELLED" or "CANCELED" => true,
            "FALSE" or "NO" or "N" => false,
            [>= '0' and <= '9', ..] => row.WholeNumber(Cancelled, 0, 1) == 1,
            _ => throw row.Mistake(Cancelled, "is neither yes nor no. Write 1 or 0."),
        };

    private static Moment PlannedOf(TableRow row, DepartureTimes times)
    {
        var planned = times.TimeOf(row, Scheduled) ?? throw row.Missing(Scheduled, "every row");
        if (planned.Ms < 0)
        {
            throw row.Mistake(Scheduled, "is before the start. Times count from 0.");
        }

        return planned with { Date = planned.Date ?? times.DateOf(row) };
    }

    /// <summary>From the midnight that starts the first day.</summary>
    private static long[] TimesOf(IReadOnlyList<TableRow> rows, Moment[] planned)
    {
        var odd = Array.FindIndex(planned, moment =>
            moment.Date.HasValue != planned[0].Date.HasValue || moment.OffsetMs.HasValue != planned[0].OffsetMs.HasValue
        );
        if (odd > 0)
        {
            throw rows[odd]
                .Mistake(
                    Scheduled,
                    $"cannot be compared with the time on line {rows[0].Line}: only one has a date, or an offset from UTC. Give them to all, or to none."
                );
        }

        if (Array.TrueForAll(planned, moment => moment is { Kind: MomentKind.Seconds, Ms: <= 2_400_000 }))
        {
            throw rows[0]
                .Mistake(
                    Scheduled,
                    "is ambiguous: it may be seconds, hours and minutes, or a share of the day. Write a clock time, such as 05:40."
                );
        }

        var earliest = planned.MinBy(moment => moment.InstantMs);
        var originMs = earliest.InstantMs - (earliest.Ms % Moment.DayMs);
        var timesMs =
            planned[0].Date is null && planned[0].Kind == MomentKind.Clock
                ? [.. new Timeline(rows, Scheduled, planned).TimesMs]
                : Array.ConvertAll(planned, moment => moment.InstantMs - originMs);
        return Array.FindIndex(timesMs, ms => ms >= DayOptions.MaxDays * Moment.DayMs) is >= 0 and var late
            ? throw rows[late]
                .Mistake(
                    $"the flight is more than the limit of {DayOptions.MaxDays} days after the first. Check the dates, or split the file."
                )
            : timesMs;
    }

    private static double DelayMsOf(TableRow row, Moment planned, DepartureTimes times)
    {
        var column = Has(row, Delay) ? Delay : Actual;
        if (!Has(row, column))
        {
            return 0;
        }

        var delayMs =
            column == Delay ? row.Number(Delay)!.Value * 60_000 : MsBetween(row, planned, times.TimeOf(row, Actual)!.Value);
        return Math.Abs(delayMs) <= MostDelayMs
            ? delayMs
            : throw row.Mistake(column, "is more than a week from the planned time. Check it; a delay is in minutes.");
    }

    private static long MsBetween(TableRow row, Moment planned, Moment actual)
    {
        if (
            (actual.Kind == MomentKind.Seconds) != (planned.Kind == MomentKind.Seconds)
            || (actual.Date is not null && planned.Date is null)
        )
        {
            throw row.Mistake(Actual, "cannot be compared with the planned time. Write both in the same way.");
        }

        // A time with no offset is on the other's clock.
        var ms = actual.Ms - planned.Ms - ((actual.OffsetMs - planned.OffsetMs) ?? 0);
        if (actual.Date is { } date)
        {
            return ms + ((date.DayNumber - planned.Date!.Value.DayNumber) * Moment.DayMs);
        }

        var isTimeOfDay = actual is { Kind: MomentKind.Clock, Ms: < Moment.DayMs };
        return isTimeOfDay
            ? ((((ms + EarliestDepartureMs) % Moment.DayMs) + Moment.DayMs) % Moment.DayMs) - EarliestDepartureMs
            : ms;
    }
}
