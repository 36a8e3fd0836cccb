using System.Diagnostics;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Benchmarks;

/// <summary>Each client sends changes with idempotency keys, one after another: bags, rebookings and requests.</summary>
internal static class CallRateBenchmark
{
    private const int Clients = 32;

    public static async Task RunAsync(int seconds)
    {
        using var folder = new WorkFolder(Layout.Paper);
        using var node = new ServeNode(folder, folder.PathOf("store.db"), speed: 1);

        // No floor loads bags as fast as they come here.
        node.Settings["ShuttleStore__MaxQueueLength"] = "10000000";
        await node.StartAsync();
        var (client, timings, clock) = (new StoreClient(node.Url), new Timings(), Stopwatch.StartNew());
        await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async number =>
                {
                    foreach (var row in Rows(number, folder.Layout).TakeWhile(_ => clock.Elapsed.TotalSeconds < seconds))
                    {
                        var started = Stopwatch.GetTimestamp();
                        await client.DemandAsync(row.ToCall());
                        timings.AddSince(started);
                    }
                })
        );
        Console.WriteLine(
            $"{timings.Count / clock.Elapsed.TotalSeconds:N0} acknowledged calls a second from {Clients} clients, from a cold start: {timings}"
        );
        Console.WriteLine(
            $"{client.Unavailable + client.Unanswered} calls were repeated. The store used {node.Process.ProcessorTime.TotalSeconds:F1} s of processor time."
        );
    }

    private static IEnumerable<WorkloadRow> Rows(int client, Layout layout)
    {
        for (var flight = 0; ; flight++)
        {
            for (var i = 0; i < 18; i++)
            {
                yield return new(0, RowKind.Arrive)
                {
                    Bag = $"{client}-{flight}-{i}",
                    Flight = $"F{client}-{flight}",
                    Input = layout.Inputs[i % layout.Inputs.Count].Id,
                };
            }

            yield return new(0, RowKind.Rebook) { Bag = $"{client}-{flight}-0", Flight = $"F{client}-{flight + 1}" };
            yield return new(0, RowKind.Request) { Flight = $"F{client}-{flight}" };
        }
    }
}
