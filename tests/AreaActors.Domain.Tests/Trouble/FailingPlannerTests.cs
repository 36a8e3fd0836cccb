using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class FailingPlannerTests
{
    [Fact]
    public void An_area_whose_planner_throws_takes_reports_and_calls_raises_one_alarm_and_recovers()
    {
        var strategy = new Breakable();
        var layout = Pictures.Draw(".....|.....", ".....|.....", "I===O|I===O");
        using var store = new Store(layout, strategy, Store.Live) { ExpectsPlannerFailures = true };
        store.Fill(3, "F", "I1");
        store.Fill(2, "F", "I2");
        store.Arrive(1, "G", "I1");
        var load = store.RunUntilReleased(order => order.Action == Order.Types.Kind.Load);

        strategy.IsBroken = true;
        var request = store.Request(count: 2);
        store.Block(new Cell(5, 3));
        store.Rest();

        Assert.Contains("out of order", Assert.Single(store.Announced(Topic.PlannerFailed)).Text);
        Assert.Contains(store.Announced(Topic.BagStored), stored => stored.Bag == load.Bag);
        Assert.Equal([new Cell(5, 3)], store.World.Floor.Blocked);
        Assert.Equal(["O2", "O2"], store.Leaves.Select(leave => leave.Port));
        Assert.Equal(RequestView.Types.Kind.Done, store.View(request).Stage);
        Assert.Contains("planner of area A1 has failed", Assert.Single(store.Waiting));
        Assert.Equal(RequestView.Types.Kind.Cancelled, store.Cancel(store.Request()).Request.Stage);

        strategy.IsBroken = false;
        store.Unblock(new Cell(5, 3));
        store.Request();
        store.AssertSound();
        Assert.Equal(5, store.Leaves.Count);
    }

    /// <summary>The paper's strategy, but the first area's can be made to throw.</summary>
    private sealed record Breakable() : StrategyChoice(StrategyKind.Paper)
    {
        public bool IsBroken { get; set; }

        public override Strategy CreateFor(AreaPlan plan) =>
            plan.Shape.Index == 0 ? new Throwing(plan, base.CreateFor(plan), this) : base.CreateFor(plan);
    }

    private sealed class Throwing(AreaPlan plan, Strategy sound, Breakable choice) : Strategy(plan)
    {
        public override bool NeedsRoad(int output) => Unless(sound.NeedsRoad(output));

        public override bool TryChooseRoad(int output, Demand demand, Road road) => sound.TryChooseRoad(output, demand, road);

        public override bool TryClear(ReadOnlySpan<int> cells) => sound.TryClear(cells);

        protected override bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path) =>
            Unless(Search.Find(Board, starts, goal, new UnitPrices(Grid), path) != PushSearch.NoPath);

        protected override int EntryPrice(int cell, int stepsSoFar) => stepsSoFar;

        private bool Unless(bool result) => choice.IsBroken ? throw new InvalidOperationException("It is out of order.") : result;
    }
}
