using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

public sealed class PriorityTests
{
    [Fact]
    public void Eight_urgent_bags_leave_within_a_minute_behind_six_hundred_which_are_hardly_later()
    {
        static (long Urgent, long Many) Run(bool withUrgent)
        {
            using var store = new Store(Layout.Paper, StrategyKind.Lean);
            for (var bag = 0; bag < 1216; bag++)
            {
                store.Arrive(
                    1,
                    bag % 152 == 77 ? "urgent"
                        : bag % 8 < 4 && bag < 1208 ? "many"
                        : "other",
                    $"I{(bag / 3 % 4) + 1}"
                );
            }

            store.RunFor(3_600_000);
            var beganMs = store.World.NowMs;
            var many = store.Request("many", 600);
            store.RunFor(60_000);
            var urgent = store.Call(
                new WorkloadRow(0, RowKind.Request)
                {
                    Flight = "urgent",
                    Count = withUrgent ? 8 : 0,
                    Priority = 1,
                }.ToCommand()
            );
            store.AssertSound();
            Assert.Equal((600, withUrgent ? 8 : 0), (store.View(many).Owed, urgent.Request.Owed));
            long Last(long request) =>
                store.Leaves.Where(leave => leave.Request == request).Select(leave => leave.TimeMs).DefaultIfEmpty().Max();
            return (Last(urgent.Request.Id) - beganMs - 60_000, Last(many) - beganMs);
        }

        var (alone, overtaken) = (Run(withUrgent: false), Run(withUrgent: true));

        Assert.InRange(overtaken.Urgent, 0, 60_000);
        Assert.InRange(overtaken.Many, 0, 1.15 * alone.Many);
    }

    [Fact]
    public void Higher_goes_first_and_at_equal_priority_a_fetch_does()
    {
        using var store = new Store(Pictures.OneArea, StrategyKind.Lean);
        var bags = store.Fill(3, "G");
        store.Fill(4);
        store.Pause();
        var low = store.Fetch(bags[0], "", priority: -1);
        var plain = store.Request(count: 1);
        var fetch = store.Fetch(bags[1], "");
        var high = store
            .Call(
                new WorkloadRow(0, RowKind.Request)
                {
                    Flight = "F",
                    Count = 1,
                    Priority = 2,
                }.ToCommand()
            )
            .Request.Id;

        store.Resume();

        store.AssertSound();
        Assert.Equal([high, fetch, plain, low], store.Leaves.Select(leave => leave.Request));
    }

    [Fact]
    public void An_urgent_bag_that_is_cut_off_does_not_keep_breaking_off_the_work_on_others()
    {
        using var store = new Store(Pictures.OneArea, StrategyKind.Lean);
        store.Adopt("shut-in", new Cell(1, 4), "urgent");
        store.Block(new Cell(1, 4));
        store.Fill(10);
        store.Call(new WorkloadRow(0, RowKind.Request) { Flight = "urgent", Priority = 1 }.ToCommand());
        store.RunFor(1_000);
        var drops = store.Areas.Single().Draft.Drops;

        store.Request();
        store.RunUntil(() => store.Leaves.Count == 10);

        Assert.Single(store.Events, happened => happened.Heard?.Note.DeadEnd is not null);
        Assert.Equal(drops, store.Areas.Single().Draft.Drops);
    }

    [Fact]
    public void A_low_priority_does_not_wait_for_ever_behind_newer_work()
    {
        using var store = new Store(Layout.Paper, StrategyKind.Lean);
        var cells = Enumerable.Range(0, 150).Select(place => new Cell(2 + (place % 25), 2 + (place / 25))).ToList();
        cells.ForEach(cell => store.Adopt($"{cell}", cell));
        store.Adopt("low", new Cell(1, 10));
        store.Pause();
        var low = store.Fetch("low", "", priority: -5);
        cells.ForEach(cell => store.Fetch($"{cell}", "", priority: 1));

        store.Resume();

        store.AssertSound();
        Assert.InRange(store.Leaves.FindIndex(leave => leave.Request == low), 10, 50);
    }
}
