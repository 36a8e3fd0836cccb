using AreaActors.Actors;
using AreaActors.Planning;

namespace AreaActors.Testing.Tests;

public sealed class ScriptedFaultTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly TestRig rig = new(
        new()
        {
            Picture = """
            Too.#
            oo.T.
            .....
            """,
            Bags = [("A", "F"), ("B", "F")],
        }
    );

    private IShuttleStore Store => rig.Store;

    [Fact]
    public async Task A_picture_puts_its_bags_on_their_cells()
    {
        var bags = (await Store.ListBagsAsync()).Value!.Items.ToDictionary(bag => bag.Id, bag => (bag.Flight, bag.Cell));

        Assert.Equal(6, bags.Count);
        Assert.Equal(
            [("F", new Cell(1, 3)), ("F", new Cell(4, 2)), ("other", new Cell(2, 2))],
            [bags["A"], bags["B"], bags["o-2-2"]]
        );
        Assert.Equal([new Cell(5, 3)], Store.Layout.Obstacles);
    }

    [Theory]
    [InlineData("T..\n...", "Name one for each")]
    [InlineData("x..\n...", "line 1, column 1")]
    [InlineData("...\n#.#", "two open cells")]
    public void A_wrong_picture_is_explained(string picture, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => new TestRig(new() { Picture = picture })).Message);

    [Fact]
    public void Wrong_names_are_explained()
    {
        static void Refused(string cause, Action action) =>
            Assert.Contains(cause, Assert.Throws<BadInputException>(action).Message);

        Refused("O1", () => rig.Jam("O7"));
        Refused("A1", () => rig.TakeAreaAway("A7", Minute));
        Refused("Faults: ", () => _ = new TestRig(new() { Faults = "loose" }));
        Refused("does not fit the layout", () => _ = new TestRig(new() { Picture = "...\n...", Layout = Store.Layout }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_stall_or_a_jam_holds_a_bag_until_the_host_unblocks_the_cell(bool isJam)
    {
        (isJam ? () => rig.Jam("O1") : (Action)(() => rig.StallNextMove("A")))();
        await Store.FetchAsync("A");
        await rig.RunUntilIdleAsync();

        var alarm = Assert.Single((await Store.ListAlarmsAsync()).Value!.Items);
        Assert.Equal((AlarmKind.ShuttleStalled, "A", isJam), (alarm.Kind, alarm.Bag, alarm.Cell == new Cell(5, 1)));
        Assert.Equal(BagState.Stored, await StateOfAsync("A"));
        await rig.VerifyAsync();

        await Store.UnblockAsync(alarm.Cell!.Value);
        await rig.VerifyAsync();
        Assert.Equal(BagState.Delivered, await StateOfAsync("A"));
    }

    [Fact]
    public async Task A_lost_answer_costs_the_time_out_and_the_change_stands()
    {
        var before = rig.Clock.GetTimestamp();
        rig.LoseNextAnswer();

        Assert.Equal(RefusalKind.Unavailable, (await Store.RequestAsync("F", 1, key: "k")).Refusal?.Kind);
        Assert.Equal(TimeSpan.FromSeconds(5), rig.Clock.GetElapsedTime(before));
        Assert.Equal("R1", (await Store.RequestAsync("F", 1, key: "k")).Value!.Id);
        Assert.Equal("R2", (await Store.RequestAsync("F", 1)).Value!.Id);
        await rig.VerifyAsync();
    }

    [Fact]
    public async Task While_the_database_is_away_calls_are_refused_and_work_waits()
    {
        await Store.FetchAsync("A");
        rig.TakeDatabaseAway(Minute);
        var announced = rig.Events.Count;
        await rig.AdvanceAsync(TimeSpan.FromSeconds(59));

        Assert.Contains("database is away", (await Store.GetStatusAsync()).Refusal!.Reason);
        Assert.Equal(announced, rig.Events.Count);
        await rig.RunUntilIdleAsync();
        Assert.Equal(BagState.Delivered, await StateOfAsync("A"));
        await rig.VerifyAsync();
    }

    [Fact]
    public async Task While_an_area_is_away_calls_are_taken_and_an_alarm_stands()
    {
        rig.TakeAreaAway("A1", Minute);
        Assert.True((await Store.RequestAsync("F")).Succeeded);
        await rig.AdvanceAsync(Minute / 2);

        Assert.Equal(AlarmKind.AreaAway, Assert.Single((await Store.ListAlarmsAsync()).Value!.Items).Kind);
        Assert.Null((await Store.GetStatusAsync()).Value!.Areas[0].Node);
        await rig.VerifyAsync();
        Assert.Equal(RequestState.Done, (await Store.GetRequestAsync("R1")).Value!.State);
    }

    [Fact]
    public async Task A_crash_at_any_moment_loses_nothing()
    {
        var first = await Store.RequestAsync("F", key: "k");
        var owner = rig.Run.Engine.SeatOf(0).Journal;
        for (var i = 0; i < 30; i++)
        {
            var writes = owner.Length;
            rig.Crash();
            await rig.AdvanceAsync(TimeSpan.FromMilliseconds(700));

            // A new owner's first act is a write.
            Assert.True(owner.Length > writes);
        }

        Assert.Equal(first, await Store.RequestAsync("F", key: "k"));
        await rig.VerifyAsync();
        Assert.Equal(BagState.Delivered, await StateOfAsync("A"));
    }

    [Fact]
    public async Task Verifying_finds_a_trace_that_breaks_a_rule()
    {
        await Store.FetchAsync("A");
        await rig.RunUntilIdleAsync();
        var trace = rig.Run.World.Trace;
        trace.RemoveAt(trace.FindIndex(record => record is { Kind: AreaActors.Files.Traces.TraceKind.Move, Bag: "A" }));

        Assert.Contains("The trace is faulty", (await Assert.ThrowsAsync<StoreTestException>(rig.VerifyAsync)).Message);
    }

    private async Task<BagState> StateOfAsync(string bag) => (await Store.GetBagAsync(bag)).Value!.State;
}
