using System.Text.RegularExpressions;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Studies.Days;

/// <summary>Reads a list of real departures from CSV.</summary>
internal static partial class TimetableFile
{
    private const int MostSeats = 10_000;
    private const long MostDelayMs = 7 * Moment.DayMs;
    private const long EarliestDepartureMs = 2 * Moment.HourMs;

    private static readonly TableColumn Flight = new("flight", "flight number", "flight no") { IsRequired = true };
    private static readonly TableColumn Scheduled = new("scheduled", "sched_dep") { IsRequired = true, IsMeasure = true };
    private static readonly TableColumn Date = new("date") { IsMeasure = true };
    private static readonly TableColumn Carrier = new("carrier", "airline");
    private static readonly TableColumn Delay = new("delay", "dep_delay_min", "dep_delay") { IsMeasure = true };
    private static readonly TableColumn Actual = new("actual", "actual_dep") { IsMeasure = true };
    private static readonly TableColumn Cancelled = new("cancelled", "canceled");
    private static readonly TableColumn Destination = new("destination", "dest");
    private static readonly TableColumn Seats = new("seats") { IsMeasure = true };

    public static IReadOnlyList<TimetableFlight> Read(string path) =>
        Parse(TextFile.ReadText(path, TableReader.MostMegabytes), path);

    /// <summary>At least one flight with seats, in the file's order, and no flight twice at one time.</summary>
    public static IReadOnlyList<TimetableFlight> Parse(string text, string sourceName)
    {
        var rows = TableReader
            .Parse(text, sourceName, Flight, Scheduled, Date, Carrier, Delay, Actual, Cancelled, Destination, Seats)
            .Rows;
        Moment[] planned = [.. rows.Select(PlannedOf)];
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
                    DelaySeconds = cancelled ? 0 : DelayMsOf(row, planned[index]) / 1000,
                    Destination = row[Destination],
                    Seats = Has(row, Seats) ? row.WholeNumber(Seats, 0, MostSeats) : null,
                }
            );
        }

        return flights.Exists(flight => flight.Seats != 0)
            ? flights
            : throw new BadInputException($"{sourceName}: there is no flight with seats below the header. Add one.");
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
        return name[0] is '=' or '+' or '-' or '@' || name.Any(char.IsControl)
            ? throw row.Mistake(
                $"flight {Wording.Quote(name)} has a control character, or would be a formula in a spreadsheet. Rename it."
            )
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

    private static Moment PlannedOf(TableRow row)
    {
        var planned = row.Moment(Scheduled) ?? throw row.Missing(Scheduled, "every row");
        if (planned.Ms < 0)
        {
            throw row.Mistake(Scheduled, "is before the start. Times count from 0.");
        }

        return planned.Date is not null || row.Moment(Date) is not { } day
            ? planned
            : planned with
            {
                Date = day.Date ?? throw row.Mistake(Date, "is not a date. Write it as year-month-day, such as 2026-04-03."),
            };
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
                ? [.. new Timeline(rows, Scheduled).TimesMs]
                : Array.ConvertAll(planned, moment => moment.InstantMs - originMs);
        return Array.FindIndex(timesMs, ms => ms >= DayOptions.MaxDays * Moment.DayMs) is >= 0 and var late
            ? throw rows[late]
                .Mistake(
                    $"the flight is more than the limit of {DayOptions.MaxDays} days after the first. Check the dates, or split the file."
                )
            : timesMs;
    }

    private static double DelayMsOf(TableRow row, Moment planned)
    {
        var column = Has(row, Delay) ? Delay : Actual;
        if (!Has(row, column))
        {
            return 0;
        }

        var delayMs = column == Delay ? row.Number(Delay)!.Value * 60_000 : MsBetween(row, planned, row.Moment(Actual)!.Value);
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
