using AreaActors.Actors;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;

namespace AreaActors.Testing.Tests;

public sealed class SeedTests
{
    private static readonly TestRigOptions Faulty = new() { Faults = "all" };

    [Fact]
    public async Task A_host_that_forgets_its_key_passes_without_faults_and_fails_under_a_few()
    {
        using var folder = new TempFolder();
        await TestRig.ForSeedsAsync(new(), 3, rig => PickTwoAsync(rig, forgetsKey: true));

        var failure = await Assert.ThrowsAsync<StoreTestException>(() =>
            TestRig.ForSeedsAsync(Faulty, 1000, rig => PickTwoAsync(rig, forgetsKey: true), folder.FullName)
        );

        Assert.InRange(failure.Faults.Count, 1, 3);
        Assert.Contains($"Seed = {failure.Seed}, OnlyFaults = [\"{failure.Faults[0]}\"", failure.Message);
        var again = new TestRig(Faulty with { Seed = failure.Seed!.Value, OnlyFaults = failure.Faults });
        var repeated = await Assert.ThrowsAsync<Xunit.Sdk.EqualException>(() =>
            again.RunAsync(() => PickTwoAsync(again, forgetsKey: true))
        );
        Assert.Equal(failure.InnerException!.Message, repeated.Message);

        var layout = Layout.Read(folder.PathOf("layout.json"));
        var saved = Verifier.Check(
            layout,
            WorkloadFile.Read(folder.PathOf("workload.csv"), layout),
            TraceFile.Read(folder.PathOf("trace.jsonl"))
        );
        Assert.True(saved is { IsSound: true, Figures.BagsOut: > 2 });
    }

    [Fact]
    public async Task The_mended_host_passes_a_thousand_seeds_in_which_every_healing_kind_fires()
    {
        var fired = new HashSet<FaultKind>();

        await TestRig.ForSeedsAsync(Faulty, 1000, async rig =>
        {
            await PickTwoAsync(rig);
            fired.UnionWith(FiredIn(rig));
        });

        Assert.Equal(FaultKinds.Healing, fired.Order());
    }

    [Fact]
    public async Task Every_lasting_kind_fires_and_the_store_does_what_it_still_can()
    {
        var fired = new HashSet<FaultKind>();

        await TestRig.ForSeedsAsync(new() { Faults = "all,lasting" }, 40, async rig =>
        {
            for (var i = 0; i < 12; i++)
            {
                await rig.Store.StoreAsync($"B{i}", "F", "I1");
                await rig.AdvanceAsync(TimeSpan.FromSeconds(10));
            }

            await rig.Store.RequestAsync("F");
            fired.UnionWith(FiredIn(rig));
        });

        Assert.Empty(FaultKinds.Lasting.Except(fired));
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_run_and_another_seed_another()
    {
        static async Task<IReadOnlyList<StoreEvent>> RunAsync(long seed)
        {
            var rig = new TestRig(Faulty with { Seed = seed });
            await rig.RunAsync(() => PickTwoAsync(rig));
            return rig.Events;
        }

        Assert.Equal(await RunAsync(7), await Task.Run(() => RunAsync(7)));
        Assert.NotEqual(await RunAsync(7), await RunAsync(8));
    }

    [Fact]
    public async Task A_failure_that_needs_two_faults_shrinks_to_those()
    {
        static async Task TryEachTwiceAsync(TestRig rig)
        {
            for (var i = 0; i < 10; i++)
            {
                Task<StoreResult<BagInfo>> TryAsync() => rig.Store.StoreAsync($"B{i}", "F", "I1", key: $"{i}");
                Assert.True((await TryAsync()).Succeeded || (await TryAsync()).Succeeded);
            }
        }

        var failure = await Assert.ThrowsAsync<StoreTestException>(() =>
            TestRig.ForSeedsAsync(new() { Faults = "lose" }, 200, TryEachTwiceAsync)
        );

        Assert.Equal(2, failure.Faults.Count);
        Assert.All(failure.Faults, fault => Assert.Matches("^lose: the (call|answer) to store B", fault));
    }

    [Fact]
    public async Task A_failure_that_needs_no_fault_or_does_not_repeat_says_so()
    {
        var runs = 0;
        async Task<string> MessageAsync(Func<bool> fails) =>
            (await Assert.ThrowsAsync<StoreTestException>(() => TestRig.ForSeedsAsync(Faulty, 1, async rig =>
                    {
                        await PickTwoAsync(rig);
                        Assert.False(fails());
                    }))).Message;

        Assert.Contains("without any seeded fault", await MessageAsync(() => true));
        Assert.Contains("not when it was run again", await MessageAsync(() => runs++ == 0));
    }

    private static IEnumerable<FaultKind> FiredIn(TestRig rig) => FaultKinds.All.Where(kind => rig.Run.Dice.Fired[(int)kind] > 0);

    private static async Task PickTwoAsync(TestRig rig, bool forgetsKey = false)
    {
        var host = new Picker(rig.Store, rig.Clock, forgetsKey);
        await Task.WhenAll(Enumerable.Range(1, 5).Select(tote => host.ReceiveAsync($"T{tote}", "bolts")));
        await host.PickAsync("order 1", "bolts", totes: 2);
        await rig.RunUntilIdleAsync();

        Assert.Equal(2, rig.Events.Count(happened => happened.Kind == StoreEventKind.BagDelivered));
    }
}
