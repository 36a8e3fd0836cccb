using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>One bag stands on (2,2), in a store of one area with a lane along the bottom.</summary>
public sealed class ClearingTests
{
    private static readonly Layout Store = Layout.Parse(
        """
        {"width":4,"height":3,"lanes":{"rows":[1]},"areas":[{"id":"A1","fromX":1,"toX":4}],
         "inputs":[{"id":"I1","x":1,"y":1}],"outputs":[{"id":"O1","x":3,"y":1}]}
        """,
        "store"
    );

    private static readonly TraceRecord Away = TraceRecord.Move(15_000, "a", new Cell(2, 2), new Cell(3, 2), 17_000);

    [Fact]
    public void A_clearing_lasts_until_the_last_shuttle_has_left_and_a_later_stop_is_a_stand_on_a_lane()
    {
        var figures = Judge(
            "10,clear,,,2,2,",
            Away,
            TraceRecord.Move(30_000, "a", new Cell(3, 2), new Cell(2, 2), 32_000),
            TraceRecord.Move(50_000, "a", new Cell(2, 2), new Cell(3, 2), 52_000)
        ).Figures;

        Assert.Equal((7, 22), (figures.ClearSeconds!.Max, figures.LongestLaneStandSeconds));
    }

    [Fact]
    public void A_bag_that_stays_is_a_fault_unless_its_cell_is_refilled()
    {
        Assert.Contains("stays on (3,2), which was cleared at 10.000", Assert.Single(Judge("10,clear,,,,,A1", Away).Faults).Text);
        Assert.Equal(30, Judge("10,clear,,,,,A1\n40,refill,,,3,2,", Away).Figures.ClearSeconds!.Max);
    }

    [Theory]
    [InlineData("10,clear,,,5,2,", "line 3")]
    [InlineData("10,clear,,,,,A9", "is not in the layout")]
    [InlineData("10,clear,,,,,", "either x and y, or an area")]
    [InlineData("10,refill,,,2,2,A1", "either x and y, or an area")]
    public void A_row_that_names_no_place_on_the_floor_is_refused(string row, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Judge(row)).Message);

    private static Verdict Judge(string rows, params TraceRecord[] records) =>
        Verifier.Check(
            Store,
            WorkloadFile.Parse($"time,event,bag,flight,x,y,area\n0,adopt,a,F,2,2,\n{rows}", "day.csv", Store),
            [TraceRecord.ByHand(TraceKind.Adopt, 0, "a", new Cell(2, 2)), .. records]
        );
}
