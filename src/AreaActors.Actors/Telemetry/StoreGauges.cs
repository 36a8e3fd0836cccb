using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using Akka.Actor;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Telemetry;

/// <summary>The state of the machines on this node, which are asked for it only when the meter is read.</summary>
internal sealed class StoreGauges(Layout layout, IReadOnlyDictionary<MachineId, IActorRef> machines)
{
    // One reading of the meter observes each instrument in turn, and all share one round of questions.
    private static readonly TimeSpan Freshness = TimeSpan.FromMilliseconds(100);

    // All are asked at once, so the last answer waits for the others.
    private readonly TimeSpan timeout = TimeSpan.FromMilliseconds(1000 + (2 * layout.Areas.Count));
    private readonly Lock gate = new();
    private List<(MachineId Id, Reply Reply)> answers = [];
    private long? askedAt;

    public static void Publish(Meter meter, Layout layout, IReadOnlyDictionary<MachineId, IActorRef> machines)
    {
        var gauges = new StoreGauges(layout, machines);
        meter.CreateObservableGauge("areaactors.queue.length", gauges.Queues, "{bag}", "Bags that wait at an input.");
        meter.CreateObservableGauge(
            "areaactors.area.stored",
            () => gauges.ByArea(area => area.Stored),
            "{bag}",
            "Bags on an area's grid."
        );
        meter.CreateObservableGauge(
            "areaactors.area.fill",
            () => gauges.ByArea(area => area.Stored / Math.Max(1.0, area.Capacity)),
            "1",
            "An area's bags as a share of its capacity."
        );
        meter.CreateObservableCounter(
            "areaactors.steps",
            () => gauges.ByArea(area => area.Steps),
            "{step}",
            "Steps driven in an area since the store was made."
        );
        meter.CreateObservableGauge(
            "areaactors.requests.open",
            () => gauges.OfTheStore(status => status.OpenRequests),
            "{request}",
            "Requests that are owed more bags."
        );
        meter.CreateObservableGauge("areaactors.alarms.active", gauges.Alarms, "{alarm}", "Alarms whose cause has not gone.");
        meter.CreateObservableGauge(
            "areaactors.areas.paused",
            () => gauges.OfTheStore(status => status.PausedAreas.Count),
            "{area}",
            "Areas that are paused."
        );
        meter.CreateObservableGauge(
            "areaactors.cells.blocked",
            () => gauges.OfTheStore(status => status.BlockedCells),
            "{cell}",
            "Cells that are blocked."
        );
    }

    private IEnumerable<Measurement<int>> Queues() =>
        Answers()
            .SelectMany(answer => answer.Reply.Area?.Queues ?? [])
            .Select(queue => new Measurement<int>(queue.Length, new KeyValuePair<string, object?>("input", queue.Input)));

    private IEnumerable<StatusView> Status() => Answers().Select(answer => answer.Reply.Status).OfType<StatusView>();

    private IEnumerable<Measurement<int>> OfTheStore(Func<StatusView, int> read) =>
        Status().Select(status => new Measurement<int>(read(status)));

    private IEnumerable<Measurement<int>> Alarms() =>
        Status()
            .SelectMany(status => status.Alarms.Index())
            .Select(kind => new Measurement<int>(
                kind.Item,
                new KeyValuePair<string, object?>("kind", JsonNamingPolicy.CamelCase.ConvertName($"{(AlarmKind)kind.Index}"))
            ));

    private IEnumerable<Measurement<T>> ByArea<T>(Func<AreaView, T> read)
        where T : struct =>
        Answers()
            .Where(answer => !answer.Id.IsCoordinator)
            .Select(answer => new Measurement<T>(
                read(answer.Reply.Area),
                new KeyValuePair<string, object?>("area", layout.Areas[answer.Id.Area].Id)
            ));

    private List<(MachineId Id, Reply Reply)> Answers()
    {
        lock (gate)
        {
            if (askedAt is not { } last || Stopwatch.GetElapsedTime(last) > Freshness)
            {
                var asked = machines.Select(machine => (Id: machine.Key, Answer: AskAsync(machine.Key, machine.Value))).ToList();
                answers =
                [
                    .. asked
                        .Where(machine => machine.Answer.Result is not null)
                        .Select(machine => (machine.Id, machine.Answer.Result!)),
                ];
                askedAt = Stopwatch.GetTimestamp();
            }

            return answers;
        }
    }

    private async Task<Reply?> AskAsync(MachineId id, IActorRef actor)
    {
        var query = new Query { Topic = id.IsCoordinator ? Query.Types.Kind.Status : Query.Types.Kind.Area };
        try
        {
            return await actor.Ask<object>(new Mail { Query = query }, timeout).ConfigureAwait(false) as Reply;
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
