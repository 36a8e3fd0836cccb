using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Simulation.Floor;

/// <summary>The stalls and jams that a test has asked for. Each happens once. Safe for several threads.</summary>
internal sealed class ScriptedMishaps(Layout layout)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> stallingBags = [];
    private readonly HashSet<string> jammingPorts = [];

    public void StallNextMove(string bag)
    {
        lock (gate)
        {
            stallingBags.Add(bag);
        }
    }

    /// <exception cref="BadInputException">The layout has no such input or output.</exception>
    public void Jam(string port)
    {
        string[] ports = [.. layout.Inputs.Concat(layout.Outputs).Select(each => each.Id)];
        if (!ports.Contains(port))
        {
            throw new BadInputException(
                $"The layout has no input or output {Wording.Quote(port)}. {Wording.Suggest(port, ports)}"
            );
        }

        lock (gate)
        {
            jammingPorts.Add(port);
        }
    }

    /// <summary>A shuttle stalls half way, so one that had a single step to go never starts.</summary>
    public Mishap? Take(FloorOrder order)
    {
        lock (gate)
        {
            var isStruck = order.Action == FloorAction.Move ? stallingBags.Remove(order.Bag) : jammingPorts.Remove(order.Port);
            return isStruck ? new Mishap(1, order.From.StepsTo(order.To) / 2) : null;
        }
    }
}
