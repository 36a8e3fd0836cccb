using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Floor;

namespace AreaActors.Server.Faults;

/// <summary>What goes wrong under <c>serve --faults</c>: the shuttles fail, and calls and their answers are lost.</summary>
internal sealed class ServedFaults
{
    /// <summary>The rest need the simulated network and journal, and here those are real.</summary>
    private static readonly FaultKind[] Possible = [FaultKind.Lose, .. FaultKinds.Shuttles];

    private readonly Lock gate = new();
    private readonly NamedDice dice;
    private long changes;

    public ServedFaults(Layout layout, IReadOnlyList<FaultKind> kinds, long seed)
    {
        (Kinds, Seed, Script) = (kinds, seed, new ScriptedMishaps(layout));
        dice = new NamedDice(new World(layout), kinds, seed) { IsActive = true };
    }

    public IReadOnlyList<FaultKind> Kinds { get; }

    public long Seed { get; }

    public ScriptedMishaps Script { get; }

    /// <summary>A group stands for those of its kinds that are possible.</summary>
    public static IReadOnlyList<FaultKind> Parse(string list) =>
        list.Split(',').FirstOrDefault(word => FaultKinds.Parse(word) is { Count: > 0 } kinds && !kinds.Intersect(Possible).Any())
            is { } impossible
            ? throw new BadInputException(
                $"--faults: serve cannot inject {Wording.Quote(impossible.Trim())}. Choose from all, none, shuttles, {string.Join(", ", Possible.Select(FaultKinds.NameOf))}."
            )
            : [.. FaultKinds.Parse(list).Intersect(Possible)];

    /// <summary>
    /// It follows from the order's id, so the emulator does the same with an order that is open over a restart.
    /// </summary>
    public Mishap MishapOf(FloorOrder order)
    {
        lock (gate)
        {
            return Script.Take(order) ?? dice.MishapOf(order, order.Id);
        }
    }

    /// <summary>What becomes of the next change.</summary>
    public (bool IsCallLost, bool IsAnswerLost) DrawForChange()
    {
        lock (gate)
        {
            changes++;
            return (
                dice.Fires(FaultKind.Lose, new Occasion(FaultyNetwork.Caller, IEngine.Coordinator, "a change", changes)),
                dice.Fires(FaultKind.Lose, new Occasion(IEngine.Coordinator, FaultyNetwork.Caller, "a change", changes))
            );
        }
    }
}
