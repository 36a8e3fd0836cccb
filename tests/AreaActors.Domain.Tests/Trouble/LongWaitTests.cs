using AreaActors.Domain.Areas;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Tests;

public sealed class LongWaitTests
{
    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void An_old_request_does_not_wait_for_ever_behind_newer_fetches(StrategyKind strategy)
    {
        using var store = new Store(Layout.Paper, strategy);
        var old = store.Fill(1, "OLD")[0];
        var others = store.Arrive(330, "G");
        store.RunFor(3_600_000);
        var area = store.Ledger.Bags[old].Area;
        var neighbours = others.FindAll(bag => store.Ledger.Bags[bag].Area == area);
        neighbours.Take(8).ToList().ForEach(bag => store.Fetch(bag));

        var (request, askedMs) = (store.Request("OLD"), store.World.NowMs);
        neighbours.Skip(8).ToList().ForEach(bag => store.Fetch(bag));
        store.RunFor(3_600_000);

        var leftMs = store.Leaves.Single(leave => leave.Request == request).TimeMs;
        Assert.InRange(leftMs - askedMs, 0, 240_000);
        Assert.InRange(store.Leaves[^1].TimeMs - askedMs, 480_000, long.MaxValue);
    }

    [Fact]
    public void A_hand_over_that_fails_may_end_others_while_crossings_are_planned()
    {
        var area = new Area(Pictures.TwoAreas, 0, new MachineSettings());
        var sender = new Sender(area.Draft);
        var reason = new EndsAll(sender);
        sender.Reasons.Add(reason);
        for (var i = 0; i < 3; i++)
        {
            sender.Ask(HandOver.For(HandOverReason.Overflow), null, area.State.Shape.InputCells[0], [Side.Right]);
        }

        sender.PlanCrossings(reason);

        Assert.Empty(area.State.HandOvers.Outgoing);
    }

    private sealed class EndsAll(Sender sender) : IHandOverReason
    {
        public bool Covers(HandOverReason reason) => true;

        public CrossingPlan PlanCrossing(OutgoingHandOver handOver) => CrossingPlan.Abandoned;

        public void Failed(HandOver terms, DeadEnd.Types.Kind cause) => sender.GiveUpAllButReleased();
    }
}
