using AreaActors.Domain.Areas;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Kind = AreaActors.Domain.Protocol.JointStep.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>Work that no area can do alone.</summary>
public sealed class JointPlanTests
{
    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void Others_make_way_across_a_border_for_a_bag_that_is_shut_in(StrategyKind strategy)
    {
        using var store = ShutIn(strategy, settings: null);

        store.Request();
        store.AssertSound();

        Assert.Equal(["O3", "O3", "O3"], store.Leaves.Select(leave => leave.Port));
        Assert.Contains(store.Events, happened => happened.Told?.Note.JointStep is { Succeeded: true });
    }

    [Fact]
    public void A_queue_reaches_its_own_areas_storage_by_way_of_a_full_neighbour()
    {
        using var store = new Store(Pictures.Draw("...|...", "...|...", "...|...", "OI=|I=O"));
        store.Fill(6, input: "I2");
        store.Block(new(1, 2), new(2, 2), new(3, 2));

        store.Fill(2);

        Assert.Equal((0, 8), (store.Status.Queued, store.Status.Stored));
        store.Request();
        store.AssertSound();
    }

    [Fact]
    public void Where_no_plan_exists_no_area_is_stopped()
    {
        using var store = new Store(Pictures.Draw("...|...", "O=I|==O"));
        store.Adopt("in-the-way", new Cell(2, 2), "G");
        store.Adopt("shut-in", new Cell(1, 2));
        store.Adopt("behind", new Cell(3, 2), "G");
        store.Block(new(1, 1), new(2, 1), new(3, 1), new(4, 1), new(5, 1));

        store.Request();
        store.Rest();

        Assert.Equal(
            [Kind.Look],
            store.Events.Select(happened => happened.Told?.Note.JointStep?.Action).OfType<Kind>().Distinct()
        );
    }

    [Fact]
    public void Areas_that_stand_still_go_back_to_work_when_the_coordinator_is_away()
    {
        using var store = ShutIn(StrategyKind.Lean, Store.Live);
        store.Request();
        store.RunUntil(() => store.Events.Any(happened => happened.Heard?.Note.JointStep is { Action: Kind.Run }));
        store.Arrive(1, "H", "I2");

        store.Engine.TakeAway(IEngine.Coordinator);
        var ends = store.Events.Count(happened => happened.Told?.Note.JointAnswer is { Failed: true });
        store.RunFor(new Waits(store.World.Layout, Store.Live).StillWithoutWordMs + 1_000);

        Assert.InRange(store.Events.Count(happened => happened.Told?.Note.JointAnswer is { Failed: true }), ends + 2, ends + 3);
        store.Engine.BringBack(IEngine.Coordinator);
        store.Unblock(new(6, 1), new(2, 1));
        store.AssertSound();
    }

    [Fact]
    public void A_look_for_another_plan_does_not_keep_an_area_standing_still()
    {
        var area = new Area(Pictures.OneArea, 0, Store.Live);
        void Tell(int number, long plan, Kind action, long nowMs)
        {
            var note = new Note
            {
                JointStep = new JointStep { Plan = plan, Action = action },
            };
            area.Handle(
                new Mail
                {
                    Packet = new Packet { FirstNote = number, Notes = { note } },
                },
                nowMs
            );
            area.Decide(nowMs);
        }

        Tell(1, plan: 1, Kind.StandStill, 0);
        Tell(2, plan: 2, Kind.Look, area.Draft.Waits.StillWithoutWordMs - 1);
        area.Decide(area.Draft.Waits.StillWithoutWordMs);

        Assert.True(area.TakeCommit().Entry!.Events[^1].Told.Note.JointAnswer is { Plan: 1, Failed: true });
    }

    /// <summary>Only the third area has an open output, and bags of another flight stand in the one passage to it.</summary>
    private static Store ShutIn(StrategyKind strategy, MachineSettings? settings)
    {
        var store = new Store(Pictures.Draw("....|...|....", "=OI=|IO=|==O="), strategy, settings);
        foreach (var (flight, x) in new[] { ("F", 3), ("G", 4), ("G", 5), ("G", 6), ("F", 8), ("F", 9) })
        {
            store.Adopt($"at{x}", new Cell(x, 2), flight);
        }

        store.Block(new(6, 1), new(2, 1));
        return store;
    }
}
