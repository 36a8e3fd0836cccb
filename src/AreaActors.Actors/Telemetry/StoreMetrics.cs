using System.Diagnostics.Metrics;
using AreaActors.Actors.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Telemetry;

/// <summary>The counts and times of the machines on this node.</summary>
internal sealed class StoreMetrics(Meter meter)
{
    private static readonly InstrumentAdvice<double> Quick = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    };
    private static readonly InstrumentAdvice<double> Slow = new()
    {
        HistogramBucketBoundaries = [5, 15, 30, 60, 120, 180, 300, 600, 1200, 3600],
    };

    private readonly Counter<long> delivered = meter.CreateCounter<long>(
        "areaactors.bags.delivered",
        "{bag}",
        "Bags that have left by an output."
    );
    private readonly Counter<long> alarms = meter.CreateCounter<long>(
        "areaactors.alarms",
        "{alarm}",
        "Alarms that have been raised."
    );
    private readonly Counter<long> restarts = meter.CreateCounter<long>(
        "areaactors.restarts",
        "{restart}",
        "Restarts of an area or the coordinator after a failure."
    );
    private readonly Histogram<double> requests = meter.CreateHistogram(
        "areaactors.request.duration",
        "s",
        "From a request to its last bag, on the floor's clock.",
        advice: Slow
    );
    private readonly Histogram<double> planning = meter.CreateHistogram(
        "areaactors.planning.duration",
        "s",
        "One round of deciding.",
        advice: Quick
    );
    private readonly Histogram<double> journal = meter.CreateHistogram(
        "areaactors.journal.duration",
        "s",
        "One write to the journal.",
        advice: Quick
    );

    public void Time(MachineId id, Round round)
    {
        var kind = new KeyValuePair<string, object?>("machine", id.IsCoordinator ? "coordinator" : "area");
        planning.Record(round.Planning.TotalSeconds, kind);
        if (round.Writing is { } writing)
        {
            journal.Record(writing.TotalSeconds, kind);
        }
    }

    public void Count(JournalEntry entry)
    {
        foreach (var happened in entry.Events)
        {
            switch (happened.Announced?.Topic)
            {
                case Announcement.Types.Kind.BagDelivered:
                    delivered.Add(1);
                    break;
                case Announcement.Types.Kind.RequestDone:
                    requests.Record(happened.Announced.ElapsedMs / 1000.0);
                    break;
                case Announcement.Types.Kind.AlarmRaised:
                    alarms.Add(1);
                    break;
            }
        }
    }

    public void CountRestart(FailureKind kind) =>
        restarts.Add(1, new KeyValuePair<string, object?>("cause", kind.ToString().ToLowerInvariant()));
}
