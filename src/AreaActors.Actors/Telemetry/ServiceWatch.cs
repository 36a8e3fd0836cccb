using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Telemetry;

/// <summary>After the loss of a node or of the database, logs the moment at which every part answers again.</summary>
internal sealed class ServiceWatch(ILogger logger)
{
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(250);

    private readonly Channel<long> interruptions = Channel.CreateUnbounded<long>();

    public void Interrupted() => interruptions.Writer.TryWrite(Stopwatch.GetTimestamp());

    public async Task RunAsync(Func<Task<bool>> isReady, CancellationToken stopping)
    {
        await foreach (var since in interruptions.Reader.ReadAllAsync(stopping))
        {
            // One that comes during a check may have come after some part answered.
            while (!await isReady() | interruptions.Reader.TryRead(out _))
            {
                await Task.Delay(Pace, stopping);
            }

            logger.ServiceBack(Math.Round(Stopwatch.GetElapsedTime(since).TotalSeconds, 1));
        }
    }
}
