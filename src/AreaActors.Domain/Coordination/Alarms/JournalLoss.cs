using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Kind = AreaActors.Domain.Protocol.Alarm.Types.Kind;

namespace AreaActors.Domain.Coordination.Alarms;

/// <summary>Halts every area when any journal has gone back. The alarm stands until a person has resumed them all.</summary>
internal sealed class JournalLoss(Machine coordinator, Layout layout, Ledger ledger, Announcer announcer, AlarmList alarms)
{
    private const string Remedy =
        "What the store had acknowledged may be lost, so it has paused itself and hands out no orders. Stop the controller, "
        + "apply a stocktake, check the queues and requests, and then resume. See \"After a restore\" in the operating guide.";

    /// <param name="evidence">What shows the loss.</param>
    /// <param name="finder">The area that found it, which waits to hear that the coordinator knows.</param>
    public void Halt(string evidence, int? finder = null)
    {
        var isNew = !alarms.Standing(Kind.JournalWentBack).Any();
        if (ledger.Paused.Count < layout.Areas.Count)
        {
            announcer.Announce(new Announcement { Topic = Announcement.Types.Kind.Paused, By = BlockedCell.ByTheStore });
        }

        for (var area = 0; area < layout.Areas.Count; area++)
        {
            if (isNew || area == finder || !ledger.Paused.Contains(area))
            {
                coordinator.Tell(area, new Note { SetPause = new SetPause { Paused = true, Halts = true } });
            }
        }

        alarms.Raise(new Alarm { Cause = Kind.JournalWentBack, Text = $"The journal has gone back. {evidence} {Remedy}" });
    }

    public void ClearIfResumed()
    {
        if (ledger.Notices.AlarmCounts[(int)Kind.JournalWentBack] > 0 && ledger.Paused.Count == 0)
        {
            alarms.Clear(alarms.Standing(Kind.JournalWentBack));
        }
    }
}
