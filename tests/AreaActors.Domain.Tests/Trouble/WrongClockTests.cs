using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Simulation.Engines;

namespace AreaActors.Domain.Tests;

public sealed class WrongClockTests
{
    private const long TwoDaysMs = 2 * 24 * 3_600_000;

    [Theory]
    [InlineData(0)]
    [InlineData(IEngine.Coordinator)]
    public void A_packet_from_a_fast_clock_does_not_stop_the_time_of_who_hears_it(int machine)
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live);
        store.Fill(3);

        store.Engine.MachineOf(machine).Handle(new Mail { Packet = new Packet { SentMs = TwoDaysMs } }, store.World.NowMs);
        store.Request();
        store.RunFor(60_000);

        Assert.Equal(3, store.Leaves.Count);
        store.AssertSound();
    }

    [Fact]
    public void A_clock_that_is_a_little_ahead_is_followed_so_that_no_effect_comes_before_its_cause()
    {
        var area = new Area(Pictures.OneArea, 0, Store.Live);

        area.Handle(new Mail { Packet = new Packet { SentMs = 5_400 } }, 5_000);

        Assert.Equal(5_400, area.NowMs);
    }

    [Fact]
    public void A_start_that_is_days_later_forgets_no_key_that_a_caller_may_still_be_repeating()
    {
        var call = new Mail
        {
            Call = new Call { Key = "scan", Command = new WorkloadRow(0, RowKind.Request) { Flight = "F" }.ToCommand() },
        };
        var (first, next) = (new Coordinator(Pictures.OneArea, Store.Live), new Coordinator(Pictures.OneArea, Store.Live));
        first.Handle(call, 0);
        next.Replay(first.TakeCommit().Entry!);

        next.Activate(TwoDaysMs);
        next.Decide(TwoDaysMs + 3_600_000);
        next.Handle(call, TwoDaysMs + 3_600_000);

        Assert.Equal(1, next.Ledger.LastRequest);
        next.Decide(2 * TwoDaysMs);
        Assert.Equal(0, next.Ledger.Keys.Count);
    }

    [Fact]
    public void A_new_owner_does_not_keep_the_time_of_one_whose_clock_was_fast()
    {
        var area = new Area(Pictures.OneArea, 0, Store.Live);
        area.Replay(new JournalEntry { TimeMs = TwoDaysMs });

        area.Activate(5_000);

        Assert.Equal(5_000, area.NowMs);
    }
}
