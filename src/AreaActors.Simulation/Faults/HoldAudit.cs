using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Once a hold is in the coordinator's journal, no area releases an unload of that bag, even one that then fails.
/// </summary>
internal sealed class HoldAudit
{
    private readonly HashSet<string> held = [];
    private readonly HashSet<long> fetchesEvenIfHeld = [];

    public void Stored(Event happened)
    {
        if (happened.Accepted is { Command: var command } accepted)
        {
            if (command.Action is Action.Hold or Action.Release or Action.Arrive or Action.Adopt)
            {
                _ = command.Action == Action.Hold || accepted.StillHeld ? held.Add(command.Bag) : held.Remove(command.Bag);
            }
            else if (command.Terms.EvenIfHeld)
            {
                fetchesEvenIfHeld.Add(accepted.Request);
            }
        }
        else if (
            happened.Released is { Action: Order.Types.Kind.Unload } order
            && held.Contains(order.Bag)
            && !fetchesEvenIfHeld.Contains(order.Request)
        )
        {
            throw new BrokenPromiseException($"Bag {order.Bag} is held, but its unload for R{order.Request} was released.");
        }
    }
}
