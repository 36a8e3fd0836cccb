using System.Diagnostics;
using AreaActors.Files.Workloads;

namespace AreaActors.TestSupport;

internal static class ServiceProbe
{
    /// <summary>The probe's change is a request for this flight, which has no bags.</summary>
    public const string Flight = "no such flight";

    // Longer than a node keeps its last word on readiness, which would be from before the fault.
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// The seconds until each of the nodes has acknowledged a change and found the coordinator and every area ready.
    /// Tries overlap, so that one which waits for its time-out does not hide the moment.
    /// </summary>
    public static async Task<double> SecondsUntilServedAsync(IEnumerable<ServeNode> nodes, Func<Task<bool>>? alsoHolds = null)
    {
        var clock = Stopwatch.StartNew();
        var seconds = await Task.WhenAll(
            nodes.Select(async node =>
            {
                var served = new TaskCompletionSource<double>(TaskCreationOptions.RunContinuationsAsynchronously);
                async Task TryAsync()
                {
                    var change = new WorkloadRow(0, RowKind.Request) { Flight = Flight }.ToCall();
                    if (
                        await Http.TrySendAsync(node.Url, change) is { Succeeded: true }
                        && await node.IsReadyAsync()
                        && (alsoHolds is null || await alsoHolds())
                    )
                    {
                        served.TrySetResult(clock.Elapsed.TotalSeconds);
                    }
                }

                while (await Task.WhenAny(served.Task, Task.Delay(Pace)) != served.Task)
                {
                    _ = clock.Elapsed < Wait.Timeout ? TryAsync() : throw new TimeoutException($"{node.Url} stays away.");
                }

                return await served.Task;
            })
        );
        return seconds.Max();
    }
}
