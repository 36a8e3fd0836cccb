using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Switches;

/// <summary>The calls that pause and resume an area, a deck or the whole store.</summary>
internal sealed class Pausing(Layout layout, Ledger ledger, Presence presence, Announcer announcer, Sharing sharing) : IAreaCall
{
    public string? CheckForm(Command command) => null;

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        layout.AreasNamed(command.Area).Length > 0
            ? null
            : Reply.Refuse(
                Refusal.NotFound,
                $"The layout has no area{(layout.Decks.Count > 0 ? " or deck" : "")} '{command.Area}'. "
                    + $"Use one such as '{layout.Areas[0].Id}'."
            );

    public List<(int Area, Note? Note)> NotesFor(Call call, long ticket) =>
        [.. layout.AreasNamed(call.Command.Area).Select(area => (area, NoteFor(area, ticket, call.Command.Action == Action.Pause)))];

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
