using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Why a command cannot be done. Each check gives a refusal with its reason, or null.</summary>
internal sealed class CallRules(Layout layout, Ledger ledger, Presence presence, MachineSettings settings)
{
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

    public Reply? CheckState(Command command)
    {
        var bag = ledger.Bags.GetValueOrDefault(command.Bag);
        return command.Action switch
        {
            Action.Arrive when bag is { Stage: not BagStage.Delivered } => Refuse(
                Refusal.Conflict,
                $"Bag {command.Bag} is already in the store. It may come again once it has left."
            ),
            Action.Arrive when ledger.QueueLengths[command.Input] >= settings.MaxQueueLength => Refuse(
                Refusal.QueueFull,
                $"{settings.MaxQueueLength} bags already wait at input {command.Input}. Try again later, or use another input."
            ),
            Action.Fetch or Action.Rebook => bag switch
            {
                null => Refuse(Refusal.NotFound, $"Bag {command.Bag} is not in the store."),
                { Stage: BagStage.Delivered } => Refuse(Refusal.Conflict, $"Bag {command.Bag} has left."),
                { Stage: BagStage.Unloading } => Refuse(Refusal.Conflict, $"Bag {command.Bag} is being unloaded."),
                { Facts.Fetched: true } => Refuse(
                    Refusal.Conflict,
                    $"Bag {command.Bag} is already fetched. Cancel that request first."
                ),
                _ => CheckPresent(bag.Area),
            },
            Action.Block or Action.Unblock => CheckPresent(layout.AreaAt(command.X)),
            Action.Cancel when !ledger.Requests.ContainsKey(command.Request) => LedgerViews.NoSuchRequest(command.Request),
            _ => null,
        };
    }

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
            Action.Request => CheckId("flight", command.Flight) ?? CheckCount(command.Count),
            Action.Fetch => CheckId("bag", command.Bag),
            Action.Rebook => CheckId("bag", command.Bag) ?? CheckId("flight", command.Flight),
            Action.Cancel => CheckCount(command.Count),
            Action.Block or Action.Unblock => CheckCell(new Cell(command.X, command.Y)),
            _ => "This version does not know that kind of call.",
        };

    private string? CheckInput(string input) =>
        ledger.QueueLengths.ContainsKey(input)
            ? null
            : $"The layout has no input '{input}'. Use one such as '{layout.Inputs[0].Id}'.";

    private string? CheckCell(Cell cell) =>
        layout.Contains(cell)
            ? null
            : $"The cell {cell} is off the grid, which runs from (1,1) to ({layout.Width},{layout.Height}).";

    private static string? CheckCount(int count) =>
        count < 0 ? "The count is below zero. Leave it out to ask for the whole flight." : null;

    private static string? CheckId(string field, string id) =>
        string.IsNullOrWhiteSpace(id) ? $"The {field} is missing."
        : id.Length > MachineSettings.MaxIdLength ? $"The {field} is longer than {MachineSettings.MaxIdLength} characters."
        : null;
}
