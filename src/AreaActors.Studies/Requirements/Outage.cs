using AreaActors.Files.Tables;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Requirements;

/// <summary>A port whose cell is blocked for a day's busiest hour.</summary>
internal sealed record Outage(Port Port, bool IsInput, long FromMs, long ToMs)
{
    /// <summary>
    /// One for each port, inputs first. An input's hour is that in which the most bags arrive, and an output's that in which the
    /// most are asked for. A block begins at the last moment before it at which the port has no shuttle and no queue in the plain
    /// run. A bag caught on the port would wait the whole hour in any store, and whether there is one is chance.
    /// </summary>
    public static List<Outage> ForEachPort(Layout layout, ServiceLog service, IReadOnlyList<TraceRecord> trace)
    {
        IEnumerable<Outage> Of(IReadOnlyList<Port> ports, bool areInputs, IEnumerable<double> demand)
        {
            var hourMs = Moment.MsOf(ServiceLog.BusiestHour(demand).From);
            var uses = UsesOfPorts(layout, service, trace, hourMs).ToLookup(use => use.Cell);
            var noticeMs = Moment.MsOf(2 * layout.LatencySeconds) + 1;
            foreach (var port in ports)
            {
                var fromMs = hourMs;
                foreach (var use in uses[port.Cell].OrderByDescending(use => use.ToMs).TakeWhile(use => use.ToMs >= fromMs))
                {
                    fromMs = Math.Min(fromMs, use.FromMs - noticeMs);
                }

                yield return new Outage(port, areInputs, Math.Max(0, fromMs), hourMs + Moment.HourMs);
            }
        }

        return
        [
            .. Of(layout.Inputs, areInputs: true, service.Arrivals.Select(bag => bag.Arrived)),
            .. Of(layout.Outputs, areInputs: false, service.Retrievals.Select(bag => bag.Asked)),
        ];
    }

    /// <summary>The day with this outage. A blocked input's bags come to whichever input the store chooses.</summary>
    public List<WorkloadRow> ApplyTo(IReadOnlyList<WorkloadRow> rows)
    {
        bool SwitchesPort(WorkloadRow row) => row.Kind is RowKind.Block or RowKind.Unblock && row.Cell == Port.Cell;
        WorkloadRow Diverted(WorkloadRow row) =>
            IsInput && row.Kind == RowKind.Arrive && row.Input == Port.Id ? row with { Input = Layout.AnyInput } : row;

        // The day's own rows for this cell cannot end the outage, and decide how the cell is left after it.
        var lastKind = rows.LastOrDefault(row => row.TimeMs < ToMs && SwitchesPort(row))?.Kind ?? RowKind.Unblock;
        return
        [
            .. rows.Where(row => row.TimeMs < FromMs),
            new WorkloadRow(FromMs, RowKind.Block) { Cell = Port.Cell },
            .. rows.Where(row => row.TimeMs >= FromMs && row.TimeMs < ToMs && !SwitchesPort(row)).Select(Diverted),
            new WorkloadRow(ToMs, lastKind) { Cell = Port.Cell },
            .. rows.Where(row => row.TimeMs >= ToMs),
        ];
    }

    /// <summary>The spells, begun by a given time, in which a bag queues at a port, drives to it or stands on it.</summary>
    private static IEnumerable<(Cell Cell, long FromMs, long ToMs)> UsesOfPorts(
        Layout layout,
        ServiceLog service,
        IReadOnlyList<TraceRecord> trace,
        long untilMs
    )
    {
        foreach (var bag in service.Arrivals.Where(bag => Moment.MsOf(bag.Arrived) < untilMs))
        {
            yield return (bag.Input!.Cell, Moment.MsOf(bag.Arrived), Moment.MsOf(Math.Min(bag.Entered, service.End)));
        }

        var inputs = layout.Inputs.ToDictionary(input => input.Id, input => input.Cell);
        var ports = layout.Inputs.Concat(layout.Outputs).Select(port => port.Cell).ToHashSet();
        var standing = new Dictionary<string, (Cell Cell, long FromMs)>();
        foreach (var record in trace.Where(record => record.TimeMs <= untilMs).OrderBy(record => record.TimeMs))
        {
            if (standing.Remove(record.Bag, out var stand))
            {
                yield return (stand.Cell, stand.FromMs, record.TimeMs);
            }

            var cell = record.Kind == TraceKind.Enter ? inputs.GetValueOrDefault(record.Port) : record.To;
            if (ports.Contains(cell))
            {
                standing[record.Bag] = (cell, record.TimeMs);
            }
        }

        foreach (var (cell, fromMs) in standing.Values)
        {
            yield return (cell, fromMs, untilMs);
        }
    }
}
