using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Simulation.Faults;

/// <summary>Keeps the alarms and blocked cells as a host would, from the announcements alone.</summary>
internal sealed class NoticeAudit
{
    private readonly HashSet<Cell> blocked = [];
    private readonly HashSet<Cell> cleared = [];
    private readonly Dictionary<string, string> flightByBag = [];

    public Dictionary<long, Alarm> Alarms { get; } = [];

    public void Announced(Announcement announced)
    {
        var alarm = announced.Alarm;
        switch (announced.Topic)
        {
            case Topic.BagQueued or Topic.BagAdopted or Topic.BagRebooked:
                flightByBag[announced.Bag] = announced.Flight;
                break;
            case Topic.BagDelivered or Topic.BagRemoved:
                flightByBag.Remove(announced.Bag);
                break;
            case Topic.CellBlocked:
                blocked.Add(new Cell(announced.X, announced.Y));
                break;
            case Topic.CellUnblocked:
                blocked.Remove(new Cell(announced.X, announced.Y));
                break;
            case Topic.CellCleared when !cleared.Add(new Cell(announced.X, announced.Y)):
            case Topic.CellRefilled when !cleared.Remove(new Cell(announced.X, announced.Y)):
                throw new BrokenPromiseException($"A cell was cleared or refilled twice: {announced}");
            case Topic.AlarmRaised when Alarms.Values.Any(other => other.Area == alarm.Area && other.Subject == alarm.Subject):
                throw new BrokenPromiseException($"An alarm was raised twice: {alarm.Text}");
            case Topic.AlarmRaised:
                Alarms.Add(alarm.Id, alarm);
                break;
            case Topic.AlarmCleared when !Alarms.Remove(alarm.Id):
                throw new BrokenPromiseException($"An alarm was cleared that did not stand: {alarm.Text}");
        }
    }

    /// <summary>What is wrong once all the work is done and the store is at rest.</summary>
    public IEnumerable<string> Unsettled(IReadOnlySet<Cell> blockedOnTheFloor) =>
        Alarms
            .Values.Where(alarm => !(alarm.BlocksItsCell && blocked.Contains(alarm.Cell)))
            .Where(alarm => !(alarm.Cause == Alarm.Types.Kind.Forgotten && flightByBag.ContainsValue(alarm.Flight)))
            .Select(alarm => $"An alarm outlasts its cause: {alarm.Text}")
            .Concat(
                blocked.SetEquals(blockedOnTheFloor) ? [] : ["The announcements and the floor differ on which cells are blocked."]
            );
}
