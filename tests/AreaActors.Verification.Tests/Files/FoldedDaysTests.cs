using AreaActors.Files.Tables;
using AreaActors.Planning;

namespace AreaActors.Verification.Tests;

/// <summary>Workloads whose times are those of a clock, with no date.</summary>
public sealed class FoldedDaysTests
{
    private const string Cause = "out of order are read as one day";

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

    private static string Refusal(string text) => Assert.Throws<BadInputException>(() => Sample.Rows(text)).Message;
}
