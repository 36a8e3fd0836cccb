using System.Globalization;
using AreaActors.Files.Tables;

namespace AreaActors.Studies.Days;

/// <summary>
/// Reads a timetable's dates and times. Beside the forms of every table, it knows those of the on-time tables of the US Bureau
/// of Transportation Statistics (BTS): 0900 or 900 for 09:00, and 7/1/2021 12:00:00 AM for the first of July.
/// </summary>
internal sealed class DepartureTimes(TableReader table)
{
    private const string BtsDate = "M/d/yyyy '12:00:00 AM'";

    private static readonly TableColumn AlwaysHhmm = new("crs_dep_time", "sched_dep_time");

    public static TableColumn Scheduled { get; } =
        new("scheduled", "sched_dep", "crs_dep_time", "sched_dep_time") { IsRequired = true, IsMeasure = true };

    public static TableColumn Date { get; } = new("date", "fl_date", "flight date") { IsMeasure = true };

    public static TableColumn Year { get; } = new("year");

    public static TableColumn Month { get; } = new("month");

    public static TableColumn DayOfMonth { get; } = new("day of month", "day");

    // Nobody writes seconds with a leading zero.
    private readonly bool isHhmm =
        AlwaysHhmm.RankOf(table.HeaderOf(Scheduled)) >= 0
        || table.Rows.Any(row => row[Scheduled] is ['0', _, _, _] text && text.All(char.IsAsciiDigit));

    public Moment? TimeOf(TableRow row, TableColumn column)
    {
        var moment = row.Moment(column);
        if (!isHhmm || moment is not { Kind: MomentKind.Seconds } number)
        {
            return moment;
        }

        var (hours, minutes) = Math.DivRem(number.Ms / 1000, 100);
        return number.Ms is >= 0 and <= 2_400_000 && number.Ms % 1000 == 0 && minutes < 60
            ? new Moment(MomentKind.Clock, (hours * Moment.HourMs) + (minutes * 60_000))
            : throw row.Mistake(column, "is not hours and minutes, as the other times are. Write it like 0905 or 09:05.");
    }

    /// <summary>Null if the row has none.</summary>
    public DateOnly? DateOf(TableRow row)
    {
        if (!table.Has(Date))
        {
            return table.Has(Year) && table.Has(Month) && table.Has(DayOfMonth) ? DateFromParts(row) : null;
        }

        return TableColumn.KeyOf(table.HeaderOf(Date)) == "fldate"
            && DateOnly.TryParseExact(row[Date], BtsDate, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : row.Moment(Date) switch
            {
                null => null,
                { Date: { } known } => known,
                _ => throw row.Mistake(Date, "is not a date. Write it as year-month-day, such as 2026-04-03."),
            };
    }

    private static DateOnly DateFromParts(TableRow row)
    {
        int Part(TableColumn column, int most) => row.WholeNumber(column, 1, most) ?? throw row.Missing(column, "every row");
        var (year, month) = (Part(Year, 9999), Part(Month, 12));
        return new DateOnly(year, month, Part(DayOfMonth, DateTime.DaysInMonth(year, month)));
    }
}
