using AreaActors.Files.Tables;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Reports;

/// <summary>All that a report tells of: a run with its files, and how it stands to the requirements.</summary>
internal sealed record RunRecord(
    string Title,
    Layout Layout,
    IReadOnlyList<WorkloadRow> Workload,
    IReadOnlyList<TraceRecord> Trace,
    Findings Findings
)
{
    /// <summary>The date from whose midnight the times count, if the workload has dates.</summary>
    public DateOnly? FirstDay { get; init; }

    public Figures Figures => Findings.Day.Figures!;

    public ServiceLog Service => Findings.Day.Service!;

    /// <summary>The whole run, and that of the worst outage, with the workload's own blocks and pauses marked.</summary>
    public TimeAxis Axis()
    {
        var worst = Findings.WorstOutage;
        var fromMs = Workload.Count == 0 ? 0 : Workload[0].TimeMs;
        var toMs = Math.Max(Moment.MsOf(Math.Max(Service.End, worst?.Run.Service?.End ?? 0)), fromMs + 1000);
        return new TimeAxis(fromMs, toMs, FirstDay) { Bands = [.. Disruptions(toMs)] };
    }

    private IEnumerable<TimeBand> Disruptions(long endMs)
    {
        static TimeBand Band(long fromMs, long toMs) => new("a cell blocked or an area paused", "shut", fromMs, toMs);
        IEnumerable<object> AreasOf(string name) =>
            Layout.Areas.Where(
                area => name.Length == 0 || name == area.Id || Layout.DeckNamed(name) == Layout.DeckAt(area.FromX)
            );

        var (shut, sinceMs) = (new HashSet<object>(), 0L);
        foreach (
            var row in Workload.Where(row => row.Kind is RowKind.Block or RowKind.Unblock or RowKind.Pause or RowKind.Resume)
        )
        {
            var (places, wasShut) =
                (row.Kind is RowKind.Block or RowKind.Unblock ? [row.Cell] : AreasOf(row.Area), shut.Count > 0);
            if (row.Kind is RowKind.Block or RowKind.Pause)
            {
                sinceMs = wasShut ? sinceMs : row.TimeMs;
                shut.UnionWith(places);
                continue;
            }

            shut.ExceptWith(places);
            if (wasShut && shut.Count == 0)
            {
                yield return Band(sinceMs, row.TimeMs);
            }
        }

        if (shut.Count > 0)
        {
            yield return Band(sinceMs, endMs);
        }
    }
}
