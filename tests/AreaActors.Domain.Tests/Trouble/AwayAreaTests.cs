using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>What the rest of the store does while an area, or the coordinator, stays away.</summary>
public sealed class AwayAreaTests
{
    private static Layout Halls => Pictures.Draw(".....|.....", ".....|.....", ".....|.....", "I===O|I===O");

    [Theory]
    [InlineData("cancel")]
    [InlineData("fetch")]
    [InlineData("rebook")]
    public void A_call_does_not_hold_its_flight_for_an_area_that_is_away(string call)
    {
        using var store = new Store(Halls, settings: Store.Live);
        store.Fill(4, "F", "I1");
        var working = store.Fill(6, "F", "I2");
        store.Fill(4, "G", "I2");
        store.Engine.TakeAway(0);
        var (held, other) = (store.Request("F"), store.Request("G"));
        var calledMs = store.World.NowMs;

        var answer = call switch
        {
            "cancel" => store.Cancel(held),
            "fetch" => store.Fetch(working[^1]),
            _ => store.Rebook(working[^1], "H"),
        };

        Assert.Equal(Refusal.None, answer.Refusal);
        Assert.InRange(store.World.NowMs - calledMs, 0, Store.Live.ConfirmMs(Halls)!.Value);
        store.Rest();
        Assert.Equal(4, store.View(other).DeliveredCount);
        Assert.Equal(call == "cancel" ? 0 : 5, store.View(held).DeliveredCount);
        Assert.Equal(["Area A1 is away.", "R1 waits for area A1, which is away."], store.CoordinatorWaiting);
        store.Engine.BringBack(0);
        store.AssertSound();
        Assert.Equal(call == "cancel" ? 0 : 9, store.View(held).Owed);
    }

    [Fact]
    public void Calls_that_need_the_area_are_refused_so_that_its_notes_do_not_pile_up()
    {
        using var store = new Store(Halls, settings: Store.Live);
        var bags = store.Fill(3);
        store.Engine.TakeAway(0);
        var request = store.Request(count: 1);
        store.RunFor(60_000);
        store.Cancel(request);
        int Notes() => store.Events.Count(happened => happened.Told?.Area == 0);
        var before = Notes();

        for (var i = 0; i < 20; i++)
        {
            Assert.Equal(Refusal.Unavailable, store.Rebook(bags[0], $"G{i}").Refusal);
            Assert.Equal(
                Refusal.Unavailable,
                store.Call(new WorkloadRow(0, RowKind.Block) { Cell = new Cell(2, 2) }.ToCommand()).Refusal
            );
            store.Cancel(store.Request());
            store.Cancel(request);
        }

        var last = store.Request();
        Assert.Equal(before, Notes());
        store.Engine.BringBack(0);
        store.AssertSound();
        Assert.Equal(2, store.View(last).DeliveredCount);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void An_overflow_goes_to_the_other_side(int away)
    {
        using var store = new Store(Pictures.Draw("...|...|...", "...|...|...", "==O|OI=|O=="), settings: Store.Live);
        store.Engine.TakeAway(away);

        store.Fill(8);

        Assert.Equal((0, 4), (store.Status.Queued, store.Areas.ElementAt(2 - away).State.OnGrid));
        Assert.DoesNotContain(store.Events, happened => happened.Told?.Note.JointStep is not null);
        store.Engine.BringBack(away);
        store.Request();
        store.AssertSound();
    }

    [Fact]
    public void A_sender_that_was_away_too_hears_that_its_receiver_is_gone()
    {
        using var store = new Store(Pictures.Draw("...|...|...", "...|...|...", "==O|IO=|==O"), settings: Store.Live);
        store.Fill(4);
        store.Engine.TakeAway(0);
        store.Arrive(1);
        store.Engine.TakeAway(1);
        store.RunFor(60_000);

        store.Engine.BringBack(1);
        store.RunFor(20_000);

        Assert.Equal((0, 1), (store.Status.Queued, store.Areas.Last().State.OnGrid));
    }

    [Fact]
    public void A_flight_that_stays_held_because_the_coordinator_is_away_keeps_off_the_outputs()
    {
        using var store = new Store(Halls, settings: Store.Live);
        store.Fill(1, "F", "I1");
        store.Fill(4, "F", "I2");
        store.Fill(4, "G", "I2");
        store.Engine.TakeAway(0);
        var held = store.Request("F");
        store.Request("G");
        store.Engine.Submit(new WorkloadRow(0, RowKind.Cancel) { Request = held }.ToCommand(), _ => { });
        store.Engine.Settle();

        store.Engine.TakeAway(IEngine.Coordinator);
        store.Rest();

        Assert.Equal([2, 2, 2, 2], store.Leaves.Select(leave => leave.Request));
        store.Engine.BringBack(0);
        store.Engine.BringBack(IEngine.Coordinator);
        store.AssertSound();
    }
}
