using System.Diagnostics;
using AreaActors.Verification.Workloads;

namespace AreaActors.Benchmarks;

internal static class ServiceProbe
{
    /// <summary>
    /// The seconds until each of the nodes has acknowledged a change and found the coordinator and every area ready.
    /// Tries overlap, so that one which waits for its time-out does not hide the moment.
    /// </summary>
    public static async Task<double> SecondsUntilServedAsync(IEnumerable<ServeNode> nodes)
    {
        var clock = Stopwatch.StartNew();
        var seconds = await Task.WhenAll(
            nodes.Select(async node =>
            {
                var served = new TaskCompletionSource<double>(TaskCreationOptions.RunContinuationsAsynchronously);
                async Task TryAsync()
                {
                    var change = new WorkloadRow(0, RowKind.Request) { Flight = "no such flight" }.ToCall();
                    if (await Http.TrySendAsync(node.Url, change) is { Succeeded: true } && await node.IsReadyAsync())
                    {
                        served.TrySetResult(clock.Elapsed.TotalSeconds);
                    }
                }

                while (!served.Task.IsCompleted && clock.Elapsed < Wait.Patience)
                {
                    _ = TryAsync();
                    await Task.Delay(200);
                }

                return await served.Task.WaitAsync(TimeSpan.Zero);
            })
        );
        return seconds.Max();
    }
}
