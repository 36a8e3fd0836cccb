using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

/// <summary>One bag of the flight stands on each deck's output.</summary>
public sealed class DeckTests
{
    private const string Rows = """
        time,event,bag,flight,x,y,output,area
        0,adopt,a,F,3,1,,
        0,adopt,b,F,4,1,,
        0,drain,,,,,,D2

        """;

    private static readonly Layout Store = Layout.Parse(
        """
        {"width":6,"height":3,"areas":[{"id":"A1","fromX":1,"toX":3},{"id":"A2","fromX":4,"toX":6}],
         "decks":[{"id":"D1","fromX":1,"toX":3},{"id":"D2","fromX":4,"toX":6}],
         "inputs":[{"id":"I1","x":1,"y":1},{"id":"I2","x":6,"y":1}],"outputs":[{"id":"O1","x":3,"y":1},{"id":"O2","x":4,"y":1}]}
        """,
        "store"
    );

    [Fact]
    public void A_move_to_another_deck_is_a_fault() =>
        Assert.Contains(
            "that is on another deck",
            Judge(
                "",
                TraceRecord.Move(0, "a", new Cell(3, 1), new Cell(3, 2), 5_000),
                TraceRecord.Move(5_000, "a", new Cell(3, 2), new Cell(4, 2), 9_000)
            )
        );

    [Fact]
    public void A_request_with_an_output_is_owed_the_bags_of_that_deck_alone()
    {
        Assert.Equal("", Judge("1,request,,F,,,O1,", TraceRecord.Leave(6_000, "a", "O1", 1)));
        Assert.Contains("R1 of 1.000 is still owed 1", Judge("1,request,,F,,,O1,"));
    }

    [Fact]
    public void A_fetch_to_another_deck_is_owed_nothing() => Assert.Equal("", Judge("1,fetch,b,,,,O1,"));

    [Fact]
    public void A_bag_on_another_deck_does_not_stand_in() => Assert.Equal("", Judge("1,request,,F,,,O1,\n2,rebook,a,G,,,,"));

    private static string Judge(string moreRows, params TraceRecord[] records) =>
        string.Join(
            '\n',
            Verifier
                .Check(
                    Store,
                    WorkloadFile.Parse(Rows + moreRows, "day.csv", Store),
                    [
                        TraceRecord.ByHand(TraceKind.Adopt, 0, "a", new Cell(3, 1)),
                        TraceRecord.ByHand(TraceKind.Adopt, 0, "b", new Cell(4, 1)),
                        .. records,
                    ]
                )
                .Faults
        );
}
