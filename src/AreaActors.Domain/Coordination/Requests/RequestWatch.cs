using AreaActors.Domain.Coordination.Alarms;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>
/// Raises an alarm for a request that has got no bag for too long. Time in a pause of the whole store does not count, and a new
/// coordinator counts afresh.
/// </summary>
internal sealed class RequestWatch(Machine coordinator, Layout layout, Ledger ledger, AlarmList alarms, RequestWaits waits)
{
    /// <summary>One cause can delay hundreds of requests. The oldest are enough to show it.</summary>
    private const int MostAlarms = 20;
    private const int ChecksInOneWait = 5;

    private Dictionary<long, (int Delivered, long SinceMs)> progress = [];

    public long WakeAtMs { get; private set; } = Machine.Never;

    private IEnumerable<Alarm> Standing => alarms.Standing(Alarm.Types.Kind.LongWait).Where(alarm => alarm.Request != 0);

    public void Check()
    {
        if (ledger.Notices.AlarmCounts[(int)Alarm.Types.Kind.LongWait] > 0)
        {
            alarms.Clear(
                Standing.Where(alarm =>
                    ledger.Requests.GetValueOrDefault(alarm.Request) is not { IsFinished: false } request
                    || request.Delivered.Count != alarm.Delivered
                    || ledger.Sequences.WaitsForOpening(request)
                )
            );
        }

        if (
            coordinator.Settings.LongestWaitMs is not { } longestMs
            || ledger.OpenRequests.Count == 0
            || ledger.Paused.Count == layout.Areas.Count
        )
        {
            progress.Clear();
            WakeAtMs = Machine.Never;
        }
        else if (WakeAtMs == Machine.Never || coordinator.NowMs >= WakeAtMs)
        {
            WakeAtMs = coordinator.NowMs + Math.Max(1, longestMs / ChecksInOneWait);
            RaiseForThoseSince(coordinator.NowMs - longestMs);
        }
    }

    private void RaiseForThoseSince(long timeMs)
    {
        var requests = ledger.OpenRequests.Select(id => ledger.Requests[id]).ToList();
        requests.RemoveAll(ledger.Sequences.WaitsForOpening);
        progress = requests.ToDictionary(
            request => request.Id,
            request =>
                progress.TryGetValue(request.Id, out var seen) && seen.Delivered == request.Delivered.Count
                    ? seen
                    : (request.Delivered.Count, coordinator.NowMs)
        );
        var alarmed = Standing.Select(alarm => alarm.Request).ToHashSet();
        foreach (
            var request in requests
                .Where(request => progress[request.Id].SinceMs <= timeMs && !alarmed.Contains(request.Id))
                .Take(MostAlarms - alarmed.Count)
        )
        {
            var wanted = request.IsFetch ? $"bag {request.Bag}" : $"flight {request.Flight}";
            alarms.Raise(
                new Alarm
                {
                    Cause = Alarm.Types.Kind.LongWait,
                    Request = request.Id,
                    Delivered = request.Delivered.Count,
                    Bag = request.Bag,
                    Text =
                        $"R{request.Id}, for {wanted}, has got no bag for too long. "
                        + $"{waits.Of(request) ?? "Look it up to see what it waits for."} Mend that, or cancel it.",
                }
            );
        }
    }
}
