using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Kind = AreaActors.Domain.Protocol.Alarm.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Alarms;

/// <summary>Raises each alarm once, and clears it when its cause has gone.</summary>
internal sealed class AlarmList(Machine coordinator, Layout layout, Ledger ledger, Announcer announcer)
{
    private readonly Notices notices = ledger.Notices;

    /// <summary>The areas that have a standing alarm for being away.</summary>
    public IEnumerable<int> AwayAreas => Standing(Kind.Away).SelectMany(alarm => layout.AreasNamed(alarm.Area));

    public IEnumerable<Alarm> Standing(Kind cause) =>
        notices.AlarmCounts[(int)cause] == 0 ? [] : notices.Alarms.Values.Where(alarm => alarm.Cause == cause);

    public void Raise(Alarm alarm)
    {
        if (notices.Find(alarm) is null)
        {
            (alarm.Id, alarm.SinceMs) = (ledger.LastAnnouncement + 1, coordinator.NowMs);
            Announce(Topic.AlarmRaised, alarm);
        }
    }

    public void Clear(IEnumerable<Alarm?> alarms) =>
        alarms.OfType<Alarm>().ToList().ForEach(alarm => Announce(Topic.AlarmCleared, alarm));

    /// <summary>Lists an area's alarm, and blocks those of its cells that belong to other areas.</summary>
    public void Heard(int area, Alarm alarm)
    {
        if (alarm.Cause is Kind.Stall or Kind.Contradiction or Kind.PlannerFailed)
        {
            announcer.Announce(
                new Announcement
                {
                    Topic = alarm.Cause switch
                    {
                        Kind.Stall => Topic.ShuttleStalled,
                        Kind.PlannerFailed => Topic.PlannerFailed,
                        _ => Topic.FloorContradicted,
                    },
                    Bag = alarm.Bag,
                    X = alarm.X,
                    Y = alarm.Y,
                    Text = alarm.Text,
                }
            );
        }

        // Nobody could unblock a cell that is off the grid.
        if (!alarm.BlocksItsCell || layout.Contains(alarm.Cell))
        {
            Raise(Of(area, alarm));
        }

        foreach (var cell in alarm.BlocksItsCell ? new HashSet<Cell> { alarm.Cell, new(alarm.ToX, alarm.ToY) } : [])
        {
            if (layout.Contains(cell) && layout.AreaAt(cell.X) is var owner && owner != area)
            {
                var block = SetBlock.Of([cell], blocked: true);
                (block.By, block.Reason) = (
                    BlockedCell.ByTheStore,
                    $"Area {layout.Areas[area].Id} raised an alarm on its border."
                );
                coordinator.Tell(owner, new Note { SetBlock = block });
            }
        }
    }

    public void CalledOff(int area, Alarm over) => Clear([notices.Find(Of(area, over))]);

    /// <summary>Announces what an area has blocked or unblocked. A call is announced even if it changes nothing.</summary>
    public void BlocksSet(SetBlock set)
    {
        foreach (var cell in set.Cells.Where(cell => set.IsCalled || !notices.IsBlocked(cell)))
        {
            announcer.Announce(
                new Announcement
                {
                    Topic = set.Blocked ? Topic.CellBlocked : Topic.CellUnblocked,
                    X = cell.X,
                    Y = cell.Y,
                    By = set.By,
                    Text = set.Reason,
                }
            );
        }

        Clear(notices.Alarms.Values.Where(alarm => !set.Blocked && alarm.BlocksItsCell && set.Cells.Contains(alarm.Cell)));
    }

    public void BagCorrected(string bag) => Clear(notices.Alarms.Values.Where(alarm => alarm.BlocksItsCell && alarm.Bag == bag));

    public void AreaWentAway(int area) =>
        Raise(
            new Alarm
            {
                Cause = Kind.Away,
                Area = layout.Areas[area].Id,
                Text =
                    $"Area {layout.Areas[area].Id} does not answer, and its bags wait. "
                    + "Check the node that runs it, and that node's log.",
            }
        );

    public void AreaCameBack(int area) => CalledOff(area, new Alarm { Cause = Kind.Away });

    private Alarm Of(int area, Alarm alarm)
    {
        var listed = alarm.Clone();
        (listed.Area, listed.Detail) = (layout.Areas[area].Id, "");
        return listed;
    }

    private void Announce(Topic topic, Alarm alarm) =>
        announcer.Announce(
            new Announcement
            {
                Topic = topic,
                Alarm = alarm,
                Area = alarm.Area,
                Bag = alarm.Bag,
                Flight = alarm.Flight,
                Request = alarm.Request,
                X = alarm.X,
                Y = alarm.Y,
                Text = topic == Topic.AlarmRaised ? alarm.Text : "",
            }
        );
}
