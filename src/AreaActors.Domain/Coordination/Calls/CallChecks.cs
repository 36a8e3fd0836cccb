using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>The checks that several kinds of call share. Each gives what is wrong, or null.</summary>
internal sealed class CallChecks(Machine coordinator, Layout layout, Ledger ledger, Presence presence)
{
    public static string? Id(string field, string id) =>
        string.IsNullOrWhiteSpace(id) ? $"The {field} is missing."
        : id.Length > MachineSettings.MaxIdLength ? $"The {field} is longer than {MachineSettings.MaxIdLength} characters."
        : null;

    public static string? Count(int count) =>
        count < 0 ? "The count is below zero. Leave it out to ask for the whole flight." : null;

    public string? OnGrid(Cell cell) =>
        layout.Contains(cell)
            ? null
            : $"The cell {cell} is off the grid, which runs from (1,1) to ({layout.Width},{layout.Height}).";

    public string? SoundTerms(Terms terms) =>
        terms.Output.Length > 0 && !layout.OutputsById.ContainsKey(terms.Output)
            ? $"The layout has no output '{terms.Output}'. {Wording.Suggest(terms.Output, [.. layout.OutputsById.Keys])}"
        : terms.NotBeforeMs > coordinator.NowMs + (MachineSettings.MostDaysAhead * TimeSpan.MillisecondsPerDay)
            ? $"The time notBefore is more than {MachineSettings.MostDaysAhead} days ahead. Check the year, or the seconds."
        : null;

    /// <summary>Refuses an id that names no area and no deck. An empty one passes.</summary>
    public Reply? KnownArea(string id) =>
        layout.AreasNamed(id).Length > 0
            ? null
            : Reply.Refuse(
                Refusal.NotFound,
                $"The layout has no area{(layout.Decks.Count > 0 ? " or deck" : "")} '{id}'. "
                    + $"Use one such as '{layout.Areas[0].Id}'."
            );

    /// <summary>Refuses a call for an area that is away, so that notes for that area do not pile up.</summary>
    public Reply? Present(int area) =>
        presence.IsAway(area)
            ? Reply.Refuse(
                Refusal.Unavailable,
                $"Area {layout.Areas[area].Id} is away. Nothing was changed. Try again once it is back."
            )
            : null;

    /// <summary>Refuses a bag that the store still has.</summary>
    public Reply? NotInStore(string id) =>
        ledger.Bags.GetValueOrDefault(id) switch
        {
            { AwaitsLift: true } bag => Present(bag.Area)
                ?? new Reply
                {
                    Refusal = Refusal.Unavailable,
                    Reason = $"Bag {id} is removed, but has not come to rest. Nothing was changed. Try again shortly.",
                    Bag = new BagView { Id = id, Stage = bag.Stage },
                },
            { HasGone: false } => Reply.Refuse(
                Refusal.Conflict,
                $"Bag {id} is already in the store. It may come again once it has left."
            ),
            _ => null,
        };

    /// <summary>Refuses a bag that is unknown, has gone, or stands in an area that is away.</summary>
    /// <param name="id">The bag's id.</param>
    /// <param name="evenIfUnloading">Lets a bag pass that is being unloaded.</param>
    public Reply? InStore(string id, bool evenIfUnloading = false) =>
        ledger.Bags.GetValueOrDefault(id) switch
        {
            null => Reply.Refuse(Refusal.NotFound, $"Bag {id} is not in the store."),
            { Stage: BagStage.Delivered } => Reply.Refuse(Refusal.Conflict, $"Bag {id} has left."),
            { Stage: BagStage.Removed } => Reply.Refuse(Refusal.Conflict, $"Bag {id} has been removed."),
            { Stage: BagStage.Unloading } when !evenIfUnloading => Reply.Refuse(Refusal.Conflict, $"Bag {id} is being unloaded."),
            var bag => Present(bag.Area),
        };

    /// <summary>Refuses what <see cref="InStore"/> refuses, and a bag that is fetched.</summary>
    public Reply? InStoreAndNotFetched(string id) =>
        ledger.Bags.GetValueOrDefault(id) is { Stage: BagStage.Queued or BagStage.Stored, Facts.Fetched: true }
            ? Reply.Refuse(Refusal.Conflict, $"Bag {id} is already fetched. Cancel that request first.")
            : InStore(id);
}
