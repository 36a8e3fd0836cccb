using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Tests;

public sealed class TimelineTests
{
    [Theory]
    [InlineData("12,176|3", "12.176 3")]
    [InlineData("12.176|1234.5", "12.176 1234.5")]
    [InlineData("12.176|1.234,5", "12176 1234.5")]
    [InlineData("1e3|0:01|1:00 PM", "1000 60 46800")]
    [InlineData("23:50|00:10|02:00", "85800 87000 93600")]
    [InlineData("23:59|00:01|23:59:30|00:02", "86340 86460 86370 86520")]
    [InlineData("22:00|02:00", "79200 93600")]
    [InlineData("01:00|12:00|23:50|00:05|02:00", "3600 43200 85800 86700 93600")]
    [InlineData("00:10|23:55|23:50", "87000 86100 85800")]
    [InlineData("23:30|22:00|01:00|00:10", "84600 79200 90000 87000")]
    [InlineData("00:10|23:50", "600 85800")]
    [InlineData("14:00|06:00|22:00|09:00", "50400 21600 79200 32400")]
    [InlineData("25:00|23:00", "90000 82800")]
    [InlineData("2026-04-04 00:10|2026-04-03T23:50:00.5", "87000 85800.5")]
    [InlineData("2026-10-25T02:50+02:00|2026-10-25T02:10+01:00|2026-10-25T01:20Z", "10200 11400 12000")]
    [InlineData("2026-03-08T01:59:00-05:00|20260308T030100-0400", "7140 7260")]
    [InlineData("12/04/2026 23:00|13/04/2026 01:00", "82800 90000")]
    [InlineData("4/12/26 11:00 PM|4/13/26 1:00 AM", "82800 90000")]
    [InlineData("03.04.2026 23:00|4-Apr-2026 01:00|Apr 5, 2026", "82800 90000 172800")]
    public void Times_become_seconds_from_the_first_midnight(string times, string seconds) =>
        Assert.Equal(seconds, string.Join(' ', Read(times).OrderBy(row => row.Line).Select(row => row.TimeMs / 1000m)));

    [Theory]
    [InlineData("03/04/2026 10:00", "the day or the month")]
    [InlineData("13/04/2026 10:00|04/14/2026 10:00", "day first and with the month first")]
    [InlineData("12.176|3", "decimals or thousands")]
    [InlineData("20:00|05:00", "next day, or out of order")]
    [InlineData("03:00|22:00|03:30|21:00", "next day, or out of order")]
    [InlineData("2026-10-25 02:50|2026-10-25 02:10", "clocks went back")]
    [InlineData("2026-04-03T10:00Z|2026-04-03T11:00", "only one has an offset")]
    [InlineData("2026-04-03T10:00|11:00", "only one has a date")]
    [InlineData("2026-04-03 10:00 EST", "not an offset")]
    [InlineData("2026-02-30 10:00", "calendar")]
    [InlineData("0026-04-03|2026-04-03", "centuries")]
    [InlineData("46115,96527778|46116,01388889", "count of days")]
    [InlineData("0,34722222|0,5", "count of days")]
    [InlineData("10:61", "not a time that a clock shows")]
    [InlineData("-1", "before the start")]
    [InlineData("1775210400000", "milliseconds")]
    [InlineData("NaN", "not a time")]
    public void A_doubtful_time_is_refused_with_its_cause(string times, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(times)).Message);

    [Theory]
    [InlineData("10:00", "09:30", 34_200)]
    [InlineData("03:00", "22:00", 79_200)]
    [InlineData("23:00", "05:00", 104_400)]
    [InlineData("2026-04-03T23:00+02:00", "05:00", 104_400)]
    [InlineData("2026-04-03T23:00+02:00", "2026-04-04T03:00Z", 104_400)]
    public void A_due_time_falls_on_the_day_that_fits_its_row(string time, string due, long seconds) =>
        Assert.Equal(seconds * 1000, Sample.Rows($"time,event,bag,flight,input,due\n{time},arrive,a,F,I1,{due}")[0].DueMs);

    private static IReadOnlyList<WorkloadRow> Read(string times) =>
        Sample.Rows("time;event;bag\n" + string.Concat(times.Split('|').Select(time => $"{time};fetch;a\n")));
}
