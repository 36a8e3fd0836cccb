using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>What goes wrong on a border concerns two areas.</summary>
public sealed class BorderAlarmTests : IDisposable
{
    private readonly Store store = new(Pictures.TwoAreas) { ExpectsContradictions = true };

    [Fact]
    public void A_crossing_that_overshoots_blocks_the_neighbours_cells()
    {
        store.Arrive(8);
        var crossing = store.RunUntilReleased(store.IsCrossing);
        var beyond = new Cell(crossing.ToX + 1, crossing.ToY);

        store.Report(crossing, FloorOutcome.Stalled, beyond);

        Assert.Superset(new HashSet<Cell> { crossing.From, crossing.To, beyond }, store.Blocked.ToHashSet());
        Finish(8);
    }

    [Fact]
    public void A_stall_on_a_crossings_last_cell_is_announced_and_the_shuttle_is_left_alone()
    {
        store.Arrive(8);
        var crossing = store.RunUntilReleased(store.IsCrossing);
        store.RunTo(store.World.Trace.FindLast(record => record.Bag == crossing.Bag).EndMs - 1);
        store.World.NowMs++;

        store.Report(crossing, FloorOutcome.Stalled, crossing.To);
        store.Fetch(crossing.Bag);
        store.Rest();

        Assert.Equal(crossing.Bag, Assert.Single(store.Announced(Topic.ShuttleStalled)).Bag);
        Assert.Equal([crossing.To], store.Blocked);
        Assert.Equal(crossing.To, store.CellOf(crossing.Bag));
        Finish(8);
    }

    [Fact]
    public void A_promised_cell_is_taken_back_before_its_block_is_answered_even_while_its_area_cannot_plan()
    {
        store.Arrive(9);
        OutgoingHandOver? Promised() =>
            store
                .Areas.First()
                .State.HandOvers.Outgoing.Find(handOver =>
                    handOver.Stage == SenderStage.RoomReady && !store.Released.Any(order => order.To == handOver.Room)
                );
        store.RunUntil(() => Promised() is not null);
        var (room, receiver) = (Promised()!.Room, store.Areas.Last());
        receiver.Draft.Drop(backOff: true);

        store.Block(room);

        Assert.DoesNotContain(store.Areas.First().State.HandOvers.Outgoing, handOver => handOver.Room == room);
        Assert.Contains(store.Events, happened => happened.Heard is { Area: 0, Note.Confirm: > 0 });
        store.Rest();
        Assert.DoesNotContain(store.Released, order => order.To == room && order.Bag.Length > 0);
        Finish(9);
    }

    [Fact]
    public void Blocks_that_never_reach_the_floor_are_exported_too()
    {
        store.Arrive(8);
        var door = store.RunUntilReleased(store.IsCrossing).To;
        var corner = new Cell(8, 3);

        store.Block(door, corner, corner);
        store.Unblock(door, corner, corner);

        Finish(8);
        IEnumerable<RowKind> RowsOn(Cell cell) => store.Exported.Where(row => row.Cell == cell).Select(row => row.Kind);
        Assert.DoesNotContain(store.Released, order => order.Action == Order.Types.Kind.Block && order.From == door);
        Assert.Equal([RowKind.Block, RowKind.Unblock], RowsOn(door));
        Assert.Equal([RowKind.Block, RowKind.Block, RowKind.Unblock, RowKind.Unblock], RowsOn(corner));
    }

    public void Dispose() => store.Dispose();

    private void Finish(int bags)
    {
        store.Rest();
        store.Unblock(store.Blocked);
        store.Request();
        store.AssertSound();
        Assert.Equal(bags, store.Leaves.Count);
    }
}
