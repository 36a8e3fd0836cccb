using System.Diagnostics.Metrics;
using System.Text.Json;
using AreaActors.Domain;
using AreaActors.Vda5050.Messages;

namespace AreaActors.Vda5050.Hosting;

/// <summary>What became of a message from a vehicle.</summary>
internal enum Verdict
{
    Taken,

    /// <summary>A newer state has come before it.</summary>
    Late,
    Malformed,
    Oversized,
    UnknownVehicle,
    OtherVersion,
}

internal sealed class BridgeMetrics
{
    public const string MeterName = "AreaActors.Vda5050";

    private readonly long[] received = new long[Enum.GetValues<Verdict>().Length];
    private readonly Counter<long> sent;
    private readonly Counter<long> reports;

    public BridgeMetrics(IMeterFactory meters, Func<IEnumerable<Occupation>> occupations)
    {
        var meter = meters.Create(MeterName);
        sent = meter.CreateCounter<long>(
            "areaactors.bridge.messages.sent",
            "{message}",
            "Orders and instant actions, with repeats."
        );
        reports = meter.CreateCounter<long>("areaactors.bridge.reports", "{report}", "Reports to the store.");
        meter.CreateObservableCounter(
            "areaactors.bridge.messages.received",
            () => received.Select((count, verdict) => new Measurement<long>(count, Tag("result", (Verdict)verdict))),
            "{message}",
            "Messages from vehicles."
        );
        meter.CreateObservableGauge(
            "areaactors.bridge.vehicles",
            () =>
                occupations()
                    .Concat(Enum.GetValues<Occupation>())
                    .CountBy(each => each)
                    .Select(each => new Measurement<int>(each.Value - 1, Tag("state", each.Key))),
            "{vehicle}",
            "The vehicles of the fleet."
        );
        meter.CreateObservableGauge("areaactors.bridge.alarms", () => Alarms, "{alarm}", "Alarms whose cause has not gone.");
    }

    public int Alarms { get; set; }

    /// <returns>How many there have been like it.</returns>
    public long Received(Verdict verdict) => Interlocked.Increment(ref received[(int)verdict]);

    public void Sent(Outgoing message) =>
        sent.Add(1, message is ActionMessage { Action: var action } ? Tag("kind", action) : new("kind", "order"));

    public void Reported(FloorOutcome outcome) => reports.Add(1, Tag("outcome", outcome));

    private static KeyValuePair<string, object?> Tag(string name, Enum value) =>
        new(name, JsonNamingPolicy.CamelCase.ConvertName($"{value}"));
}
