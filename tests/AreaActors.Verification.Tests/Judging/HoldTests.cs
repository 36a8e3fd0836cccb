using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>A bag stands on the output, and is unloaded from 7 s to 10 s.</summary>
public sealed class HoldTests
{
    private const string Opening = "time,event,bag,flight,x,y,evenIfHeld\n0,adopt,a,F,3,1,\n";

    private static readonly Layout Store = Layout.Parse(
        """
        {"width":3,"height":3,"areas":[{"id":"A1","fromX":1,"toX":3}],
         "inputs":[{"id":"I1","x":1,"y":1}],"outputs":[{"id":"O1","x":3,"y":1}]}
        """,
        "store"
    );

    private static readonly TraceRecord[] Trace =
    [
        TraceRecord.ByHand(TraceKind.Adopt, 0, "a", new Cell(3, 1)),
        TraceRecord.Leave(10_000, "a", "O1", 1),
    ];

    [Theory]
    [InlineData("1,request,,F\n2,hold,a", true)]
    [InlineData("1,hold,a\n2,fetch,a,,,,false", true)]
    [InlineData("1,hold,a\n2,fetch,a\n8,release,a", true)]
    [InlineData("1,hold,a\n2,fetch,a,,,,TRUE", false)]
    [InlineData("1,hold,a\n2,request,,F\n6,release,a", false)]
    [InlineData("1,request,,F\n8,hold,a", false)]
    public void An_unload_may_not_begin_while_its_bag_is_held(string rows, bool isFault)
    {
        var written = new StringWriter();
        WorkloadFile.Write(written, Read(rows));

        var faults = Verifier.Check(Store, WorkloadFile.Parse(written.ToString(), "again.csv", Store), Trace).Faults;

        Assert.Equal(isFault ? [true] : [], faults.Select(fault => $"{fault}".Contains("while it is held")));
    }

    [Fact]
    public void A_held_bag_is_not_among_those_that_could_serve_a_request()
    {
        var debt = Assert.Single(Verifier.Follow(Store, Read("1,hold,a\n2,request,,F"), Trace[..1]).Debts);

        Assert.Equal((1, 0), (debt.Owed, debt.Bags.Count));
    }

    [Theory]
    [InlineData("1,hold,b", "held before it has come")]
    [InlineData("1,release,", "needs a value")]
    [InlineData("1,fetch,a,,,,maybe", "true, false or empty")]
    [InlineData("1,request,,F,,,true", "only for a fetch")]
    public void A_wrong_row_is_named(string row, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Read(row)).Message;

        Assert.Contains("line 3", message);
        Assert.Contains(cause, message);
    }

    private static IReadOnlyList<WorkloadRow> Read(string rows) => WorkloadFile.Parse(Opening + rows, "day.csv", Store);
}
