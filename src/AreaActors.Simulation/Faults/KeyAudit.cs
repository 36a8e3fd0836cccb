using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Simulation.Faults;

/// <summary>Follows the coordinator's journal, and fails the run if one idempotency key makes two changes.</summary>
internal sealed class KeyAudit
{
    private readonly Dictionary<long, Call> callByTicket = [];
    private readonly Dictionary<string, (long Ticket, long TimeMs)> actedByKey = [];

    public void Stored(JournalEntry entry)
    {
        var hasAccepted = false;
        foreach (var happened in entry.Events)
        {
            switch (happened)
            {
                case { Deferred: { } deferred }:
                    callByTicket[deferred.Ticket] = deferred.Call;
                    break;
                case { BodyCase: Event.BodyOneofCase.Settled }:
                    callByTicket.Remove(happened.Settled);
                    break;
                case { Told.Note: var note } when (note.SetPause?.Ticket ?? note.SetBlock?.Ticket) is > 0 and var ticket:
                    Acted(callByTicket[ticket], ticket, entry.TimeMs);
                    break;
                case { Accepted.FollowsUp: false }:
                    hasAccepted = true;
                    break;

                // A key is remembered straight after the events that its call has caused.
                case { Remembered.Call: var call } when hasAccepted && !IsCarriedOutByAreas(call):
                    hasAccepted = false;
                    Acted(call, ticket: 0, entry.TimeMs);
                    break;
                case { BodyCase: Event.BodyOneofCase.ExpiredBeforeMs }:
                    foreach (var (key, _) in actedByKey.Where(acted => acted.Value.TimeMs < happened.ExpiredBeforeMs))
                    {
                        actedByKey.Remove(key);
                    }

                    break;
            }
        }
    }

    private static bool IsCarriedOutByAreas(Call call) =>
        call.Command.Action is Action.Block or Action.Unblock or Action.Pause or Action.Resume;

    /// <summary>The notes of one ticket are one change, however many areas get them.</summary>
    private void Acted(Call call, long ticket, long timeMs)
    {
        if (call.Key.Length > 0 && !actedByKey.TryAdd(call.Key, (ticket, timeMs)) && (ticket == 0 || actedByKey[call.Key].Ticket != ticket))
        {
            throw new BrokenPromiseException($"The key of the call {call} has acted twice.");
        }
    }
}
