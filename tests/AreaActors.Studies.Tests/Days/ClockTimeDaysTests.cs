using System.Runtime.InteropServices;
using AreaActors.Files.Tables;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Studies.Tests;

/// <summary>Generated days that are written with clock times and no date, and read back.</summary>
public sealed class ClockTimeDaysTests
{
    private const string Cause = "out of order are read as one day";

    private static readonly Layout Tiny = Layout.Read(Repository.LayoutPath("tiny"));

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
            Rows(Text(days.Where(row => row.TimeMs < Moment.DayMs))).Select(row => row.TimeMs)
        );
    }

    [Fact]
    public void Days_in_a_row_with_long_nights_are_refused_but_a_day_sorted_by_another_column_is_not()
    {
        var days = Generate(1, overnightShare: 0).FindAll(row => row.TimeMs % Moment.DayMs / Moment.HourMs is >= 8 and < 18);
        var first = days.FindAll(row => row.TimeMs < Moment.DayMs);

        Assert.StartsWith($"day.csv, line {first.Count + 2}: the time is ambiguous: a new day", Refusal(Text(days)));
        Assert.Equal(first.Count, Rows(Text(first.OrderBy(row => row.Kind))).Count);
        Assert.Equal(first.Count, Rows(Text(first.OrderBy(row => row.Flight))).Count);
        Assert.Equal(first.Count, Rows(Text(first.OrderBy(row => row.Input))).Count);
    }

    private static List<WorkloadRow> Generate(int seed, double overnightShare) =>
        [
            .. DayGenerator.Generate(
                Tiny,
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

    private static IReadOnlyList<WorkloadRow> Rows(string text) => WorkloadFile.Parse(text, "day.csv", Tiny);

    private static string Refusal(string text) => Assert.Throws<BadInputException>(() => Rows(text)).Message;
}
