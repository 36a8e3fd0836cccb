using AreaActors.Domain.Coordination.Alarms;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>Raises one alarm for each flight that has more bags long past due than its requests are owed.</summary>
internal sealed class ForgottenBags(Machine coordinator, Ledger ledger, AlarmList alarms)
{
    /// <summary>
    /// A host that has stopped asking leaves thousands of flights behind. Alarms for the earliest flights are enough to show
    /// that.
    /// </summary>
    private const int MostAlarms = 100;

    /// <summary>A due time may be centuries ahead, which is further than a timer reaches.</summary>
    private const long LongestSleepMs = 3_600_000;

    private long checkedAnnouncement = -1;

    public long WakeAtMs { get; private set; } = Machine.Never;

    private IEnumerable<Alarm> Standing => alarms.Standing(Alarm.Types.Kind.Forgotten);

    /// <summary>
    /// A check looks at every flight, so it waits a moment after a change, and covers all the changes of that moment.
    /// </summary>
    public void Check()
    {
        if (coordinator.Settings.ForgottenAfterMs is not { } afterMs || (ledger.WaitingWithDue == 0 && !Standing.Any()))
        {
            WakeAtMs = Machine.Never;
        }
        else if (coordinator.NowMs >= WakeAtMs)
        {
            CheckFlights(afterMs);
            checkedAnnouncement = ledger.LastAnnouncement;
        }
        else if (checkedAnnouncement != ledger.LastAnnouncement)
        {
            WakeAtMs = Math.Min(WakeAtMs, coordinator.NowMs + (coordinator.Settings.ResendMs ?? 1000));
        }
    }

    /// <summary>The earliest due time that is left if the flight's requests take its earliest bags.</summary>
    private static long? EarliestUnowedDueMs(Flight flight)
    {
        var owed = flight.Waiting - flight.Spare;
        for (var i = 0; i < flight.WaitingByDue.Count; i++)
        {
            if ((owed -= flight.WaitingByDue.GetValueAtIndex(i)) < 0)
            {
                return flight.WaitingByDue.GetKeyAtIndex(i);
            }
        }

        return null;
    }

    private void CheckFlights(long afterMs)
    {
        var (forgotten, dueByMs) = (new Dictionary<string, long>(), coordinator.NowMs - afterMs);
        WakeAtMs = Machine.Never;
        foreach (var (name, flight) in ledger.Flights)
        {
            var dueMs = EarliestUnowedDueMs(flight);
            if (dueMs <= dueByMs)
            {
                forgotten[name] = dueMs.Value;
            }
            else if (dueMs is { } laterMs)
            {
                WakeAtMs = Math.Min(WakeAtMs, Math.Min(laterMs, dueByMs + LongestSleepMs) + afterMs);
            }
        }

        alarms.Clear(Standing.Where(alarm => !forgotten.ContainsKey(alarm.Flight)));
        var alarmed = Standing.Select(alarm => alarm.Flight).ToHashSet();
        var fresh = forgotten.Keys.Except(alarmed).OrderBy(name => forgotten[name]).ThenBy(name => name, StringComparer.Ordinal);
        foreach (var name in fresh.Take(MostAlarms - alarmed.Count))
        {
            alarms.Raise(
                new Alarm
                {
                    Cause = Alarm.Types.Kind.Forgotten,
                    Flight = name,
                    Text =
                        $"Flight {name} has bags that are long past due, and no request is owed them. Request the flight, "
                        + "rebook the bags to another flight or a later due time, or remove them.",
                }
            );
        }
    }
}
