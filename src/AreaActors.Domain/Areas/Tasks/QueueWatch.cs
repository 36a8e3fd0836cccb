using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Raises an alarm for a queue whose first bag has waited too long. Time in a pause does not count.</summary>
internal sealed class QueueWatch(Draft draft, StandingAlarms alarms, Func<IEnumerable<Holdup>> holdups)
{
    private readonly AreaState state = draft.State;
    private readonly (AreaBag? Head, long AlarmAtMs)[] queues = new (AreaBag?, long)[draft.State.Queues.Length];

    public long WakeAtMs { get; private set; } = Machine.Never;

    public void Check()
    {
        if (alarms.Has(Alarm.Types.Kind.LongWait))
        {
            CallOffThoseThatMoved();
        }

        WakeAtMs = Machine.Never;
        for (var input = 0; input < queues.Length && draft.Settings.LongestWaitMs is { } longestMs; input++)
        {
            var head = state.IsPaused ? null : state.Queues[input].FirstOrDefault();
            ref var queue = ref queues[input];
            if (head is null || !ReferenceEquals(head, queue.Head))
            {
                queue = (head, head is null ? Machine.Never : draft.NowMs + longestMs);
            }
            else if (draft.NowMs >= queue.AlarmAtMs)
            {
                queue.AlarmAtMs = Machine.Never;
                Raise(state.Shape.Inputs[input], head);
            }

            WakeAtMs = Math.Min(WakeAtMs, queue.AlarmAtMs);
        }
    }

    private void CallOffThoseThatMoved() =>
        alarms.CallOff(alarm =>
            alarm.Cause == Alarm.Types.Kind.LongWait
            && !state.Queues.Any(queue => queue is [var head, ..] && head.Id == alarm.Bag)
        );

    private void Raise(Port input, AreaBag head)
    {
        var cause = holdups().FirstOrDefault(holdup => holdup.StopsTheArea || holdup.Input == input.Id)?.Text;
        alarms.Raise(
            new Alarm
            {
                Cause = Alarm.Types.Kind.LongWait,
                Input = input.Id,
                Bag = head.Id,
                X = input.Cell.X,
                Y = input.Cell.Y,
                Text =
                    $"Bag {head.Id} has waited too long at input {input.Id} on {input.Cell}. {(cause is null ? "" : $"{cause} ")}"
                    + "Unblock cells, ask for bags to make space, or remove this bag and send it elsewhere.",
            }
        );
    }
}
