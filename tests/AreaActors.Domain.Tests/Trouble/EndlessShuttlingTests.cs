using AreaActors.Files.Traces;
using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

/// <summary>Deliveries, overflows and joint plans must not undo each other for ever.</summary>
public sealed class EndlessShuttlingTests
{
    [Fact]
    public void A_bag_crosses_once_to_an_area_with_no_place_for_it()
    {
        using var store = new Store(Pictures.Draw("#|...", ".|...", ".|...", "O|IO."));
        store.Fill(4);
        store.Block(new Cell(3, 1));
        store.Request(count: 3);

        store.AssertSound();
        Assert.Equal(3, store.World.Trace.Count(record => record is { Kind: TraceKind.Move, From.X: > 1, To.X: 1 }));
    }

    [Fact]
    public void A_bag_with_no_way_out_comes_to_rest()
    {
        using var store = new Store(Pictures.ThreeAreas);
        store.Fill(14);
        store.Block(store.World.Layout.Outputs.Select(port => port.Cell));
        store.Request();

        store.RunFor(3_600_000);
        var records = store.World.Trace.Count;
        store.Rest();

        Assert.Equal(records, store.World.Trace.Count);
    }

    [Fact]
    public void The_first_bag_of_a_queue_gets_the_one_room_that_those_behind_it_also_want()
    {
        using var store = new Store(Pictures.Draw(".....|...|.....", ".....|...|.....", "O====|OI=|====O"));
        store.Block(new(5, 3), new(6, 1), new(9, 1), new(9, 2), new(9, 3));

        store.Fill(9);

        Assert.Equal((0, 9), (store.Status.Queued, store.Status.Stored));
    }
}
