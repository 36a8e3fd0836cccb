using AreaActors.Domain.Protocol;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Follows the coordinator's journal to check that stuck work only goes down the ladder: while nothing changes, no area is asked
/// again for bags that are all dead ends, unless a joint plan has brought one out.
/// </summary>
internal sealed class LadderAudit
{
    private readonly Dictionary<string, (int Area, string Flight)> bags = [];
    private readonly HashSet<(string Bag, string Output)> deadEnds = [];

    // The doors that each area was last given in this epoch. A dead end by any others is out of date.
    private readonly Dictionary<(int Area, string Output), IList<int>> doors = [];

    /// <param name="happened">The coordinator's.</param>
    /// <param name="isAnyAreaAway">Whether an alarm says so. An area may then go away or come back with no event to show it.</param>
    public void Stored(Event happened, bool isAnyAreaAway)
    {
        var (told, heard, area) = (happened.Told?.Note, happened.Heard?.Note, (happened.Told ?? happened.Heard)?.Area ?? 0);
        if (isAnyAreaAway || BeginsAfresh(happened, told, heard))
        {
            deadEnds.Clear();
            doors.Clear();
        }

        if ((told?.Enqueue ?? told?.ChangeBag ?? told?.Admit?.Bag ?? told?.PutDown?.Bag) is { } facts)
        {
            bags[facts.Id] = (area, facts.Flight);
            deadEnds.RemoveWhere(deadEnd => deadEnd.Bag == facts.Id);
        }
        else if ((heard?.Delivered?.Bag ?? told?.Lift?.Id) is { } gone)
        {
            bags.Remove(gone);
        }
        else if (told?.Share is { } share)
        {
            Check(area, share);
            doors[(area, share.Output)] = share.Doors;
        }
        else if (
            heard?.DeadEnd is { Cause: not DeadEnd.Types.Kind.TooEarly, Way: var way } deadEnd
            && bags.GetValueOrDefault(deadEnd.Bag, (Area: -1, Flight: "")).Area == area
            && doors.GetValueOrDefault((area, way.Output))?.SequenceEqual(way.Doors) == true
        )
        {
            deadEnds.Add((deadEnd.Bag, way.Output));
        }
    }

    private static bool BeginsAfresh(Event happened, Note? told, Note? heard) =>
        happened.BodyCase == Event.BodyOneofCase.ActivatedMs
        || happened.Accepted?.Command.Action is not (null or Command.Types.Kind.Arrive)
        || happened.Announced?.Alarm?.Cause == Alarm.Types.Kind.Away
        || told is { SetPause: not null } or { JointStep.Succeeded: true }
        || heard is { Joins: not null } or { Stopped: not null };

    private void Check(int area, Share share)
    {
        var candidates = bags.Where(bag => bag.Value == (area, share.Flight) && (!share.IsFetch || bag.Key == share.Bag));
        if (deadEnds.Count > 0 && candidates.All(bag => deadEnds.Contains((bag.Key, share.Output))))
        {
            throw new BrokenPromiseException($"R{share.Request} went back up the ladder: all its bags in that area are dead ends.");
        }
    }
}
