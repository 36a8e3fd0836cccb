using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// What an area does when its planner throws. Nothing that the planner had in hand was journalled, so the area drops it, raises
/// one alarm, and tries again later. Meanwhile it takes reports and calls, and nobody is left waiting for it.
/// </summary>
internal sealed class PlannerFailures(Draft draft, AreaPlanner planner)
{
    private const int FirstRetryMs = 2_000;
    private const int LongestRetryMs = 30_000;

    /// <summary>A failure after this long without one is a new matter, and gets a new alarm.</summary>
    private const int QuietMs = 600_000;
    private const int LongestMessage = 300;
    private const int LongestDetail = 4_000;

    private int retryMs;
    private long failedMs;
    private string message = "";

    /// <summary>When to plan again, or <see cref="Machine.Never"/> if the planner has not failed.</summary>
    public long RetryAtMs { get; private set; } = Machine.Never;

    public bool IsFailing => RetryAtMs != Machine.Never;

    public IEnumerable<string> Waiting() =>
        IsFailing
            ? [$"The planner of area {draft.State.Shape.Id} has failed, and the area plans nothing for now: {message}"]
            : [];

    public void Failed(Exception problem)
    {
        message = problem.Message[..Math.Min(problem.Message.Length, LongestMessage)];
        if (retryMs == 0 || draft.NowMs > failedMs + QuietMs)
        {
            var detail = problem.ToString();
            var alarm = new Alarm
            {
                Cause = Alarm.Types.Kind.PlannerFailed,
                Text =
                    $"The planner of area {draft.State.Shape.Id} failed: {message} The area keeps trying. If this lasts, start the store with another strategy.",
                Detail = detail[..Math.Min(detail.Length, LongestDetail)],
            };
            draft.Tell(new Note { Alarm = alarm });
            retryMs = FirstRetryMs / 2;
        }

        (failedMs, retryMs) = (draft.NowMs, Math.Min(2 * retryMs, LongestRetryMs));
        RetryAtMs = draft.NowMs + retryMs;
        draft.Drop();
        GiveBackShares(lastResort: true);
    }

    /// <summary>Whether the planner may run now. If not, this turns away the work that others could do.</summary>
    public bool MayPlan()
    {
        RetryAtMs = draft.NowMs >= RetryAtMs ? Machine.Never : RetryAtMs;
        if (IsFailing)
        {
            planner.JointPlan.BreakOff();
            planner.Sender.GiveUpAllButReleased();
            planner.Receiver.RefuseAll();
            GiveBackShares(lastResort: false);
        }

        return !IsFailing;
    }

    /// <summary>A last resort goes back only once for each failure, since it may come straight here again.</summary>
    private void GiveBackShares(bool lastResort)
    {
        foreach (
            var share in draft.State.Shares.FindAll(share =>
                share is { IsFetch: false, Cancelled: false } && share.CutOff == lastResort
            )
        )
        {
            if (!draft.State.IsHeld(share.Flight))
            {
                var returned = share.Clone();
                (returned.CutOff, returned.GivenUp) = (true, lastResort);
                draft.Tell(new Note { Returned = returned });
            }
        }
    }
}
