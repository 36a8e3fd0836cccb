using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>The alarms that an area raises once, and calls off when their cause has gone. They outlast a restart.</summary>
internal sealed class StandingAlarms(Draft draft)
{
    private readonly List<Alarm> standing = draft.State.Alarms;

    public bool Has(Alarm.Types.Kind cause) => standing.Count > 0 && standing.Exists(alarm => alarm.Cause == cause);

    public void Raise(Alarm raised)
    {
        if (!standing.Exists(alarm => alarm.Subject == raised.Subject))
        {
            draft.Tell(new Note { Alarm = raised });
        }
    }

    public void CallOff(Predicate<Alarm> isOver)
    {
        foreach (var alarm in standing.FindAll(isOver))
        {
            var over = alarm.Clone();
            (over.Text, over.Detail) = ("", "");
            draft.Tell(new Note { AlarmOver = over });
        }
    }
}
