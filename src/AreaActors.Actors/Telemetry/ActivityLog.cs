using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Telemetry;

/// <summary>
/// Logs what happens to bags, requests and cells. It reads journalled entries, so it never tells of what a crash undid.
/// </summary>
internal sealed partial class ActivityLog(ILoggerFactory logs, Layout layout)
{
    private readonly ILogger logger = logs.CreateLogger("AreaActors.Activity");

    public void Write(MachineId id, JournalEntry entry)
    {
        if (!logger.IsEnabled(LogLevel.Warning))
        {
            return;
        }

        foreach (var happened in entry.Events)
        {
            if (happened.Announced is { } announced)
            {
                Write(announced);
            }
            else if (!id.IsCoordinator && happened.Told is { } told)
            {
                Write(layout.Areas[id.Area].Id, told.Note);
            }
        }
    }

    private void Write(Announcement announced)
    {
        var request = RequestNames.Of(announced.Request);
        switch (announced.Topic)
        {
            case Announcement.Types.Kind.BagQueued:
                Queued(announced.Bag, announced.Flight);
                break;
            case Announcement.Types.Kind.BagRebooked:
                Rebooked(announced.Bag, announced.Flight);
                break;
            case Announcement.Types.Kind.RequestOpened:
                Opened(request, announced.Flight);
                break;
            case Announcement.Types.Kind.RequestDone:
                Done(request, announced.ElapsedMs / 1000.0);
                break;
            case Announcement.Types.Kind.RequestCancelled:
                Cancelled(request);
                break;
            case Announcement.Types.Kind.CellBlocked or Announcement.Types.Kind.CellUnblocked:
                var area = layout.Areas[layout.AreaAt(announced.X)].Id;
                Blocked(
                    announced.X,
                    announced.Y,
                    area,
                    announced.Topic == Announcement.Types.Kind.CellBlocked ? "blocked" : "unblocked"
                );
                break;
            case Announcement.Types.Kind.BagRemoved or Announcement.Types.Kind.BagRelocated or Announcement.Types.Kind.BagAdopted:
                Corrected(announced.Bag, (StoreEventKind)announced.Topic, announced.By);
                break;
            case Announcement.Types.Kind.BagHeld or Announcement.Types.Kind.BagReleased:
                HoldChanged(announced.Bag, (StoreEventKind)announced.Topic, announced.By, announced.Text);
                break;
            case Announcement.Types.Kind.Paused or Announcement.Types.Kind.Resumed:
                Paused(announced.Area.Length > 0 ? announced.Area : "all", (StoreEventKind)announced.Topic, announced.By);
                break;
            case Announcement.Types.Kind.AlarmRaised:
                Alarmed(announced.Alarm.Id, (AlarmKind)announced.Alarm.Cause, announced.Text);
                break;
            case Announcement.Types.Kind.AlarmCleared:
                Cleared(announced.Alarm.Id, (AlarmKind)announced.Alarm.Cause);
                break;
        }
    }

    private void Write(string area, Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Loaded:
                Stored(note.Loaded, area);
                break;
            case Note.BodyOneofCase.Crossed:
                Crossed(note.Crossed.Bag, area);
                break;
            case Note.BodyOneofCase.Delivered:
                var request = RequestNames.Of(note.Delivered.Request);
                Delivered(note.Delivered.Bag, area, request);
                break;
            case Note.BodyOneofCase.Alarm when note.Alarm.Cause == Alarm.Types.Kind.PlannerFailed:
                PlannerFailed(area, note.Alarm.Text, note.Alarm.Detail);
                break;
        }
    }

    [LoggerMessage(100, LogLevel.Information, "Bag {Bag} of flight {Flight} is queued")]
    private partial void Queued(string bag, string flight);

    [LoggerMessage(101, LogLevel.Information, "Bag {Bag} is stored in area {Area}")]
    private partial void Stored(string bag, string area);

    [LoggerMessage(102, LogLevel.Debug, "Bag {Bag} has crossed out of area {Area}")]
    private partial void Crossed(string bag, string area);

    [LoggerMessage(103, LogLevel.Information, "Bag {Bag} has left area {Area} for request {Request}")]
    private partial void Delivered(string bag, string area, string request);

    [LoggerMessage(104, LogLevel.Information, "Bag {Bag} is rebooked to flight {Flight}")]
    private partial void Rebooked(string bag, string flight);

    [LoggerMessage(105, LogLevel.Information, "Request {Request} for flight {Flight} is open")]
    private partial void Opened(string request, string flight);

    [LoggerMessage(106, LogLevel.Information, "Request {Request} is done after {Seconds} s")]
    private partial void Done(string request, double seconds);

    [LoggerMessage(107, LogLevel.Information, "Request {Request} is cancelled")]
    private partial void Cancelled(string request);

    [LoggerMessage(108, LogLevel.Information, "Cell ({X},{Y}) in area {Area} is {State}")]
    private partial void Blocked(int x, int y, string area, string state);

    [LoggerMessage(109, LogLevel.Warning, "Alarm {Alarm}, {Kind}: {Text}")]
    private partial void Alarmed(long alarm, AlarmKind kind, string text);

    [LoggerMessage(111, LogLevel.Information, "Alarm {Alarm}, {Kind}, is cleared")]
    private partial void Cleared(long alarm, AlarmKind kind);

    [LoggerMessage(112, LogLevel.Information, "Bag {Bag} is corrected: {Correction}, by {Caller}")]
    private partial void Corrected(string bag, StoreEventKind correction, string caller);

    [LoggerMessage(113, LogLevel.Information, "Area {Area}: {Change}, by {Caller}")]
    private partial void Paused(string area, StoreEventKind change, string caller);

    [LoggerMessage(140, LogLevel.Information, "Bag {Bag}: {Change}, by {Caller}. {Reason}")]
    private partial void HoldChanged(string bag, StoreEventKind change, string caller, string reason);

    [LoggerMessage(110, LogLevel.Error, "Area {Area} raised an alarm: {Text} {Detail}")]
    private partial void PlannerFailed(string area, string text, string detail);
}
