using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>Two bags stand on the outputs and leave in sequence, and a third comes to the input that the store chose.</summary>
public sealed class OrderTests
{
    private const string Rows = """
        time,event,bag,flight,input,x,y,request,output,priority,sequence
        0,adopt,a,F,,3,1,,,,
        0,adopt,b,F,,4,1,,,,
        0,arrive,c,G,*,,,,,,
        1,fetch,a,,,,,,O1,2,S
        1,request,,F,,,,,O1,,S
        2,redirect,,,,,,R2,O2,,
        """;

    private static readonly Layout Store = Layout.Parse(
        """{"width":4,"height":3,"areas":[{"id":"A1","fromX":1,"toX":4}],"inputs":[{"id":"I1","x":1,"y":1},{"id":"I2","x":2,"y":1}],"outputs":[{"id":"O1","x":3,"y":1},{"id":"O2","x":4,"y":1}]}""",
        "store"
    );

    private static readonly TraceRecord[] Trace =
    [
        TraceRecord.ByHand(TraceKind.Adopt, 0, "a", new Cell(3, 1)),
        TraceRecord.ByHand(TraceKind.Adopt, 0, "b", new Cell(4, 1)),
        TraceRecord.Enter(0, "c", "I2"),
        TraceRecord.Leave(6_000, "a", "O1", 1),
        TraceRecord.Leave(10_000, "b", "O2", 2),
    ];

    [Fact]
    public void The_figures_cover_priorities_and_sequences()
    {
        var verdict = Judge(Rows);

        Assert.Empty(verdict.Faults);
        Assert.Equal(
            (5, 9, 4),
            (
                verdict.Figures.PriorityRequestSeconds!.Max,
                verdict.Figures.SequenceSeconds!.Max,
                verdict.Figures.SequenceGapSeconds!.P50
            )
        );
        Assert.Equal([0, 1], verdict.Figures.Inputs.Select(input => input.Bags));
    }

    [Fact]
    public void The_rows_are_written_as_they_were_read()
    {
        var (rows, written) = (WorkloadFile.Parse(Rows, "day", Store), new StringWriter());
        WorkloadFile.Write(written, rows);

        Assert.Equal(rows, WorkloadFile.Parse(written.ToString(), "day", Store));
    }

    [Theory]
    [InlineData("O1,2,S", "O2,2,S", "leaves by O1, but R1 names O2")]
    [InlineData("2,redirect", "8,redirect", "leaves by O2, but R2 names O1")]
    [InlineData("G,*", "G,I1", "enters by I2")]
    public void A_bag_at_the_wrong_port_fails(string row, string changed, string fault) =>
        Assert.Contains(Judge(Rows.Replace(row, changed)).Faults, found => found.Text.Contains(fault));

    [Fact]
    public void A_sequence_out_of_order_fails() =>
        Assert.Contains(
            "out of order",
            Assert.Single(Judge(Rows, [.. Trace[..^2], Trace[^2] with { TimeMs = 11_000 }, Trace[^1]]).Faults).Text
        );

    [Theory]
    [InlineData("O1,2,S", "O3,2,S", "line 5: output \"O3\" is not in the layout")]
    [InlineData("O1,2,S", "O1,2.5,S", "line 5: priority \"2.5\" must be a whole number")]
    [InlineData("R2,O2", "R3,O2", "line 7: R3 is redirected before it is made")]
    public void A_row_that_cannot_be_meant_is_refused(string row, string changed, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Judge(Rows.Replace(row, changed))).Message);

    private static Verdict Judge(string rows, TraceRecord[]? trace = null) =>
        Verifier.Check(Store, WorkloadFile.Parse(rows, "day", Store), trace ?? Trace);
}
