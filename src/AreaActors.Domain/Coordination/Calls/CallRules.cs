using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using Google.Protobuf.Collections;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Why a command cannot be done. Each check gives a refusal with its reason, or null.</summary>
internal sealed class CallRules(Layout layout, Ledger ledger, Presence presence, MachineSettings settings)
{
    private readonly DeckRules deckRules = new(layout, ledger);

    public static Reply Refuse(Refusal refusal, string reason) => new() { Refusal = refusal, Reason = reason };

    /// <summary>What is wrong whatever the state of the store.</summary>
    public Reply? CheckForm(Call call)
    {
        var problem =
            call.Key.Length > MachineSettings.MaxIdLength
                ? $"The idempotency key is longer than {MachineSettings.MaxIdLength} characters."
                : CheckFields(call.Command);
        return problem is null ? null : Refuse(Refusal.Invalid, problem);
    }

    /// <param name="command">One whose form is sound.</param>
    /// <param name="hasAskedAreas">Until then, an unload may turn out to be lost, and a person's word would end it.</param>
    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        CheckBooks(command, hasAskedAreas) ?? deckRules.Check(command);

    private Reply? CheckBooks(Command command, bool hasAskedAreas)
    {
        var bag = ledger.Bags.GetValueOrDefault(command.Bag);
        return command.Action switch
        {
            Action.Arrive or Action.Adopt when bag is { AwaitsLift: true } => CheckPresent(bag.Area)
                ?? new Reply
                {
                    Refusal = Refusal.Unavailable,
                    Reason = $"Bag {command.Bag} is removed, but has not come to rest. Nothing was changed. Try again shortly.",
                    Bag = new BagView { Id = command.Bag, Stage = bag.Stage },
                },
            Action.Arrive or Action.Adopt when bag is { HasGone: false } => Refuse(
                Refusal.Conflict,
                $"Bag {command.Bag} is already in the store. It may come again once it has left."
            ),
            Action.Arrive when !ledger.QueueLengths.ContainsKey(command.Input) => HasShortQueue()
                ? null
                : Refuse(Refusal.QueueFull, $"{settings.MaxQueueLength} bags already wait at every input. Try again later."),
            Action.Sequence => command
                .Bags.Select(id =>
                    CheckState(
                        new Command
                        {
                            Action = Action.Fetch,
                            Bag = id,
                            Output = command.Output,
                        },
                        hasAskedAreas
                    )
                )
                .FirstOrDefault(refusal => refusal is not null),
            Action.Redirect
                when ledger.Requests.GetValueOrDefault(command.Request) is { Stage: not RequestView.Types.Kind.Open } => Refuse(
                Refusal.Conflict,
                $"R{command.Request} is not open any more."
            ),
            Action.Arrive when ledger.QueueLengths[command.Input] >= settings.MaxQueueLength => Refuse(
                Refusal.QueueFull,
                $"{settings.MaxQueueLength} bags already wait at input {command.Input}. Try again later, or use another input."
            ),
            Action.Fetch or Action.Rebook or Action.Remove or Action.Relocate => bag switch
            {
                null => Refuse(Refusal.NotFound, $"Bag {command.Bag} is not in the store."),
                { Stage: BagStage.Delivered } => Refuse(Refusal.Conflict, $"Bag {command.Bag} has left."),
                { Stage: BagStage.Removed } => Refuse(Refusal.Conflict, $"Bag {command.Bag} has been removed."),
                { Stage: BagStage.Unloading } when command.Action is Action.Fetch or Action.Rebook || hasAskedAreas => Refuse(
                    Refusal.Conflict,
                    $"Bag {command.Bag} is being unloaded."
                ),
                { Facts.Fetched: true } when command.Action is Action.Fetch or Action.Rebook => Refuse(
                    Refusal.Conflict,
                    $"Bag {command.Bag} is already fetched. Cancel that request first."
                ),
                _ => CheckPresent(bag.Area)
                    ?? (command.Action == Action.Relocate ? CheckPresent(layout.AreaAt(command.X)) : null),
            },
            Action.Adopt => CheckPresent(layout.AreaAt(command.X)),
            Action.Block or Action.Unblock => command
                .Cells.Select(cell => CheckPresent(layout.AreaAt(cell.X)))
                .FirstOrDefault(refusal => refusal is not null),
            Action.Pause or Action.Resume when layout.AreasNamed(command.Area).Length == 0 => Refuse(
                Refusal.NotFound,
                $"The layout has no area{(layout.Decks.Count > 0 ? " or deck" : "")} '{command.Area}'. Use one such as '{layout.Areas[0].Id}'."
            ),
            Action.Cancel or Action.Redirect when !ledger.Requests.ContainsKey(command.Request) => LedgerViews.NoSuchRequest(
                command.Request
            ),
            _ => null,
        };
    }

    /// <summary>Whether the store can choose an input at which one more bag may wait.</summary>
    private bool HasShortQueue() =>
        layout.Inputs.Any(input =>
            ledger.QueueLengths[input.Id] < settings.MaxQueueLength
            && !ledger.Decks.Draining.Contains(layout.DeckAt(input.Cell.X))
        );

    /// <summary>Refusing keeps the notes for an area that is away from piling up.</summary>
    private Reply? CheckPresent(int area) =>
        presence.IsAway(area)
            ? Refuse(
                Refusal.Unavailable,
                $"Area {layout.Areas[area].Id} is away. Nothing was changed. Try again once it is back."
            )
            : null;

    private string? CheckFields(Command command) =>
        command.Action switch
        {
            Action.Arrive => CheckId("bag", command.Bag)
                ?? CheckId("flight", command.Flight)
                ?? CheckId("input", command.Input)
                ?? CheckInput(command.Input),
            Action.Request => CheckId("flight", command.Flight) ?? CheckCount(command.Count) ?? CheckTerms(command),
            Action.Fetch => CheckId("bag", command.Bag) ?? CheckTerms(command),
            Action.Redirect => CheckId("output", command.Output) ?? CheckTerms(command),
            Action.Sequence => CheckId("sequence's id", command.Sequence) ?? CheckBags(command.Bags) ?? CheckTerms(command),
            Action.Remove => CheckId("bag", command.Bag),
            Action.Relocate => CheckId("bag", command.Bag) ?? CheckFloor(command.Cell),
            Action.Adopt => CheckId("bag", command.Bag) ?? CheckId("flight", command.Flight) ?? CheckFloor(command.Cell),
            Action.Pause or Action.Resume => null,
            Action.Drain or Action.Refill => CheckId("deck", command.Area),
            Action.Rebook => CheckId("bag", command.Bag) ?? CheckId("flight", command.Flight),
            Action.Cancel => CheckCount(command.Count),
            Action.Block or Action.Unblock => command.Cells.Select(CheckCell).FirstOrDefault(problem => problem is not null),
            _ => "This version does not know that kind of call.",
        };

    private string? CheckInput(string input) =>
        ledger.QueueLengths.ContainsKey(input) || input == Layout.AnyInput
            ? null
            : $"The layout has no input '{input}'. Use one such as '{layout.Inputs[0].Id}'.";

    private string? CheckTerms(Command command) =>
        command.Output.Length > 0 && !layout.OutputsById.ContainsKey(command.Output)
            ? $"The layout has no output '{command.Output}'. {Wording.Suggest(command.Output, [.. layout.OutputsById.Keys])}"
            : null;

    private static string? CheckBags(RepeatedField<string> bags) =>
        bags.Count is 0 or > MachineSettings.MostBagsInOneCall
            ? $"Give from 1 to {MachineSettings.MostBagsInOneCall} bags. A longer sequence takes further calls with the same id."
            : bags.Select(bag => CheckId("bag", bag)).FirstOrDefault(problem => problem is not null)
                ?? bags.CountBy(bag => bag)
                    .Where(bag => bag.Value > 1)
                    .Select(bag => $"Bag {bag.Key} is named twice. Name it once.")
                    .FirstOrDefault();

    private string? CheckCell(Cell cell) =>
        layout.Contains(cell)
            ? null
            : $"The cell {cell} is off the grid, which runs from (1,1) to ({layout.Width},{layout.Height}).";

    private string? CheckFloor(Cell cell) =>
        CheckCell(cell) ?? (layout.Obstacles.Contains(cell) ? $"The cell {cell} is an obstacle. Check the cell." : null);

    private static string? CheckCount(int count) =>
        count < 0 ? "The count is below zero. Leave it out to ask for the whole flight." : null;

    private static string? CheckId(string field, string id) =>
        string.IsNullOrWhiteSpace(id) ? $"The {field} is missing."
        : id.Length > MachineSettings.MaxIdLength ? $"The {field} is longer than {MachineSettings.MaxIdLength} characters."
        : null;
}
