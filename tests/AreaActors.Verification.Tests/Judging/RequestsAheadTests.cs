using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>A bag stands on the output, and is unloaded from 100 s to 103 s for a fetch that was made at 1 s.</summary>
public sealed class RequestsAheadTests
{
    private const string Rows = """
        time,event,bag,flight,x,y,request,priority,notBefore
        0,adopt,a,F,3,1,,,
        1,fetch,a,,,,,2,100

        """;

    private static readonly Layout Store = Layout.Parse(
        """
        {"width":4,"height":3,"unloadSeconds":3,"areas":[{"id":"A1","fromX":1,"toX":4}],
         "inputs":[{"id":"I1","x":1,"y":1}],"outputs":[{"id":"O1","x":3,"y":1}]}
        """,
        "store"
    );

    [Theory]
    [InlineData("", 3, true)]
    [InlineData("50,redirect,,,,,R1,,0", 53, true)]
    [InlineData("50,redirect,,,,,R1,0,", 3, false)]
    public void Figures_count_from_the_opening(string redirect, double seconds, bool isUrgent)
    {
        var verdict = Judge(Rows + redirect);

        Assert.Empty(verdict.Faults);
        Assert.Equal((seconds, isUrgent), (verdict.Figures.RequestSeconds.Max, verdict.Figures.PriorityRequestSeconds is not null));
    }

    [Fact]
    public void An_unload_before_the_opening_is_a_fault() =>
        Assert.Contains("before R1 opens at 100.500", Assert.Single(Judge(Rows + "50,redirect,,,,,R1,,100.5").Faults).Text);

    [Theory]
    [InlineData("50,redirect,,,,,R1,,", "line 4: \"redirect\" changes nothing")]
    [InlineData("50,redirect,,,,,R1,,soon", "line 4: notBefore \"soon\"")]
    [InlineData("50,redirect,,,,,R1,,90000000", "is more than 366 days after")]
    public void A_row_that_cannot_be_meant_is_refused(string row, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Judge(Rows + row)).Message);

    [Fact]
    public void The_terms_come_back_from_a_written_file()
    {
        var rows = WorkloadFile.Parse(Rows + "50,redirect,,,,,R1,0,70.25", "day", Store);
        using var written = new StringWriter();

        WorkloadFile.Write(written, rows);

        Assert.Equal(rows, WorkloadFile.Parse(written.ToString(), "day", Store));
    }

    private static Verdict Judge(string rows) =>
        Verifier.Check(
            Store,
            WorkloadFile.Parse(rows, "day", Store),
            [TraceRecord.ByHand(TraceKind.Adopt, 0, "a", new Cell(3, 1)), TraceRecord.Leave(103_000, "a", "O1", 1)]
        );
}
