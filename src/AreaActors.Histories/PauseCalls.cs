using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Histories;

/// <summary>
/// Turns pauses and resumes into workload rows, dated when the areas took them. A call for the whole store is one row, unless
/// an area took it so late that another call came between.
/// </summary>
internal sealed class PauseCalls(Layout layout)
{
    private readonly List<(long Ticket, WorkloadRow Row)> taken = [];

    public IEnumerable<WorkloadRow> Rows
    {
        get
        {
            var byTime = taken.OrderBy(call => (call.Row.TimeMs, call.Ticket)).ToList();
            for (var start = 0; start < byTime.Count;)
            {
                var run = byTime
                    .Skip(start)
                    .TakeWhile(call => call.Ticket == byTime[start].Ticket)
                    .Select(call => call.Row)
                    .ToList();
                var whole = run[0].Kind == RowKind.Pause ? run[^1] : run[0];
                foreach (var row in run.Count == layout.Areas.Count ? [whole with { Area = "" }] : run)
                {
                    yield return row;
                }

                start += run.Count;
            }
        }
    }

    public void Taken(int area, SetPause pause, long timeMs) =>
        taken.Add(
            (
                pause.Ticket,
                new WorkloadRow(timeMs, pause.Paused ? RowKind.Pause : RowKind.Resume) { Area = layout.Areas[area].Id }
            )
        );
}
