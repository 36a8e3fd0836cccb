using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// The blocked cells and the alarms. They follow from the announcements alone, so a list and the stream always agree.
/// </summary>
internal sealed class Notices
{
    private readonly Dictionary<(string Area, (Alarm.Types.Kind, Cell, long, string, long) Subject), Alarm> bySubject = [];

    public SortedDictionary<long, BlockedCell> Blocked { get; } = [];

    /// <summary>By id.</summary>
    public SortedDictionary<long, Alarm> Alarms { get; } = [];

    /// <summary>How many alarms there are of each kind, by its number.</summary>
    public int[] AlarmCounts { get; } = new int[Enum.GetValues<Alarm.Types.Kind>().Length];

    public bool IsBlocked(Cell cell) => Blocked.ContainsKey(BlockedCell.KeyOf(cell.X, cell.Y));

    /// <summary>The standing alarm that has the same area and subject as the given alarm.</summary>
    public Alarm? Find(Alarm like) => bySubject.GetValueOrDefault((like.Area, like.Subject));

    public void Announced(Announcement announced)
    {
        switch (announced.Topic)
        {
            case Topic.CellBlocked:
                Add(
                    new BlockedCell
                    {
                        X = announced.X,
                        Y = announced.Y,
                        By = announced.By,
                        Reason = announced.Text,
                        SinceMs = announced.TimeMs,
                    }
                );
                break;
            case Topic.CellUnblocked:
                Blocked.Remove(BlockedCell.KeyOf(announced.X, announced.Y));
                break;
            case Topic.AlarmRaised:
                Add(announced.Alarm);
                break;
            case Topic.AlarmCleared:
                Alarms.Remove(announced.Alarm.Id);
                bySubject.Remove((announced.Alarm.Area, announced.Alarm.Subject));
                AlarmCounts[(int)announced.Alarm.Cause]--;
                break;
        }
    }

    public void Restore(CoordinatorSnapshot snapshot)
    {
        snapshot.Blocked.ToList().ForEach(Add);
        snapshot.Alarms.ToList().ForEach(Add);
    }

    /// <summary>A cell that is blocked again keeps its first caller and reason.</summary>
    private void Add(BlockedCell cell) => Blocked.TryAdd(BlockedCell.KeyOf(cell.X, cell.Y), cell);

    private void Add(Alarm alarm)
    {
        Alarms[alarm.Id] = bySubject[(alarm.Area, alarm.Subject)] = alarm;
        AlarmCounts[(int)alarm.Cause]++;
    }
}
