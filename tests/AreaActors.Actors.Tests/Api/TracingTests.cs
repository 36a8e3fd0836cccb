using System.Collections.Concurrent;
using System.Diagnostics;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

public sealed class TracingTests : IClassFixture<PostgresServer>, IDisposable
{
    private const string Write = "journal write";

    private readonly Scratch scratch = new();
    private readonly ActivityTraceId trace = ActivityTraceId.CreateRandom();
    private readonly ConcurrentQueue<Activity> spans = new();
    private readonly PostgresServer postgres;
    private readonly ActivityListener listener;

    public TracingTests(PostgresServer postgres)
    {
        this.postgres = postgres;
        listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == ShuttleStoreServices.ActivitySourceName,
            Sample = (ref options) =>
                options.Parent.TraceId == trace ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
    }

    [Fact]
    public async Task A_call_and_its_write_join_the_callers_trace_which_is_not_journalled()
    {
        await using var node = await TestNode.StartAsync(scratch.Db);
        using var caller = StartCaller();

        var first = await node.Store.OnBehalfOf("wms").StoreAsync("T1", "F", "I1", key: "once");

        Assert.Same(caller, Activity.Current);
        var call = Assert.Single(ChildrenOf(caller));
        Assert.Equal(("change Arrive", "T1"), (call.OperationName, call.GetTagItem("areaactors.bag")));
        Assert.Equal(Write, Assert.Single(ChildrenOf(call)).OperationName);

        // A block waits for its area, so the coordinator journals the call itself.
        await node.Store.BlockAsync(new Cell(10, 4), key: "block");
        Assert.Equal(2, ChildrenOf(ChildrenOf(caller)[^1]).Count);
        Assert.Equal(first, await node.Store.StoreAsync("T1", "F", "I1", key: "once"));
        await node.Store.GetBagAsync("unknown");
        Assert.Equal("NotFound", ChildrenOf(caller)[^1].GetTagItem("areaactors.refusal"));
        Assert.Empty(ChildrenOf(ChildrenOf(caller)[^1]));
        await node.Store.ListAlarmsAsync();
        await node.Store.StoreAsync("T2", "F", "I1", key: "");
        Assert.Equal(
            [("look up Alarms", null), ("change Arrive", "Invalid")],
            ChildrenOf(caller)[^2..].Select(span => (span.OperationName, span.GetTagItem("areaactors.refusal") as string))
        );

        using var connection = Database.Parse(scratch.Db).Connect();
        var journal = string.Concat(new JournalReader(connection, MachineId.Coordinator).Page(1, 1000).Select(row => row.Entry));
        Assert.Contains("once", journal);
        Assert.DoesNotContain($"{trace}", journal);
    }

    [PostgresFact]
    public async Task The_write_joins_the_trace_of_a_call_on_another_node()
    {
        var url = postgres.NewDatabase();
        string[] addresses = [$"127.0.0.1:{FreePorts.Next()}", $"127.0.0.1:{FreePorts.Next()}"];
        Task<TestNode> StartAsync(string address) => TestNode.StartAsync(url, options =>
            {
                (options.Cluster.Address, options.CallTimeout) = (address, TimeSpan.FromSeconds(3));
                options.Cluster.Seeds.Add(addresses[0]);
            });
        await using var first = await StartAsync(addresses[0]);
        await first.StatusAsync();
        await using var second = await StartAsync(addresses[1]);
        await second.StatusAsync();

        using var caller = StartCaller();
        await Retry.ValueAsync(() => second.Store.StoreAsync("T1", "F", "I1", key: "once"));

        Assert.True(first.HasLogged("T1") && !second.HasLogged("T1"));
        Assert.Contains(ChildrenOf(caller).SelectMany(ChildrenOf), span =>
            span is { OperationName: Write, TraceStateString: "wms=7" }
        );
    }

    public void Dispose()
    {
        listener.Dispose();
        scratch.Dispose();
    }

    private Activity StartCaller()
    {
        var caller = new Activity("caller") { TraceStateString = "wms=7" };
        return caller.SetParentId(trace, ActivitySpanId.CreateRandom(), ActivityTraceFlags.Recorded).Start();
    }

    private List<Activity> ChildrenOf(Activity parent) =>
        [.. spans.Where(span => span.TraceId == trace && span.ParentSpanId == parent.SpanId)];
}
