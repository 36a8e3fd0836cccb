using static AreaActors.Files.Tables.Moment;

namespace AreaActors.Files.Tables;

/// <summary>A table's time column as milliseconds from the midnight that starts its first day.</summary>
internal sealed class Timeline
{
    private const int FirstSerialOf2000 = 36_526;
    private const int FirstSerialOf2100 = 73_051;

    private readonly IReadOnlyList<TableRow> rows;
    private readonly Moment[] moments;
    private readonly long originMs;

    /// <summary>A caller that knows more forms of a time gives the <paramref name="parsed"/> ones.</summary>
    public Timeline(IReadOnlyList<TableRow> rows, TableColumn column, Moment[]? parsed = null)
    {
        this.rows = rows;
        moments = new Moment[rows.Count];
        for (var i = 0; i < moments.Length; i++)
        {
            moments[i] = parsed?[i] ?? rows[i].Moment(column) ?? throw rows[i].Missing(column, "every row");
            RequireComparable(moments[i], 0, rows[i], column);
            if (moments[i].Ms < 0)
            {
                throw rows[i].Mistake(column, "is before the start. Times count from 0.");
            }
        }

        if (moments is [{ Kind: MomentKind.Dated }, ..])
        {
            var earliest = moments.MinBy(moment => moment.InstantMs);
            (originMs, FirstDay) = (earliest.InstantMs - earliest.Ms, earliest.Date);
            TimesMs = [.. moments.Select((moment, i) => FromOrigin(moment, rows[i], column))];
            RefuseRepeatedHour(column);
            return;
        }

        RefuseDaySerials(column);
        var timesMs = Array.ConvertAll(moments, moment => moment.Ms);
        if (!Array.TrueForAll(moments, moment => moment is { Kind: MomentKind.Clock, Ms: < DayMs }))
        {
            TimesMs = timesMs;
            return;
        }

        TimesMs = ClockDays.Unwrap(timesMs, i =>
            rows[i]
                .Mistake(
                    column,
                    "is ambiguous: it may be on the next day, or out of order. Add dates, count the hours on past 24:00, or sort the rows."
                )
        );
        IsTakenForOneDay = ClockDays.StepsBack(TimesMs).Count > 0;
    }

    /// <summary>The date of the earliest row, if the column has dates.</summary>
    public DateOnly? FirstDay { get; }

    /// <summary>The time of each row, in the file's order.</summary>
    public IReadOnlyList<long> TimesMs { get; }

    /// <summary>
    /// The rows are out of order and have only clock times, so nothing in the column shows whether they span more than a day.
    /// </summary>
    public bool IsTakenForOneDay { get; }

    /// <summary>
    /// A second time of a row, such as when its flight is due. A clock time is placed on the day that fits the row's own time.
    /// </summary>
    public long? OtherTimeMs(int index, TableColumn column)
    {
        if (rows[index].Moment(column) is not { } moment)
        {
            return null;
        }

        var own = moments[index];
        if (moment is { Kind: MomentKind.Clock, Ms: < DayMs } && (moment.OffsetMs is null || moment.OffsetMs == own.OffsetMs))
        {
            var wallMs = own.Kind == MomentKind.Dated ? own.InstantMs + (own.OffsetMs ?? 0) : TimesMs[index];
            return TimesMs[index] + ClockDays.Near(moment.Ms, wallMs) - wallMs;
        }

        if (moment.Kind == MomentKind.Seconds)
        {
            return moment.Ms;
        }

        RequireComparable(moment, index, rows[index], column);
        return moment.Kind == MomentKind.Dated ? FromOrigin(moment, rows[index], column) : moment.Ms;
    }

    private long FromOrigin(Moment moment, TableRow row, TableColumn column) =>
        Math.Abs(moment.InstantMs - originMs) <= MostSeconds * 1000
            ? moment.InstantMs - originMs
            : throw row.Mistake(column, "is centuries from the file's earliest time. Check the years.");

    private void RequireComparable(Moment moment, int otherIndex, TableRow row, TableColumn column)
    {
        var (other, line) = (moments[otherIndex], rows[otherIndex].Line);
        if (moment.Date.HasValue != other.Date.HasValue)
        {
            throw row.Mistake(
                column,
                $"cannot be compared with the time on line {line}: only one has a date. Give every time a date, or none."
            );
        }

        if (moment.OffsetMs.HasValue != other.OffsetMs.HasValue)
        {
            throw row.Mistake(
                column,
                $"cannot be compared with the time on line {line}: only one has an offset from UTC. Give every time an offset, or none."
            );
        }

        if (moment.Date is null && moment.OffsetMs != other.OffsetMs)
        {
            throw row.Mistake(column, $"has another offset from UTC than the time on line {line}, and no date. Add dates.");
        }
    }

    // A spreadsheet cell that loses its format shows days, since 1900 or since midnight, with many decimals. As seconds, the day
    // would be over at once.
    private void RefuseDaySerials(TableColumn column)
    {
        if (moments.Length < 2 || !Array.TrueForAll(moments, moment => moment.Kind == MomentKind.Seconds))
        {
            return;
        }

        var (first, last) = (moments.Min(moment => moment.Ms) / 1000, moments.Max(moment => moment.Ms) / 1000);
        if (
            (last < 2 || (first >= FirstSerialOf2000 && last < FirstSerialOf2100 && last - first <= 31))
            && rows.FirstOrDefault(row => row.Number(column) is { } number && Math.Abs(number - Math.Round(number, 4)) > 1e-7)
                is { } serial
        )
        {
            throw serial.Mistake(
                column,
                "looks like a spreadsheet's count of days. Format the column as a date and time, or round seconds to three decimals."
            );
        }
    }

    // A sorted log that steps back once, early on an autumn Sunday, probably shows the end of summer time.
    private void RefuseRepeatedHour(TableColumn column)
    {
        if (Enumerable.Range(1, rows.Count - 1).Where(i => TimesMs[i] < TimesMs[i - 1]).Take(2).ToList() is not [var back])
        {
            return;
        }

        var (before, after) = (moments[back - 1], moments[back]);
        var isInSameHour = after.Date == before.Date && after.Ms / HourMs == before.Ms / HourMs;
        var isInSmallHours = after is { OffsetMs: null, Ms: >= HourMs and < 4 * HourMs };
        var isAutumnSunday =
            after.Date is { DayOfWeek: DayOfWeek.Sunday } and ({ Month: 10, Day: >= 25 } or { Month: 11 or 4, Day: <= 7 });
        if (isInSameHour && isInSmallHours && isAutumnSunday)
        {
            throw rows[back]
                .Mistake(
                    column,
                    "is ambiguous: it may be out of order, or the clocks went back that night. Add offsets from UTC, or sort the rows."
                );
        }
    }
}
