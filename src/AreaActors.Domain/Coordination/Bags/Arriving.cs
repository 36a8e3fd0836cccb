using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>The call by which a bag joins an input's queue.</summary>
internal sealed class Arriving(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    CallChecks checks,
    Acceptance acceptance,
    Announcer announcer,
    InputChoice inputs
) : ILedgerCall
{
    private readonly int longestQueue = coordinator.Settings.MaxQueueLength;

    public string? CheckForm(Command command) =>
        CallChecks.Id("bag", command.Bag)
        ?? CallChecks.Id("flight", command.Flight)
        ?? CallChecks.Id("input", command.Input)
        ?? CheckInput(command.Input);

    public Reply? CheckState(Command command, bool hasAskedAreas) => checks.NotInStore(command.Bag) ?? CheckQueue(command.Input);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        var command = call.Command;
        var chosen = ledger.QueueLengths.ContainsKey(command.Input) ? "" : inputs.Choose(command.Flight);
        acceptance.Accept(call, new Accepted { Input = chosen });
        var bag = ledger.Bags[command.Bag];
        coordinator.Tell(bag.Area, new Note { Enqueue = bag.Facts });
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagQueued,
                Input = bag.Facts.Input,
                Bag = command.Bag,
                Flight = command.Flight,
            }
        );
        return new Reply { Bag = BagViews.View(bag) };
    }

    private string? CheckInput(string input) =>
        ledger.QueueLengths.ContainsKey(input) || input == Layout.AnyInput
            ? null
            : $"The layout has no input '{input}'. Use one such as '{layout.Inputs[0].Id}'.";

    private Reply? CheckQueue(string input)
    {
        if (ledger.QueueLengths.TryGetValue(input, out var length))
        {
            return length < longestQueue
                ? null
                : Reply.Refuse(
                    Refusal.QueueFull,
                    $"{longestQueue} bags already wait at input {input}. Try again later, or use another input."
                );
        }

        return layout.Inputs.Any(any =>
            ledger.QueueLengths[any.Id] < longestQueue && !ledger.Decks.Draining.Contains(layout.DeckAt(any.Cell.X))
        )
            ? null
            : Reply.Refuse(Refusal.QueueFull, $"{longestQueue} bags already wait at every input. Try again later.");
    }
}
