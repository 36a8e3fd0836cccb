using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

/// <summary>What the store is told of its orders. The books follow each last report, as the store's will.</summary>
internal sealed class JobReports(Clock clock, Books books)
{
    /// <summary>For the host to send, and to clear.</summary>
    public List<(string Area, FloorReport Report)> Outbox { get; } = [];

    /// <summary>Reports what the vehicle of a job under way has done so far.</summary>
    public void Progress(Job job, Trip trip)
    {
        if (trip.Order is null)
        {
            return;
        }

        var passed = Array.IndexOf(job.Way, trip.Order.Way[trip.Passed]);
        if (job.Order.Action == FloorAction.Move && passed > job.Passed)
        {
            job.Passed = passed;
            Add(job, FloorOutcome.Passed, job.Way[passed].Cell);
        }
        else if (job is { Order.Action: FloorAction.Unload, IsReportedStarted: false } && trip.IsEchoed)
        {
            job.IsReportedStarted = true;
            Add(job, FloorOutcome.Started, job.Order.From);
        }
    }

    /// <param name="job">One that is not over.</param>
    /// <param name="outcome">A last one.</param>
    /// <param name="cell">Where a move has ended, if not on its first cell.</param>
    public void End(Job job, FloorOutcome outcome, Cell? cell = null)
    {
        job.Stage = JobStage.Over;
        Add(job, outcome, cell ?? job.Order.From);
        if (job.Booking is not { } booking)
        {
            return;
        }

        var isFinished = outcome == FloorOutcome.Finished;
        booking.IsQueued = job.Order.Action == FloorAction.Load && !isFinished;
        booking.Cell = booking.IsQueued ? null : cell ?? job.Order.From;

        // A stalled load keeps its booking, since the bag may be on the vehicle.
        if (booking.IsQueued ? outcome == FloorOutcome.Refused : job.Order.Action == FloorAction.Unload && isFinished)
        {
            books.Close(booking);
        }
    }

    private void Add(Job job, FloorOutcome outcome, Cell cell)
    {
        var startedMs = Math.Max(job.StartedMs ?? 0, job.Order.ReleasedMs);
        Outbox.Add((job.Area, new FloorReport(job.Order.Id, outcome, cell, startedMs, Math.Max(startedMs, clock.FloorMs))));
    }
}
