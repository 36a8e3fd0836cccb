using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Switches;

/// <summary>The calls that pause and resume an area, a deck or the whole store.</summary>
internal sealed class Pausing(
    Layout layout,
    Ledger ledger,
    Presence presence,
    CallChecks checks,
    Announcer announcer,
    Sharing sharing
) : IAreaCall
{
    public string? CheckForm(Command command) => null;

    public Reply? CheckState(Command command, bool hasAskedAreas) => checks.KnownArea(command.Area);

    public List<(int Area, Note? Note)> NotesFor(Call call, long ticket) =>
        [
            .. layout
                .AreasNamed(call.Command.Area)
                .Select(area => (area, NoteFor(area, ticket, call.Command.Action == Action.Pause))),
        ];

    /// <summary>A pause shows in the status from the moment that the areas are told, so it is announced then.</summary>
    public void Told(Call call)
    {
        announcer.Announce(
            new Announcement
            {
                Topic = call.Command.Action == Action.Pause ? Topic.Paused : Topic.Resumed,
                Area = call.Command.Area,
                By = call.By,
            }
        );
        if (call.Command.Action == Action.Resume)
        {
            sharing.ShareOutEverything();
        }
    }

    /// <summary>An area that is away gets no second note that says the same, so that its notes do not pile up.</summary>
    private Note? NoteFor(int area, long ticket, bool paused) =>
        presence.IsAway(area) && ledger.Paused.Contains(area) == paused
            ? null
            : new Note
            {
                SetPause = new SetPause { Ticket = ticket, Paused = paused },
            };
}
