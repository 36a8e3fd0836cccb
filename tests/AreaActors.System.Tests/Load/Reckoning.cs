using System.Runtime.CompilerServices;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;

namespace AreaActors.SystemTests;

/// <summary>Holds all that a load was told, in answers and in the stream, against what the store's journal says.</summary>
internal static class Reckoning
{
    private const int CallsRepeated = 100;

    /// <summary>
    /// Finishes the load, which empties the store, and checks everything since the store was made. Gives a line for the test's
    /// output.
    /// </summary>
    public static async Task<string> AccountForEverythingAsync(
        this MixedLoad load,
        WorkFolder folder,
        string database,
        Launcher? launcher = null,
        [CallerMemberName] string name = ""
    )
    {
        var status = await load.FinishAsync();
        Exchange[] exchanges = [.. load.Exchanges];
        await KeysGiveTheFirstAnswerAsync(load.Client, exchanges);

        var export = await Export.VerifiedAsync(folder, database, name, launcher);
        EachCallTookEffectOnce(exchanges, export);
        EveryBagCameAndLeft(exchanges, export, status);
        await EveryRequestIsOverAsync(load.Client, exchanges, export);
        await TheStreamToldItAllOnceAsync(load, exchanges, export, status);
        return $"{exchanges.Length} calls, {status.Delivered} bags, {export.Trace.Count} trace records, {status.LastEvent} events over {load.Stream.Streams} streams; "
            + $"{load.Client.Unavailable} tries got 503 and {load.Client.Unanswered} no answer.";
    }

    private static async Task KeysGiveTheFirstAnswerAsync(StoreClient client, Exchange[] exchanges) =>
        await Parallel.ForEachAsync(
            exchanges.Where((_, i) => i % (1 + (exchanges.Length / CallsRepeated)) == 0),
            async (exchange, cancellation) =>
            {
                var again = await client.SendAsync(exchange.Call, cancellation);
                Assert.Equal(exchange.Answer.Status, again.Status);
                Assert.Equal(Gist(exchange.Answer), Gist(again));
            }
        );

    private static string Gist(HttpAnswer answer) => answer.Succeeded ? answer.Text : answer.Json["detail"]!.GetValue<string>();

    private static void EachCallTookEffectOnce(Exchange[] exchanges, Export export)
    {
        // A refused fetch is a row too, which is owed nothing.
        var rows = export.Rows.Select(row => row with { TimeMs = 0, Line = 0 }).ToList();
        Same(
            "calls and exported rows",
            exchanges
                .Where(exchange => exchange.Answer.Succeeded || exchange.Row.Kind == RowKind.Fetch)
                .Select(exchange => exchange.Row),
            OneForEachCall(rows).Where(row => row.Flight != ServiceProbe.Flight)
        );

        var requests = rows.Where(row => row.Kind is RowKind.Request or RowKind.Fetch).ToList();
        Assert.All(exchanges.Where(exchange => exchange.Opened is not null), exchange =>
            Assert.Equal(exchange.Row, requests[(int)exchange.Opened! - 1])
        );
    }

    /// <summary>While an area is away, a cancel takes effect in parts, each a row with a count.</summary>
    private static IEnumerable<WorkloadRow> OneForEachCall(List<WorkloadRow> rows) =>
        rows.Where(row => !IsPartOfCancel(row))
            .Concat(rows.Where(IsPartOfCancel).Select(row => row with { Count = null }).Distinct());

    private static bool IsPartOfCancel(WorkloadRow row) => row is { Kind: RowKind.Cancel, Count: not null };

    private static void EveryBagCameAndLeft(Exchange[] exchanges, Export export, StatusSeen status)
    {
        var bags = Accepted(exchanges, RowKind.Arrive).Select(row => row.Bag).ToList();
        Assert.NotEmpty(bags);
        Assert.Equal((0, bags.Count), (status.Stored, status.Delivered));
        Same(
            "bags brought and bags loaded",
            bags,
            export.Trace.Where(record => record.Kind == TraceKind.Enter).Select(record => record.Bag)
        );
        Same("bags brought and bags unloaded", bags, Leaves(export).Select(record => record.Bag));
    }

    private static async Task EveryRequestIsOverAsync(StoreClient client, Exchange[] exchanges, Export export)
    {
        var bagsOf = Leaves(export).ToLookup(record => record.Request, record => record.Bag);
        await Parallel.ForEachAsync(exchanges.Select(exchange => exchange.Opened).OfType<long>(), async (number, cancellation) =>
        {
            var request = (await client.DemandAsync(HttpCall.Get($"/v1/requests/R{number}"), cancellation)).Json;
            Assert.NotEqual("open", request["state"]!.GetValue<string>());
            Assert.Equal(bagsOf[number].Count(), request["owed"]!.GetValue<int>());
            Same($"R{number} and the trace", request["delivered"]!.AsArray().GetValues<string>(), bagsOf[number]);
        });
    }

    private static async Task TheStreamToldItAllOnceAsync(MixedLoad load, Exchange[] exchanges, Export export, StatusSeen status)
    {
        await load.Stream.ReachAsync(status.LastEvent);
        EventSeen[] events = [.. load.Stream.Events];
        Assert.Equal(Enumerable.Range(1, (int)status.LastEvent).Select(id => (long)id), events.Select(seen => seen.Id));

        var ofType = events.ToLookup(seen => seen.Type);
        Same(
            "arrivals and their events",
            Accepted(exchanges, RowKind.Arrive).Select(row => (row.Bag, row.Flight)),
            ofType["bagQueued"].Select(seen => (seen.Bag!, seen.Flight!))
        );
        Same(
            "loadings and their events",
            Accepted(exchanges, RowKind.Arrive).Select(row => row.Bag),
            ofType["bagStored"].Select(seen => seen.Bag!)
        );
        Same(
            "rebookings and their events",
            Accepted(exchanges, RowKind.Rebook).Select(row => (row.Bag, row.Flight)),
            ofType["bagRebooked"].Select(seen => (seen.Bag!, seen.Flight!))
        );
        Same(
            "requests and their events",
            exchanges.Select(exchange => exchange.Opened).OfType<long>().Select(number => $"R{number}"),
            ofType["requestOpened"].Where(seen => seen.Flight != ServiceProbe.Flight).Select(seen => seen.Request!)
        );
        Same(
            "deliveries and their events",
            Leaves(export).Select(record => (record.Bag, $"R{record.Request}")),
            ofType["bagDelivered"].Select(seen => (seen.Bag!, seen.Request!))
        );
        Assert.Equal(Accepted(exchanges, RowKind.Block).Count(), ofType["cellBlocked"].Count());
        Assert.Empty(ofType["floorContradicted"]);

        // An event that was sent before it was safe would be missing or different now.
        await using var afresh = new EventRecorder(load.Client);
        await afresh.ReachAsync(status.LastEvent);
        Assert.Equal(events, afresh.Events);
    }

    private static IEnumerable<WorkloadRow> Accepted(Exchange[] exchanges, RowKind kind) =>
        exchanges.Where(exchange => exchange.Answer.Succeeded && exchange.Row.Kind == kind).Select(exchange => exchange.Row);

    private static IEnumerable<TraceRecord> Leaves(Export export) => export.Trace.Where(record => record.Kind == TraceKind.Leave);

    /// <summary>The same items, each as often, in any order.</summary>
    private static void Same<T>(string what, IEnumerable<T> first, IEnumerable<T> second)
        where T : notnull
    {
        var differences = first
            .Select(item => (Item: item, Count: 1))
            .Concat(second.Select(item => (Item: item, Count: -1)))
            .AggregateBy(pair => pair.Item, 0, (sum, pair) => sum + pair.Count)
            .Where(pair => pair.Value != 0)
            .Select(pair => $"{Math.Abs(pair.Value)} more in the {(pair.Value > 0 ? "first" : "second")}: {pair.Key}")
            .ToList();
        Assert.True(differences.Count == 0, $"These differ: {what}.\n{string.Join('\n', differences.Take(10))}");
    }
}
