using System.Diagnostics;
using AreaActors.Domain;
using AreaActors.Vda5050.Control;
using AreaActors.Vda5050.Messages;

namespace AreaActors.Vda5050.Hosting;

/// <summary>Lets one thread at a time into the <see cref="FleetControl"/>, with the time set, and passes on what that decides.</summary>
internal sealed class SharedControl(FleetControl control)
{
    private readonly Lock gate = new();
    private readonly Stopwatch running = Stopwatch.StartNew();
    private (long FloorMs, double Speed, long AtMs) floorClock;
    private volatile TaskCompletionSource untold = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Done while the store has yet to confirm a bag's vehicle. A pick may be waiting for that.</summary>
    public Task HasUntoldRides => untold.Task;

    public Mailbox<Outgoing> ToVehicles { get; } = new();

    public Mailbox<(string Area, FloorReport Report)> Reports { get; } = new();

    public Mailbox<string> Pauses { get; } = new();

    public long NowMs => running.ElapsedMilliseconds;

    public bool HasLease => NowMs < control.Clock.LeaseEndsAtMs;

    /// <summary>It is counted from when the store's answer arrived, so it is never ahead of the store's clock.</summary>
    public void SetFloorClock(long floorMs, double speed)
    {
        lock (gate)
        {
            floorClock = (floorMs, speed, NowMs + 1);
        }
    }

    public void Change(Action<FleetControl> change) =>
        Change(control =>
        {
            change(control);
            return true;
        });

    public T Change<T>(Func<FleetControl, T> change)
    {
        lock (gate)
        {
            control.Clock.NowMs = NowMs;
            control.Clock.FloorMs =
                floorClock.FloorMs + (long)(Math.Max(0, control.Clock.NowMs - floorClock.AtMs) * floorClock.Speed);
            var result = change(control);
            control.React();
            ToVehicles.MoveFrom(control.Trips.Outbox);
            Reports.MoveFrom(control.Reports.Outbox);
            Pauses.MoveFrom(control.Pauses);
            if (control.Books.Untold.Count > 0)
            {
                untold.TrySetResult();
            }
            else if (untold.Task.IsCompleted)
            {
                untold = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            return result;
        }
    }
}
