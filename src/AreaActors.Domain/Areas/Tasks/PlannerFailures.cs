using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// What an area does when its planner throws. Nothing that the planner had in hand was journalled, so the area drops it, raises
/// one alarm, and tries again later. Meanwhile it takes reports and calls, and nobody is left waiting for it.
/// </summary>
internal sealed class PlannerFailures(Draft draft, StandingAlarms alarms)
{
    private const int FirstRetryMs = 2_000;
    private const int LongestRetryMs = 30_000;

    /// <summary>After this long without a failure the alarm is over.</summary>
    private const int QuietMs = 2 * LongestRetryMs;
    private const int LongestMessage = 300;
    private const int LongestDetail = 4_000;

    private int retryMs = FirstRetryMs / 2;
    private long retryAtMs = Machine.Never;
    private long quietAtMs = Machine.Never;
    private string message = "";

    public long WakeAtMs => Math.Min(retryAtMs, quietAtMs);

    public bool IsFailing => retryAtMs != Machine.Never;

    public Holdup Holdup =>
        new($"The planner of area {draft.State.Shape.Id} has failed, and the area plans nothing for now: {message}")
        {
            StopsTheArea = true,
        };

    /// <summary>After a restart, starts the quiet spell that ends a planner alarm from before the restart.</summary>
    public void TakeOver() => quietAtMs = alarms.Has(Alarm.Types.Kind.PlannerFailed) ? draft.NowMs + QuietMs : Machine.Never;

    public void Failed(Exception problem)
    {
        message = problem.Message[..Math.Min(problem.Message.Length, LongestMessage)];
        var detail = problem.ToString();
        alarms.Raise(
            new Alarm
            {
                Cause = Alarm.Types.Kind.PlannerFailed,
                Text =
                    $"The planner of area {draft.State.Shape.Id} failed: {message} "
                    + "The area keeps trying. If this lasts, start the store with another strategy.",
                Detail = detail[..Math.Min(detail.Length, LongestDetail)],
            }
        );
        retryMs = Math.Min(2 * retryMs, LongestRetryMs);
        (retryAtMs, quietAtMs) = (draft.NowMs + retryMs, draft.NowMs + QuietMs);
        draft.Drop();
    }

    /// <summary>Ends the wait after a failure, and the alarm after a quiet spell, once their times have come.</summary>
    public void Recover()
    {
        retryAtMs = draft.NowMs >= retryAtMs ? Machine.Never : retryAtMs;
        if (draft.NowMs >= quietAtMs)
        {
            (quietAtMs, retryMs) = (Machine.Never, FirstRetryMs / 2);
            alarms.CallOff(alarm => alarm.Cause == Alarm.Types.Kind.PlannerFailed);
        }
    }
}
