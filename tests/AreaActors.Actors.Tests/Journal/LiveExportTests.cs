using AreaActors.Actors.Databases;
using AreaActors.Histories;
using AreaActors.Verification.Judging;

namespace AreaActors.Actors.Tests;

public sealed class LiveExportTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_work_that_a_running_store_has_left_is_open_and_no_fault()
    {
        await using var node = await TestNode.StartAsync(scratch.Db);
        await node.FillAsync("F", 2);
        Assert.Null(StoredHistory.Read(Database.Parse(scratch.Db)).CutMs);
        await Retry.ValueAsync(() => node.Store.PauseAsync(key: "pause"));
        await node.QueueAsync("G", 1);

        var history = StoredHistory.Read(Database.Parse(scratch.Db));

        var verdict = Verifier.Check(history.Layout, history.Workload, history.Trace, cutMs: history.CutMs);
        Assert.Empty(verdict.Faults);
        Assert.Equal((true, 1), (verdict.Figures.IsCut, verdict.Figures.BagsStillQueued));
    }

    public void Dispose() => scratch.Dispose();
}
