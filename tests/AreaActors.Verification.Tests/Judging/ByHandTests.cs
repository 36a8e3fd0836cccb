using System.Text;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>Each test spoils in one way a run in which people adopt, relocate and remove bags, and pause the store.</summary>
public sealed class ByHandTests
{
    private const string Rows = """
        time,event,bag,flight,input,x,y,area
        0,adopt,old,F,,3,2,
        0,arrive,a,F,I1,,,
        0,arrive,never,F,I1,,,
        0,arrive,b,G,I1,,,
        1,remove,never,,,,,
        20,relocate,old,,,4,1,
        30,request,,F,,,,
        31,remove,a,,,,,
        40,pause,,,,,,A1
        60,resume,,,,,,
        70,arrive,never,G,I1,,,
        """;

    private const string Records = """
        {"t":0.000,"type":"adopt","bag":"old","to":[3,2]}
        {"t":0.000,"type":"enter","bag":"a","input":"I1"}
        {"t":3.000,"type":"move","bag":"a","from":[1,1],"to":[1,3],"end":7.000}
        {"t":8.000,"type":"enter","bag":"b","input":"I1"}
        {"t":20.000,"type":"relocate","bag":"old","to":[4,1]}
        {"t":31.000,"type":"remove","bag":"a"}
        {"t":34.000,"type":"leave","bag":"old","output":"O1","request":"R1"}
        {"t":41.000,"type":"move","bag":"b","from":[1,1],"to":[1,2],"end":44.000}
        {"t":60.000,"type":"move","bag":"b","from":[1,2],"to":[1,3],"end":63.000}
        {"t":70.000,"type":"enter","bag":"never","input":"I1"}

        """;

    private static readonly Layout Store = Layout.Parse(
        """{"width":4,"height":3,"areas":[{"id":"A1","fromX":1,"toX":4}],"inputs":[{"id":"I1","x":1,"y":1}],"outputs":[{"id":"O1","x":4,"y":1}],"obstacles":[{"x":4,"y":3}]}""",
        "store"
    );

    [Fact]
    public void The_run_is_sound_and_counts_adopted_bags_as_in_but_not_as_queued()
    {
        var verdict = Judge(Rows, Records);

        Assert.Empty(verdict.Faults);
        Assert.Equal(
            (4, 1, 3, 1),
            (verdict.Figures.BagsIn, verdict.Figures.BagsOut, verdict.Figures.PeakStored, verdict.Figures.MaxInputQueue)
        );
    }

    [Fact]
    public void Its_files_are_written_as_they_were_read()
    {
        var (rows, trace) = (new StringWriter(), new MemoryStream());
        var read = WorkloadFile.Parse(Rows, "day", Store);
        WorkloadFile.Write(rows, read);
        TraceFile.Write(trace, TraceFile.Parse(Encoding.UTF8.GetBytes(Records), "trace"));

        Assert.Equal(read, WorkloadFile.Parse(rows.ToString(), "day", Store));
        Assert.Equal(Records, Encoding.UTF8.GetString(trace.ToArray()));
    }

    [Theory]
    [InlineData("0,adopt,old,F,,3,2", "0,adopt,old,F,,2,2", "no row lets bag old be adopted on (3,2)")]
    [InlineData("20,relocate", "21,relocate", "no row lets bag old be relocated")]
    [InlineData("31,remove,a", "31,fetch,b", "no row lets bag a be removed")]
    [InlineData("1,remove,never", "9,remove,never", "bag b passes bag never")]
    [InlineData("60,resume", "61,resume", "whose area was paused at 40.000")]
    [InlineData("60,resume,,,,,,", "60,resume,,,,,,\n65,relocate,b,,,2,2,", "bag b is never relocated")]
    [InlineData("60,resume,,,,,,", "60,resume,,,,,,\n65,remove,b,,,,,", "bag b is never removed")]
    [InlineData("30,request,,F,,,,", "29,remove,old,,,,,\n30,request,,F,,,,", "which is not owed it")]
    public void A_row_that_the_trace_does_not_follow_fails(string row, string changed, string fault) =>
        Assert.Contains(Judge(Rows.Replace(row, changed), Records).Faults, found => found.Text.Contains(fault));

    [Theory]
    [InlineData("31,remove,a", "5,remove,a", "31.000,\"type\":\"remove", "5.000,\"type\":\"remove", "is lifted before")]
    [InlineData("F,,3,2", "F,,1,2", "[3,2]", "[1,2]", "which bag old has not left")]
    public void Lifting_a_moving_bag_or_putting_one_in_the_way_fails(
        string row,
        string changedRow,
        string record,
        string changedRecord,
        string fault
    ) =>
        Assert.Contains(Judge(Rows.Replace(row, changedRow), Records.Replace(record, changedRecord)).Faults, found =>
            found.Text.Contains(fault)
        );

    [Theory]
    [InlineData("F,,3,2", "F,,4,3", "line 2: the cell (4,3) is an obstacle")]
    [InlineData(",A1", ",a1", "line 10: area \"a1\" is not in the layout. Did you mean \"A1\"?")]
    [InlineData("relocate,old", "relocate,older", "line 7: bag \"older\" is relocated before it has come")]
    [InlineData("adopt,old,F", "adopt,old,", "line 2: \"adopt\" needs a value in the column \"flight\"")]
    public void A_row_that_cannot_be_meant_is_refused(string row, string changed, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Judge(Rows.Replace(row, changed), Records)).Message);

    private static Verdict Judge(string rows, string records) =>
        Verifier.Check(Store, WorkloadFile.Parse(rows, "day", Store), TraceFile.Parse(Encoding.UTF8.GetBytes(records), "trace"));
}
