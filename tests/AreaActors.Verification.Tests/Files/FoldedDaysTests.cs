using System.Runtime.InteropServices;
using AreaActors.Planning;
using AreaActors.Studies.Days;
using AreaActors.Verification.Tables;
using AreaActors.Verification.Workloads;

namespace AreaActors.Verification.Tests;

/// <summary>Workloads whose times are those of a clock, with no date.</summary>
public sealed class FoldedDaysTests
{
    private const string Cause = "out of order are read as one day";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_shuffled_days_are_refused_and_one_is_read_as_it_was(int seed)
    {
        var days = Generate(seed, overnightShare: 0.3);
        var first = days.FindAll(row => row.TimeMs < Moment.DayMs);
        new Random(seed).Shuffle(CollectionsMarshal.AsSpan(days));

        Assert.Contains(Cause, Refusal(Text(days)));
        Assert.Equal(
            first.Select(row => row.TimeMs),
            Sample.Rows(Text(days.Where(row => row.TimeMs < Moment.DayMs))).Select(row => row.TimeMs)
        );
    }

    [Fact]
    public void Days_in_a_row_with_long_nights_are_refused_but_a_day_sorted_by_another_column_is_not()
    {
        var days = Generate(1, overnightShare: 0).FindAll(row => row.TimeMs % Moment.DayMs / Moment.HourMs is >= 8 and < 18);
        var first = days.FindAll(row => row.TimeMs < Moment.DayMs);

        Assert.StartsWith($"day.csv, line {first.Count + 2}: the time is ambiguous: a new day", Refusal(Text(days)));
        Assert.Equal(first.Count, Sample.Rows(Text(first.OrderBy(row => row.Kind))).Count);
        Assert.Equal(first.Count, Sample.Rows(Text(first.OrderBy(row => row.Flight))).Count);
        Assert.Equal(first.Count, Sample.Rows(Text(first.OrderBy(row => row.Input))).Count);
    }

    [Theory]
    [InlineData(
        "12:00,arrive,b,G,I1|01:00,request,,F|22:00,arrive,a,F,I1",
        "line 4: the time is ambiguous: bag \"a\" may come the day before the request on line 3"
    )]
    [InlineData("12:00,arrive,b,G,I1|01:00,fetch,a|22:00,arrive,a,F,I1", "the fetch on line 3")]
    [InlineData("12:00,request,,F|09:00,arrive,a,F,I1|09:30,arrive,a,F,I1", "comes again")]
    public void Rows_that_make_sense_only_over_two_days_name_the_cause(string rows, string detail)
    {
        var message = Refusal($"time,event,bag,flight,input\n{rows.Replace('|', '\n')}");

        Assert.Contains(detail, message);
        Assert.Contains(Cause, message);
    }

    [Theory]
    [InlineData("01:00,request,,F|12:00,arrive,b,G,I1|22:00,arrive,a,F,I1")]
    [InlineData("12:00,arrive,b,G,I1|01:00,arrive,a,F,I1|22:00,request,,F")]
    [InlineData("12:00,arrive,b,G,I1|01:00,arrive,a,F,I1|02:00,fetch,a|22:00,arrive,a,F,I1")]
    public void A_long_wait_is_no_sign_of_a_second_day(string rows) =>
        Assert.Equal(22 * Moment.HourMs, Sample.Rows($"time,event,bag,flight,input\n{rows.Replace('|', '\n')}")[^1].TimeMs);

    private static List<WorkloadRow> Generate(int seed, double overnightShare) =>
        [
            .. DayGenerator.Generate(
                Sample.Layout,
                new DayOptions
                {
                    Bags = 600,
                    Days = 2,
                    OvernightShare = overnightShare,
                },
                seed
            ),
        ];

    private static string Text(IEnumerable<WorkloadRow> rows) =>
        "time,event,bag,flight,input,count\n"
        + string.Concat(
            rows.Select(row =>
                $"{TimeSpan.FromMilliseconds(row.TimeMs):hh\\:mm\\:ss\\.fff},{row.Kind},{row.Bag},{row.Flight},{row.Input},{row.Count}\n"
            )
        );

    private static string Refusal(string text) => Assert.Throws<BadInputException>(() => Sample.Rows(text)).Message;
}
