using AreaActors.Domain;
using AreaActors.Planning;

namespace AreaActors.Testing.Tests;

public enum FloorBug
{
    None,
    DrivesRepeats,
    ReportsOnce,
    DrivesSettled,
    IgnoresBlocks,
    DrivesConvoysInTurn,
    IgnoresTheArea,
    UsesItsOwnClock,
}

/// <summary>A floor as a user might write one, sharing nothing with the emulator. Every order takes four seconds.</summary>
internal sealed class SampleFloor(double speed, FloorBug bug) : IFloor
{
    private const int OrderMs = 4000;

    private readonly Dictionary<(string Area, long Id), Task<FloorReport>> known = [];
    private readonly HashSet<Cell> blocked = [];

    public void Release(FloorRelease release, IFloorListener listener)
    {
        var area = bug == FloorBug.IgnoresTheArea ? "" : release.Area;
        var (startMs, isHalted) = (listener.NowMs, false);
        lock (known)
        {
            known
                .Keys.Where(key => key.Area == area && key.Id < release.SettledBelow - 20)
                .ToList()
                .ForEach(key => known.Remove(key));
            foreach (var order in release.Orders)
            {
                var isSettled = order.Id < release.SettledBelow;
                if (
                    !known.TryGetValue((area, order.Id), out var ending)
                    || bug == (isSettled ? FloorBug.DrivesSettled : FloorBug.DrivesRepeats)
                )
                {
                    var outcome = isHalted ? FloorOutcome.HeldBack : Begin(order);
                    isHalted = outcome != FloorOutcome.Finished;
                    var report = new FloorReport(order.Id, outcome, isHalted ? order.From : order.To, startMs, startMs + OrderMs);
                    ending = known[(area, order.Id)] = EndAsync(report, listener);
                    startMs += bug == FloorBug.DrivesConvoysInTurn ? OrderMs : 0;
                }
                else if (ending.IsCompleted && bug != FloorBug.ReportsOnce)
                {
                    listener.Report([ending.Result]);
                }
            }
        }
    }

    private FloorOutcome Begin(FloorOrder order)
    {
        _ =
            order.Action == FloorAction.Block
                ? blocked.Add(order.From)
                : order.Action == FloorAction.Unblock && blocked.Remove(order.From);
        return order.Action == FloorAction.Move && blocked.Contains(order.To) && bug != FloorBug.IgnoresBlocks
            ? FloorOutcome.Refused
            : FloorOutcome.Finished;
    }

    private async Task<FloorReport> EndAsync(FloorReport report, IFloorListener listener)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, report.TimeMs - listener.NowMs) / speed));
        listener.Report([
            bug == FloorBug.UsesItsOwnClock ? report with { TimeMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() } : report,
        ]);
        return report;
    }
}
